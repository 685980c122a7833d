"""Signal types that flash, share a proving relay, have indicators, or say how they are read."""

import pytest

from gateway.config.load import load
from gateway.elements.signal.design import Colour, Look
from gateway.problems import ConfigError
from gateway.reading.shipped import ETC
from tests.elements.readers.shipped import own, refusals, warnings
from tests.sites import CHANNELS, POINT_TYPES, element, site, with_indications

KS, UK, HOME, FIVE, THREE = "de-ks", "uk-four-aspect", "kr-home", "five-aspect", "three-aspect"
CAUTION = "  caution: {code: 0x07, lamps: [yellow], fallback: stop}\n"
ALERT = "  alert: {code: 0x08, lamps: [yellow2, yellow], fallback: stop}\n"


def design(folder, kind, *changes, **keys):
    return load(own(folder, kind, *changes, **keys)[0]).elements["E"].design


def unread(kind):
    """The change that leaves a type without `readings`."""
    text = (ETC / f"signals/{kind}.yaml").read_text()
    return text[text.index("readings:") : text.index("\nprove_time")], ""


def look(lamps, flashing=""):
    return Look(frozenset(lamps.split()), frozenset(flashing.split()))


def test_a_flashing_picture_is_another_than_the_steady_one(tmp_path):
    _, _, flashing, steady = design(tmp_path, KS).aspects
    assert (flashing.look, steady.look) == (look("green", "green"), look("green"))


def test_a_lamp_may_be_called_flashing_something(tmp_path):
    changes = ("  green: {", "  flashing green: {"), ("[green]", "[flashing green]"), unread(THREE)
    assert design(tmp_path, THREE, *changes).aspects[-1].look == Look(frozenset({"flashing green"}))


def test_a_signal_has_the_optional_indications_that_it_wires(tmp_path):
    assert design(tmp_path, KS).indicators == ()
    path = site(tmp_path, E=with_indications(KS, "speed_40 speed_100"))
    (speed,) = load(path).elements["E"].design.indicators
    slow, fast = speed.indications
    assert (speed.byte, speed.fallback.name, fast.code) == (45, "stop", 10)
    assert (slow.fallback, fast.fallback) == (None, slow)


@pytest.mark.parametrize(("side", "missing"), [(0, "input"), (1, "output")])
def test_half_an_indication_is_missing_its_other_wire(tmp_path, side, missing):
    wires = [x + " speed_60" * (n == side) for n, x in enumerate(CHANNELS[KS])]
    with pytest.raises(ConfigError, match=f"E has no {missing} speed_60, which de-ks needs"):
        load(site(tmp_path, E=element(KS, *wires)))


def test_a_colour_is_said_by_the_file_or_else_by_the_lamp_s_name(tmp_path):
    changes = ("{proof: red}", "{proof: red, colour: Violet}"), unread(THREE)
    renamed = ("  yellow: {", "  top_amber: {"), ("[yellow]", "[top_amber]")
    lamps = design(tmp_path, THREE, *changes, *renamed).lamps
    assert [each.colour for each in lamps] == [Colour.VIOLET, Colour.YELLOW, Colour.GREEN]


def test_readings_rank_the_pictures_of_a_fault_among_the_aspects(tmp_path):
    readings = design(tmp_path, THREE).readings
    assert [each.looks for each in readings] == [
        (look(lamps),) for lamps in ("red", "yellow", "yellow green", "green")
    ]


def test_without_readings_the_aspects_rank_as_they_are_listed(tmp_path):
    made = design(tmp_path, FIVE, unread(FIVE))
    assert [(x.name, x.looks) for x in made.readings] == [(x.name, (x.look,)) for x in made.aspects]


def test_an_aspect_that_the_readings_leave_out_ranks_after_the_one_before_it(tmp_path):
    made = design(tmp_path, FIVE, ("  alert: {pictures: [[yellow, yellow2]]}\n", ""))
    assert [each.name for each in made.readings] == [each.name for each in made.aspects]


@pytest.mark.parametrize(
    ("kind", "old", "new", "line", "cause"),
    [
        (KS, "[flashing green]", "[flashing gren]", "flashing-green", "did you mean green?"),
        (KS, "[flashing green]", "[green, flashing green]", "flashing-green", "a lamp twice"),
        (KS, "lamps: [red]", "lamps: [flashing red]", "stop", "cannot flash red"),
        (KS, "lamps: [yellow]", "lamps: [flashing green]", "flashing-green", "same lamps as"),
        (KS, "[flashing green]", "[flashing yellow, flashing green]", "flashing-", "a flasher"),
        (KS, "flash_lit: 500ms", "flash_lit: 50ms", "flash_lit", "not between 200ms and 3s"),
        (KS, "flash_dark: 500ms", "flash_dark: 1min", "flash_dark", "not between 200ms and 3s"),
        (KS, "[3, 2]", "[1, 2]", "green", "same place as yellow"),
        (KS, "[3, 2]", "[3]", "yellow", "a column and a row"),
        (KS, "[3, 2]", "[3, 200]", "yellow", "not between 1 and 8"),
        (THREE, "\nlamps:", "\nflasher: {coil: f}\nlamps:", "flasher", "no aspect has a flashing"),
        (UK, "{coil: flasher}", "{coil: green}", "flasher", "coil green has two jobs"),
        (UK, "[flashing yellow, flashing y", "[yellow, flashing y", "flashing-YY", "flasher cuts"),
        (UK, "lamps: [green]", "lamps: [green, flashing yellow]", "G:", "cannot prove both phases"),
        (UK, ", up: green_relay", "", "green", "ECR shows that a lamp burns, but not which"),
        (UK, "proof: ECR", "proof:", "proof", "proof has no value"),
        (UK, "red: {}", "red: {proof: RECR}", "red", "ECR proves the whole head"),
        (UK, "red: {}", "red: {cut_by: [green]}", "red", "would hold the head's proving relay"),
        (UK, "up: green_relay", "up: ECR", "green", "up ECR has two jobs"),
        (UK, "proof: junction_2", "proof: ECR", "2:", "proof ECR has two jobs"),
        ("shunt", "cut_by: []", "cut_by: [red]", "pivot", "unknown lamp with a coil 'red'"),
        ("shunt", " cut_by: [],", "", "proceed", "cannot light pivot"),
        ("shunt", "proof: white,", "proof: white, cut_by: [],", "white", "white has a coil"),
        ("shunt", "[pivot, white]", "[white]", "proceed", "leaves pivot burning"),
        ("shunt", "[pivot, white]", "[pivot]", "proceed", "cannot light pivot"),
        (HOME, "main: green_main", "main: green", "green", "green has two jobs"),
        (HOME, "byte: 47", "byte: 43", "byte", "not between 44 and 48"),
        (HOME, "byte: 47", "byte: 44", "byte", "route has the same byte as call-on"),
        (HOME, "code: 0x0B", "code: [0x0B, 1]", "byte", "already part of the code of reduce"),
        (HOME, "with: [stop]", "with: [stpo]", "with", "did you mean stop?"),
        (HOME, "with: [stop]", "with: []", "with", "call-on has no aspect to be shown with"),
        (HOME, "prove_first: false", "prove_first: true", "prove_first", "hold nothing back"),
        (HOME, "prove_first: true", "prove_first: false", "fallback", "the head does not wait"),
        (HOME, "prove_first: true", "", "route", "route has no prove_first"),
        (HOME, "    fallback: stop", "    fallback: proceed", "fallback", "hold nothing back"),
        (HOME, "    fallback: stop", "    fallback: halt", "fallback", "unknown aspect 'halt'"),
        (HOME, "code: 0x02", "code: 0x01", "centre", "centre has the same code as left"),
        (HOME, "code: 0x02", "code: 0xFF", "centre", "stands for a dark indicator"),
        (HOME, "coil: route_centre, ", "", "centre", "centre has no coil"),
        (HOME, "coil: route_centre", "coil: red", "centre", "already the name of a lamp"),
        (HOME, "coil: route_centre", "coil: green", "centre", "coil green has two jobs"),
        (HOME, "      lit: {code: 0x01, coil: call_on, proof: call_on}", "", "shows", "1 to 32"),
        (KS, "speed_60, fallback: 40", "speed_60, fallback: 80", "60", "must be more restrictive"),
        (KS, "speed_60, fallback: 40", "speed_60, fallback: 60", "60", "must be more restrictive"),
        (KS, "speed_60, fallback: 40", "speed_60, fallback: 45", "60", "unknown indication '45'"),
        (FIVE, "[[yellow], [yellow2]]", "[yellow]", "caution", "each picture is a list of lamps"),
        (FIVE, "[[yellow], [yellow2]]", "[[yellow], [red]]", "caution", "already reads stop"),
        (FIVE, "[[yellow], [yellow2]]", "[[yellow], [blue]]", "caution", "unknown lamp 'blue'"),
        (FIVE, "0x04, pictures", "0x07, pictures", "proceed", "same code as caution"),
        (FIVE, ALERT + CAUTION, CAUTION + ALERT, "alert", "more restrictive than caution"),
        (THREE, "lamps: [yellow]", "lamps: [yellow, green]", "caution", "name allows only caution"),
    ],
)
def test_nonsense_is_refused_with_its_line_and_cause(tmp_path, kind, old, new, line, cause):
    ((at, said),) = refusals(tmp_path, kind, (old, new))
    assert (at.startswith(line), cause in said) == (True, True), (at, said)


@pytest.mark.parametrize(
    ("lamp", "cause"),
    [
        ("{proof: p, cut_by: []}", "pivot burns with every output off, but stop does not list it"),
        ("{proof: p, main: {any: [m, {not: m}]}}", "main is always made, whatever its contacts do"),
    ],
)
def test_a_lamp_that_makes_no_sense_is_refused(tmp_path, lamp, cause):
    found = refusals(tmp_path, THREE, ("  green: {", f"  pivot: {lamp}\n  green: {{"))
    assert found == [(f"pivot: {lamp}", cause)]


def test_an_order_of_lighting_that_reads_worse_than_it_need_gives_a_warning(tmp_path):
    changes = ("[[yellow], [yellow2]]", "[[yellow]]"), ("[[green]]", "[[green], [yellow2]]")
    ((at, said),) = warnings(tmp_path, FIVE, *changes)
    assert at.startswith("alert:")
    assert said.startswith("alert reads as the less restrictive proceed while it lights")


CODES = ("0x07, lamps", "0x04,  lamps"), ("0x04, lamps", "0x07, lamps")


def test_crossed_codes_contradict_the_readings(tmp_path):
    ((at, said),) = refusals(tmp_path, THREE, *CODES)
    assert at.startswith("proceed")
    assert said.endswith("the lamps of proceed mean proceed, but its code allows only caution")


@pytest.mark.parametrize(
    ("kind", "keys", "cause"),
    [
        (KS, {"debounce": "300ms", "flash_lit": "300ms"}, "no flash could be proven"),
        (KS, {"break_delay": "300ms", "flash_dark": "250ms"}, "no dark phase could be proven"),
        (UK, {"flash_dark": "200ms", "break_delay": "50ms"}, "no dark phase could be proven"),
        (UK, {"prove_time": "170ms"}, "no lamp could prove in time"),
    ],
)
def test_a_signal_s_own_times_must_leave_room_for_each_proof(tmp_path, kind, keys, cause):
    ((at, said),) = refusals(tmp_path, kind, **keys)
    assert (at, cause in said) == ("cabinet", True)


def test_those_times_do_not_bind_a_head_that_has_no_use_for_them(tmp_path):
    for keys in {"prove_time": "100ms"}, {"prove_time": "2s", "debounce": "600ms"}:
        assert design(tmp_path, THREE, **keys).flasher is None


@pytest.mark.parametrize(
    ("changes", "causes"),
    [
        (
            [("{coil: green,", "{coil:  yellow,"), ("{coil: yellow,", "{coil: green,")],
            ["the coil of yellow is green", "the coil of green is yellow"],
        ),
        (
            [("proof: red}", "proof:  green}"), ("proof: green}", "proof: red}")],
            ["the proof of red is green", "the proof of green is red"],
        ),
        (CODES, ["proceed shows only green, but has the code of caution"]),
        (
            [("0x01, lamps", "0x21, lamps"), ("0x07, lamps", "0x01, lamps")],
            ["caution has the code of stop"],
        ),
        (
            [("[green]", "[ yellow]"), ("[yellow]", "[green]"), ("0x07, lamps", "0x17, lamps")],
            ["proceed is listed as less restrictive than the green caution"],
        ),
    ],
)
def test_without_readings_names_and_codes_give_a_warning(tmp_path, changes, causes):
    found = warnings(tmp_path, THREE, unread(THREE), *changes)
    assert [said[: len(x)] for (_, said), x in zip(found, causes, strict=True)] == causes


@pytest.mark.parametrize("kind", sorted(CHANNELS.keys() - POINT_TYPES))
def test_no_shipped_type_gives_a_warning(tmp_path, kind):
    assert warnings(tmp_path, kind) == []
