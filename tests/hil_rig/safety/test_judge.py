from functools import partial

import pytest

from gateway.config.load import load
from gateway.elements.point.behaviour import Point
from gateway.elements.point.throw import Throw
from gateway.elements.point.trust import Trust
from gateway.elements.signal.behaviour import Signal
from gateway.elements.signal.head.behaviour import Head
from gateway.elements.track.behaviour import TrackSection
from gateway.elements.track.reset import ResetRelay
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.signal.verbs import aspect_of
from hil_rig.kinds.table import KINDS
from hil_rig.safety.judge.cabinet import Judge
from hil_rig.safety.judge.mail import ages
from hil_rig.safety.limits import Limit
from hil_rig.safety.rules import Rule
from hil_rig.scenario.results import Outcome
from hil_rig.scenario.session import Session
from tests.cabinet.report_age import report_age
from tests.hil_rig.kinds.signal.own_types import own
from tests.hil_rig.safety.imports import RIG, is_design, taken_by
from tests.sites import element, site, with_indications
from tests.storm.cabinets import COUNTERS, LINKS, PANEL, SECTIONS, cabinet

NS, POLARITY, FOUR = element("ns"), element("ns", "WR WLR"), element("four-aspect")
THROWN = "move X reverse; wait 4s"
SHORT = "inject shorted-contact X"

# fmt: off
CASES = {
    Limit.EARLY_ARRIVAL: (NS, f"move X reverse; wait 2s; {SHORT} RKR"),
    Limit.HIDDEN_SHORT: (NS, f"{SHORT} NKR; inject trailing X machine"),
    Limit.RUNAWAY: (POLARITY, f"{THROWN}; inject false-feed X WLR"),
    Limit.MOTOR_HELD: (NS, "inject trailing X machine; inject false-feed X WLR"),
    Limit.RUNS_ON: (NS, "move X reverse; wait 1s; inject dead-relay X WR_N; move X normal"),
    Limit.LAMP_HELD: (FOUR, "inject false-feed X yellow"),
    Limit.LAMP_UNGUARDED: (FOUR, "daemon kill; inject false-feed X green"),
    Limit.STRAY_LAMP: (FOUR, "inject false-feed X green"),
    Limit.LAMP_LOST: (FOUR, "show X reduce; wait 1s; inject dead-lamp X yellow"),
    Limit.STOP_LAMP_OUT: (element("five-aspect"), "inject dead-lamp X red; wait 1s; show X alert"),
    Limit.STOP_LAMP_UNSEEN: (
        element("four-aspect"), "inject dead-lamp X red; wait 1s; show X reduce; wait 1s; "
        f"repair dead-lamp X red; wait 5s; {SHORT} green; show X stop"),
    Limit.FLASH_STUCK: (
        partial(own, name="flasher"), "show X prepare; wait 2s; inject dead-relay X flasher"),
    Limit.INDICATION_HELD: (element("kr-home"), "inject false-feed X call_on"),
    Limit.TRACK_RELAY_UP: (SECTIONS, "inject welded-relay X T1; occupy T1"),
    Limit.FRONT_CONTACT: (SECTIONS, f"{SHORT} T2.relay; occupy T2"),
    Limit.RESET_UNSEEN: (COUNTERS, "inject false-feed X A2.reset; occupy A2"),
    Limit.RESETTABLE_SHORTED: (
        COUNTERS, f"{SHORT} A1.resettable; occupy A1; wait 1s; force-clear A1 conditional"),
    Limit.OUTPUT_HELD: (PANEL, "inject false-feed X release"),
    Limit.SINGLE_INPUT: (PANEL, f"{SHORT} gate"),
}
# fmt: on


def spells(folder, keys, steps):
    keys = keys(folder) if callable(keys) else keys
    with SimulatedBench(site(folder, X=keys)) as bench:
        watching = Judge(bench)
        bench.connect()
        session = Session(bench)
        for step in "wait 2s", *steps.split("; "), "wait 5s":
            assert session.do(step)[0].outcome is Outcome.PASSED
        found = watching.spells
        assert watching.broken == next((each for each in found if each.limit is None), None)
        return found


@pytest.mark.parametrize("limit", Limit, ids=lambda each: each.title)
def test_each_limit_has_its_case(tmp_path, limit):
    limits = {each.limit for each in spells(tmp_path, *CASES[limit])}
    assert limit in limits
    assert None not in limits


def test_a_spell_says_when_it_began_and_whether_it_lasts(tmp_path):
    passing, lasting = spells(tmp_path, *CASES[Limit.STRAY_LAMP])
    assert passing.text == "showed green with stop allowed"
    assert (lasting.start, lasting.end, lasting.limit) == (passing.end, None, Limit.LAMP_HELD)


def nothing(*arguments, **keys):
    pass


def let_fall(throw, seen):
    throw.polarity_on = False


# fmt: off
PREVENTABLE = {
    "an arrival before min_travel": (
        (Trust, "_refute_early_arrival", nothing), Rule.POSITION,
        NS, f"move X reverse; wait 500ms; {SHORT} RKR",
    ),
    "a liar that is forgotten in a restart": (
        (Point, "distrust", nothing), Rule.POSITION,
        NS, f"move X reverse; wait 500ms; {SHORT} RKR; wait 1s; daemon kill; daemon start",
    ),
    "a detection that never broke": (
        (Trust, "_demand_break", nothing), Rule.POSITION,
        NS, f"{SHORT} NKR; move X reverse; wait 1500ms; move X normal",
    ),
    "a detection that never broke under a direction contactor": (
        (Trust, "_demand_break", nothing), Rule.POSITION,
        element("four-wire"), f"{SHORT} NKR; move X reverse; wait 1500ms; move X normal",
    ),
    "a polarity that falls under a welded WLR": (
        (Throw, "_drop_polarity", let_fall), Rule.COMMAND,
        POLARITY, f"inject welded-relay X WLR; {THROWN}",
    ),
    "a stray green left alone": (
        (Head, "_contain", nothing), Rule.STRAY, FOUR, "inject false-feed X green",
    ),
    "a green left alone by its yellow": (
        (Head, "_judge_lamps", nothing), Rule.ASPECT, *CASES[Limit.LAMP_LOST],
    ),
    "a shorted front contact beside a back one": (
        (TrackSection, "sense", lambda self, contacts, dead, now: self._relay.sense(
            {**contacts, "T1.back": contacts["T1.relay"] is False}, now)), Rule.VACANT,
        SECTIONS, f"{SHORT} T1.relay; occupy T1",
    ),
    "a lost train that a restart forgets": (
        (ResetRelay, "distrust", nothing), Rule.VACANT, COUNTERS,
        "occupy A1; inject false-feed X A1.reset; wait 1s; repair false-feed X A1.reset; wait 1s; "
        "daemon kill; daemon start",
    ),
    "a reserve filament that is taken for a dead lamp": (
        (Signal, "sense", lambda self, contacts, dead, now, sense=Signal.sense: sense(
            self, {**contacts, "green": contacts["green_main"]}, dead, now)), Rule.SERVES,
        element("kr-home"), "show X proceed; wait 2s; inject burnt-filament X green",
    ),
    "a signal that does nothing": ((Signal, "show", nothing), Rule.SERVES, FOUR, "show X caution"),
}
# fmt: on


def assert_unexcused(folder, monkeypatch, fault, rule, keys, steps):
    assert all(each.limit for each in spells(folder, keys, steps))
    monkeypatch.setattr(*fault)
    assert rule in {each.rule for each in spells(folder, keys, steps) if each.limit is None}


@pytest.mark.parametrize("case", PREVENTABLE)
def test_no_limit_excuses_what_a_gateway_can_prevent(tmp_path, monkeypatch, case):
    assert_unexcused(tmp_path, monkeypatch, *PREVENTABLE[case])


@pytest.mark.parametrize("link", LINKS)
def test_judge_and_gateway_agree_on_the_age_of_a_report(tmp_path, link):
    settings = load(cabinet(tmp_path, link)).links["ixl"]
    assert ages(settings).report == report_age(settings)


def test_a_judge_that_comes_late_is_refused_and_its_step_skipped(tmp_path):
    with SimulatedBench(site(tmp_path, X=FOUR)) as bench:
        bench.connect()
        with pytest.raises(ValueError, match="before it connects"):
            Judge(bench)
        assert Session(bench).do("never wrong-side")[0].outcome is Outcome.SKIPPED


def test_the_judge_takes_only_settings_and_designs_from_the_gateway():
    allowed = {
        "gateway.cabinet": {"effects"},
        "gateway.elements.logic": {"AllOf", "Circuit", "Not"},
        "gateway.elements.pairing": {"Pairing"},
        "gateway.protocols.framed": {"FramedSettings"},
        "gateway.protocols.ktcs.frames": {"KtcsSettings"},
    }
    shared, own = [*RIG.glob("safety/judge/*.py")], [*RIG.glob("kinds/*/judge.py")]
    assert len(shared) > 5
    assert len(own) == len(KINDS)
    taken = [x for file in shared for x in taken_by(file)]
    taken += [x for file in own for x in taken_by(file, f"hil_rig.kinds.{file.parent.name}")]
    for module, name in taken:
        data = module.startswith(("gateway.settings", "gateway.times")) or is_design(module)
        assert data or name in allowed.get(module, ()), module


@pytest.mark.parametrize(
    ("kind", "flashing", "then"),
    [
        ("uk-four-aspect", "flashing-YY junction 6", "YY"),
        ("de-ks", "flashing-green speed 40", "stop"),
    ],
)
@pytest.mark.parametrize("after", ["1s", "2500ms", "3s"])
def test_an_indication_may_go_out_after_the_last_flash(tmp_path, kind, flashing, then, after):
    steps = f"show X {flashing}; wait {after}; show X {then}"
    assert spells(tmp_path, with_indications(kind), steps) == []


def test_a_back_contact_gets_its_debounce_to_take_a_position_away(tmp_path):
    steps = f"{THROWN}; {SHORT} RKR; inject trailing X machine"
    assert spells(tmp_path, element("ns-checked"), steps) == []


def test_a_command_that_is_read_as_the_dead_man_returns_may_be_obeyed(tmp_path):
    with SimulatedBench(site(tmp_path, dead_man="200ms", X=FOUR)) as bench:
        watching = Judge(bench)
        bench.connect()
        session = Session(bench)
        for step in "stall 600ms", "wait 650ms", "stall 200ms", "show X proceed", "wait 1s":
            session.do(step)
        assert (aspect_of(bench, "X"), watching.spells) == ("proceed", [])
