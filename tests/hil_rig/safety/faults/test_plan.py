from dataclasses import replace
from itertools import accumulate

import pytest

from gateway.times import MS, SECOND
from hil_rig.kinds.point.machine import Obstruction
from hil_rig.kinds.point.plant import NoMotorPower, StuckOff
from hil_rig.kinds.signal.plant import DeadLamp
from hil_rig.plant.faults import FalseFeed, OpenContact, Welded
from hil_rig.safety.faults.plan import BEFOREHAND, Plan
from hil_rig.safety.faults.stills import Still
from hil_rig.safety.faults.trials import faults_of
from hil_rig.safety.faults.workings import Focus
from tests.hil_rig.safety.faults.shipped import DARK_AND_NIGHT, POLARITY, Wired, subjects_of
from tests.sites import element, generic_io, train_detection


def test_elements_of_one_design_are_tried_once():
    subjects = subjects_of(
        W1=element("ns"),
        W2=element("ns-am", normal_is="left"),
        W3=element("ns", debounce="30ms"),
        TDS=train_detection({"T1": "relay", "T2": "relay back", "T3": "relay"}),
        IO=generic_io(["a", "b"], ["c", {"name": "d", "on_delay": "1s"}]),
    )
    assert {each.names for each in subjects} == {
        ("W1", "W2"),
        ("W3",),
        ("T1", "T3"),
        ("T2",),
        ("IO a", "IO b"),
        ("IO c",),
        ("IO d",),
    }


@pytest.mark.parametrize(
    ("wired", "some"),
    [
        (Wired("ns", POLARITY), {StuckOff("WR"), NoMotorPower(), OpenContact("NKR")}),
        (
            Wired("three-aspect-checked", DARK_AND_NIGHT),
            {Welded("dark"), FalseFeed("night"), Welded("ISR"), DeadLamp("red")},
        ),
    ],
)
def test_the_faults_are_the_plants(wired, some):
    (subject,) = subjects_of(X=wired.keys())
    assert some < set(faults_of(subject))


def test_each_machine_and_each_relay_is_the_slowest_once_within_the_types_times():
    (subject,) = subjects_of(X=element("mj81-checked", prove_time="300ms", move_timeout="6s"))
    design = subject.element.design
    machines, relays = set(), set()
    for timing in subject.working().timings[1:]:
        plant = timing.wiring
        times = {"WR": plant.control.release + plant.control.transit}
        for relay in plant.lock, plant.isolator, *(each.contactor for each in plant.machines):
            times[relay.coil] = relay.pick
        first, second, *_ = sorted(times, key=times.get, reverse=True)
        relays.add(first if times[first] > times[second] else "all")
        machines.add(max(plant.machines, key=lambda each: each.travel).name)
        assert max(times.values()) < design.prove_time
        assert all(design.min_travel <= x.travel < design.move_timeout for x in plant.machines)
    assert (machines, relays) == ({"tongue", "frog"}, {"all", "WR", *design.outputs[2:]})


def test_a_throw_is_tried_around_each_edge_and_late_in_its_stroke():
    (subject,) = subjects_of(X=element("ns"))
    plan = Plan(subject)
    throws = [each for each in plan.cases if len(each.operation.orders) == 1]
    run = plan.begin(throws[0].timing, throws[0].operation)
    run.finish()
    *_, opens, arrives, _, _ = edges = run.edges
    instants = {each.instant for each in throws[0].moments}
    assert {*edges, *(edge - MS for edge in edges), BEFOREHAND} < instants
    assert arrives - opens > 2 * SECOND
    assert any(arrives - 500 * MS < instant < arrives - 100 * MS for instant in instants)
    turns = [each.operation.orders[1][0] for each in plan.cases if each.operation.orders[1:]]
    assert turns[0] < opens < turns[1] < SECOND < arrives - 200 * MS < turns[2] < arrives


def test_copies_of_a_still_share_nothing_that_can_change():
    still = Still({"coils": ["WLR"]})
    still.copy()["coils"].append("ISR")
    assert still.copy() == {"coils": ["WLR"]}


def test_a_closure_is_refused_since_it_would_work_on_the_original():
    coils = []
    with pytest.raises(TypeError, match="cannot be copied"):
        Still([coils, lambda: coils.append("WLR")])


def test_of_many_machines_each_arrives_last_in_times_that_its_own_faults_are_tried_with():
    (subject,) = subjects_of(X=element("high-speed-5"))
    working, last = subject.working(), set()
    for timing in (each for each in working.timings if each.about):
        machines = timing.wiring.machines
        step = subject.element.design.stagger + subject.element.debounce
        starts = accumulate(each.contactor.pick + step for each in machines)
        _, slowest = max((at + x.travel, x.name) for at, x in zip(starts, machines, strict=True))
        assert timing.about <= working.focus(Obstruction(slowest)).near
        last.add(slowest)
    assert len(last) == 5
    assert subject.in_full().working().focus is None


def test_under_a_focus_a_fault_keeps_the_stroke_and_the_edges_near_it():
    (subject,) = subjects_of(X=element("ns"))
    focus = Focus(near={"WLR", "RKR"}, own={"RKR"})
    plan = Plan(replace(subject, working=lambda: replace(subject.working(), focus=lambda _: focus)))
    throw, turned = (next(x for x in plan.cases if len(x.operation.orders) == n) for n in (1, 2))
    kept = plan.moments_for(OpenContact("RKR"), throw)
    assert {"WLR", "RKR"} <= {wire for each in kept for wire in each.wires}
    assert {each.wires for each in throw.moments if each not in kept} == {
        frozenset({wire}) for wire in ("WR_N", "WR_R", "NKR")
    }
    assert sum(SECOND // 4 < each.instant < 3 * SECOND for each in kept) == 3
    assert not any(each.wires for each in plan.moments_for(OpenContact("RKR"), turned))
