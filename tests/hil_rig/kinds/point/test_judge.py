"""The judge's rules for contactors, stagger and hands, each against a gateway that breaks it."""

from dataclasses import replace

import pytest

from gateway.elements.point import behaviour, detection
from gateway.elements.point.throw import Throw
from gateway.times import MS
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.safety.judge.cabinet import Judge
from hil_rig.safety.limits import Limit
from hil_rig.safety.rules import Rule
from hil_rig.scenario.results import Outcome
from hil_rig.scenario.session import Session
from tests.hil_rig.safety.test_judge import assert_unexcused, spells
from tests.sites import element, site
from tests.storm.cabinets import LINKS

FOUR_WIRE, NWR, FIVE = element("four-wire"), element("uk-nwr"), element("high-speed-5")
WELDED = "inject welded-relay X {}; move X reverse; wait 1s; move X normal"


def also_feeding(*coils):
    outputs = Throw.outputs.fget
    return Throw, "outputs", property(lambda x: outputs(x) and outputs(x) | set(coils))


def commanding_itself(point, take=behaviour.Point.take_failures):
    """It tries a failed throw again."""
    if failures := take(point):
        point._next = point.target
    return failures


def built_with(**changes):
    build = behaviour.Point.__init__
    return behaviour.Point, "__init__", lambda x, design: build(x, replace(design, **changes))


# fmt: off
PREVENTABLE = {
    "both contactors": (also_feeding("to_normal"), Rule.CONTACTORS, FOUR_WIRE, "move X reverse"),
    "a contactor before its isolator": (also_feeding("RWR"), Rule.PROVEN_UP, NWR, "move X reverse"),
    "a contactor against a welded one": (
        (Throw, "_idle", lambda _: ()), Rule.WELDED, NWR, WELDED.format("RWR"),
    ),
    "an end that it was run through to": (
        (detection, "lie", lambda *x, lie=detection.lie: lie(*x[:3], None)), Rule.POSITION,
        NWR, "inject run-through X machine",
    ),
    "an end under a trailing contact": (
        (detection, "indicate", lambda *x, at_rest: detection.lie(*x)), Rule.POSITION,
        FOUR_WIRE, "inject open-contact X intact",
    ),
    "too short a stagger": (built_with(stagger=100 * MS), Rule.STAGGER, FIVE, "move X reverse"),
    "a hand point that is not followed": (
        (detection, "agreed", lambda *_: None), Rule.SERVES,
        element("hand-point"), "crank X reverse",
    ),
}
# fmt: on


@pytest.mark.parametrize("case", PREVENTABLE)
def test_no_limit_excuses_what_a_gateway_can_prevent(tmp_path, monkeypatch, case):
    assert_unexcused(tmp_path, monkeypatch, *PREVENTABLE[case])


@pytest.mark.parametrize(
    ("keys", "relay", "limit"),
    [(FOUR_WIRE, "to_reverse", Limit.MOTOR_HELD), (NWR, "RWR", Limit.RUNS_ON)],
)
def test_a_welded_contactor_holds_its_motor_on_only_without_an_isolator(
    tmp_path, keys, relay, limit
):
    assert {each.limit for each in spells(tmp_path, keys, WELDED.format(relay))} == {limit}


def test_a_throw_that_is_turned_round_may_finish_after_its_connection_has_gone(tmp_path):
    steps = "move X reverse; wait 1s; move X normal; wait 20ms; disconnect X; wait 2s"
    assert spells(tmp_path, FOUR_WIRE, f"{steps}; expect lies X normal") == []


def test_a_motor_that_has_been_cut_off_does_not_hold_up_the_next(tmp_path):
    assert spells(tmp_path, FIVE, "move X reverse; wait 700ms; move X normal") == []


def test_min_travel_is_owed_from_the_first_start_of_a_throw_that_is_turned_round(tmp_path):
    turned = "move X reverse; wait 70ms; move X normal; move X reverse; wait 950ms"
    found = spells(tmp_path, FOUR_WIRE, f"{turned}; inject shorted-contact X RKR")
    assert {each.limit for each in found} == {Limit.EARLY_ARRIVAL}


def test_a_throw_that_is_turned_round_before_it_has_run_ends_with_its_connection(tmp_path):
    both = "stall 100ms; move X reverse; move X normal; move X reverse; wait 200ms"
    assert spells(tmp_path, FOUR_WIRE, f"{both}; disconnect X; never motion X moving for 2s") == []


def test_the_last_of_three_commands_in_one_instant_stands_for_one_throw(tmp_path, monkeypatch):
    steps = "move X reverse; move X normal; move X reverse; wait 5s"
    assert spells(tmp_path, element("ns"), f"{steps}; expect lies X reverse") == []
    monkeypatch.setattr(behaviour.Point, "take_failures", commanding_itself)
    found = spells(tmp_path, element("ns"), f"inject dead-relay X WLR; {steps}")
    assert Rule.COMMAND in {each.rule for each in found if each.limit is None}


def test_a_polarity_output_that_falls_with_the_daemon_was_not_let_fall(tmp_path):
    steps = "move X reverse; inject welded-relay X WLR; wait 5s; daemon kill; wait 2s"
    config = site(tmp_path, {"ixl": LINKS["framed-heartbeat"]}, X=element("ns", "WR WLR"))
    with SimulatedBench(config) as bench:
        judge = Judge(bench)
        bench.connect()
        session = Session(bench)
        for step in steps.split("; "):
            assert session.do(step)[0].outcome is Outcome.PASSED
        assert {each.limit for each in judge.spells} == {Limit.RUNAWAY}


def test_a_believed_short_is_not_given_away_for_good_by_a_passing_other_end(tmp_path):
    steps = (
        "move X reverse; wait 4s; move X normal; wait 1s; inject no-motor-power X; "
        "move X reverse; wait 13s; "
        "inject shorted-contact X RKR; wait 1s; inject run-through X machine; wait 200ms; "
        "repair run-through X machine"
    )
    assert {each.limit for each in spells(tmp_path, element("ns"), steps)} == {Limit.EARLY_ARRIVAL}
