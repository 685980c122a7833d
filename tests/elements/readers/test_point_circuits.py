"""Point types without a lock or a WR, with a staggered start, or with a trailing contact."""

import pytest

from gateway.config.load import load
from gateway.elements.logic import Not, Relay
from gateway.elements.point.design import Contactors, Part
from gateway.times import MS
from tests.elements.readers.shipped import own, refusals, warnings
from tests.sites import CHANNELS, POINT_TYPES, element, site

LOCK = "lock: {coil: WLR, up: WLR}"
WR = "control: {coils: {normal: a, reverse: b}, normal: a, reverse: b}\n"
NO_SERVES = "serves:", "#"


def design(folder, kind, *changes, **keys):
    return load(own(folder, kind, *changes, **keys)[0]).elements["E"].design


def unlisted(kind):
    """The changes that leave a type without `serves`."""
    first = {"ns": "WR_", "uk-nwr": ""}[kind]
    ends = (("normal", "N"), ("reverse", "R"))
    return NO_SERVES, *((f"  {end}: [{first}{letter}", "#") for end, letter in ends)


def test_direction_contactors_take_the_place_of_wr_and_the_lock(tmp_path):
    made = design(tmp_path, "four-wire")
    assert made.drive == Contactors(*(Relay(x, x) for x in ("to_normal", "to_reverse")))
    assert (made.control, made.lock, made.machines[0].trailed) == (None, None, Not("intact"))


def test_a_point_may_set_its_own_stagger(tmp_path):
    assert design(tmp_path, "high-speed-5").stagger == 200 * MS
    assert design(tmp_path, "mj81-parallel", stagger="0.3s").stagger == 300 * MS


def test_what_a_machine_moves_is_said_by_the_file_or_else_by_its_name(tmp_path):
    def parts(*changes):
        return [each.part for each in design(tmp_path, "mj81-parallel", *changes).machines]

    assert parts(("  frog:", "  Herz:")) == parts(("part: frog", "")) == [Part.TONGUE, Part.FROG]
    assert parts(("part: frog", "part: tongue")) == [Part.TONGUE, Part.TONGUE]


@pytest.mark.parametrize(
    ("kind", "old", "new", "line", "cause"),
    [
        ("four-wire", "direction:", WR + "direction:", "direction:", "give one or the other"),
        ("four-wire", "  reverse: {coil: to_reverse, up: to_reverse}", "", "direction:", "has no"),
        ("four-wire", "coil: to_reverse", "coil: to_normal", "reverse:", "has two jobs"),
        ("four-wire", "up: to_reverse", "up: to_normal", "reverse:", "same circuit as normal"),
        ("four-wire", "up: to_reverse", "up: {not: x}", "reverse:", "every contact open"),
        ("four-wire", ", up: to_reverse", "", "reverse:", "has no up"),
        ("four-wire", "{not: intact}", "{not: NKR}", "trailed:", "NKR has another job"),
        ("four-wire", "{not: intact}", "{any: []}", "trailed:", "any is empty"),
        ("four-wire", "debounce:", "stagger: 1s\ndebounce:", "stagger:", "at least two machines"),
        ("hand-point", "machines:", f"{LOCK}\nmachines:", "lock:", "neither control nor direction"),
        ("hand-point", "machines:", "able: mains\nmachines:", "able:", "neither control nor"),
        ("hand-point", "machines:", WR + "machines:", "control:", "nothing could stop the motor"),
        ("mj81-parallel", LOCK, "", "control:", "a polarity output needs a lock"),
        ("hand-point", "debounce:", "min_travel: 1s\ndebounce:", "min_travel:", "only detected"),
        ("uk-nwr", "up: WIR", "up: {all: [WIR, RWR]}", "direction:", "not share with WIR"),
        ("high-speed-5", "up: p2MCR", "up: p1MCR", "stagger:", "not share with p2MCR"),
        ("high-speed-5", "up: p2MCR", "up: WR_R", "stagger:", "not share with control reverse"),
        ("uk-nwr", ": RWKR", ": {any: [RWKR, RWR]}", "direction:", "with machine reverse"),
        ("uk-nwr", "debounce:", "able: NWR\ndebounce:", "direction:", "not share with able"),
        ("uk-nwr", "up: RWR", "up: {all: [x, {not: x}]}", "reverse:", "up is never made"),
        ("four-wire", "{not: intact}", "{all: [x, {not: x}]}", "trailed:", "trailed is never made"),
        ("four-wire", "{not: intact}", "{any: [x, {not: x}]}", "trailed:", "is always made"),
        ("high-speed-5", "200ms", "3500ms", "stagger:", "last machine starts after 14 s"),
        ("high-speed-5", "part: frog", "part: heel", "part:", "not tongue or frog"),
        ("ns", "[WR_N, NKR]", "[WR_N, NRK]", "normal: [", "unknown wire 'NRK'"),
        ("ns", "[WR_R, RKR]", "[WR_R, RKR, NKR]", "reverse: [", "NKR cannot serve both ends"),
    ],
)
def test_nonsense_is_refused_with_its_line_and_cause(tmp_path, kind, old, new, line, cause):
    ((at, said),) = refusals(tmp_path, kind, (old, new))
    assert (at.startswith(line), cause in said) == (True, True), (at, said)


def test_a_detection_may_borrow_a_back_contact_and_a_pair_may_be_compared(tmp_path):
    outputs, inputs = CHANNELS["four-wire"]
    agree = "{any: [{all: [intact, x]}, {all: [{not: intact}, {not: x}]}]}"
    changes = ("{not: intact}", agree), (": RKR", ": {all: [RKR, {not: to_normal}]}")
    assert warnings(tmp_path, "four-wire", *changes, wires=(outputs, f"{inputs} x")) == []


def test_a_point_s_own_times_must_leave_room_for_the_stagger(tmp_path):
    ((at, said),) = refusals(tmp_path, "high-speed-5", move_timeout="800ms")
    assert (at, "cannot arrive within move_timeout (800 ms)" in said) == ("cabinet", True)


def test_without_a_lock_or_an_isolator_every_motor_needs_a_contactor(tmp_path):
    changes = (LOCK, ""), ("contactor: {coil: p2MCR, up: p2MCR}", "")
    ((at, said),) = refusals(tmp_path, "high-speed-5", *changes)
    assert (at, "nothing could stop the motor of tongue2" in said) == ("tongue2:", True)


def test_a_point_s_own_times_must_suit_its_type(tmp_path):
    ((at, said),) = refusals(tmp_path, "hand-point", min_travel="1s")
    assert (at, "this point is only detected" in said) == ("cabinet", True)


CROSSED = {
    "detection": (("normal: NWKR", "normal: RWKR"), ("reverse: RWKR", "reverse: NWKR")),
    "coils": (("{coil: RWR,", "{coil:  NWR,"), ("{coil: NWR,", "{coil: RWR,")),
    "read-backs": (("up: RWR", "up:  NWR"), ("up: NWR", "up: RWR")),
}


@pytest.mark.parametrize("crossed", CROSSED)
def test_crossed_ends_contradict_what_the_type_says_of_its_wires(tmp_path, crossed):
    found = refusals(tmp_path, "uk-nwr", *CROSSED[crossed])
    assert [(at.split(":")[0], said.split()[-1]) for at, said in found] == [
        ("normal", "reverse"),
        ("reverse", "normal"),
    ]


@pytest.mark.parametrize("crossed", CROSSED)
def test_where_it_says_nothing_their_names_give_a_warning(tmp_path, crossed):
    found = warnings(tmp_path, "uk-nwr", *CROSSED[crossed], *unlisted("uk-nwr"))
    assert [said.split("suggests ")[1] for _, said in found] == [
        "reverse; are the ends crossed?",
        "normal; are the ends crossed?",
    ]


@pytest.mark.parametrize(
    ("name", "warned"),
    [
        *((name, True) for name in ("RKR2", "pRKR", "p2RKR", "rkr_a", "is-reverse", "atReverse")),
        *((name, False) for name in ("RKR_back", "workRoad", "DARKRED", "R", "NKR_RKR", "정위")),
    ],
)
def test_only_a_whole_word_of_a_name_suggests_an_end(tmp_path, name, warned):
    outputs, inputs = CHANNELS["ns"]
    wires = outputs, inputs.replace("NKR", name)
    changes = ("normal: NKR", f"normal: {name}"), *unlisted("ns")
    assert len(warnings(tmp_path, "ns", *changes, wires=wires)) == warned


def test_what_the_type_says_of_a_wire_outweighs_its_name(tmp_path):
    changes = ("[NWR, NWKR]", "[NWR, RWKR]"), ("[RWR, RWKR]", "[RWR, NWKR]"), *CROSSED["detection"]
    assert warnings(tmp_path, "uk-nwr", *changes) == []


def test_an_input_on_a_line_that_is_named_for_the_other_end_gives_a_warning(tmp_path):
    path = site(tmp_path, W1=element("hand-point"))
    crossed = path.read_text().replace(".NKR", ".x").replace(".RKR", ".NKR").replace(".x", ".RKR")
    path.write_text(crossed)
    assert [each.cause.split(", whose")[0] for each in load(path).warnings] == [
        "W1 NKR is wired to plant/W1.RKR",
        "W1 RKR is wired to plant/W1.NKR",
    ]


@pytest.mark.parametrize("kind", sorted(POINT_TYPES))
def test_no_shipped_type_gives_a_warning(tmp_path, kind):
    assert warnings(tmp_path, kind) == []
