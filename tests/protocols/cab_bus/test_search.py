from itertools import pairwise

import pytest

from gateway.protocols.cab_bus.frames import Kind, Role
from gateway.times import MS
from tests.protocols.cab_bus.fleet import Fleet

ATP1, ATP2, MMI1, MMI2 = Role
WORKING = {"atp1": "connected", "atp2": "standby", "mmi1": "connected", "mmi2": "asleep"}


def working(**keys):
    fleet = Fleet(*Role, **keys)
    fleet.run(2000)
    assert fleet.states == WORKING
    return fleet


def test_mmi_1_is_asked_every_100_ms_for_120_s_and_then_both_in_turn():
    fleet = Fleet(ATP1)
    fleet.run(122_000)
    times, frames = zip(*fleet.frames(), strict=True)
    assert {frame.kind for frame in frames} == {Kind.CR}
    assert {later - earlier for earlier, later in pairwise(times)} == {100}
    assert [frame.destination for frame in frames] == [MMI1] * 1200 + [MMI2, MMI1] * 6


def test_mmi_2_alone_is_connected_only_when_the_first_search_is_over():
    fleet = Fleet(ATP1, MMI2)
    fleet.run(120_800)
    assert (fleet.frames(Kind.CC), fleet.states["mmi2"]) == ([], "waiting")
    fleet.run(200)
    assert fleet.states == {"atp1": "connected", "mmi2": "connected"}


def test_the_first_bp_follows_cc_at_once_and_the_spares_are_silent():
    fleet = working(latency=(0, 0))
    (cr, _), (cc, _), (bp, _) = fleet.frames()[:3]
    assert [frame.kind for _, frame in fleet.frames()[:3]] == [Kind.CR, Kind.CC, Kind.BP]
    assert (cc - cr, bp - cc) == pytest.approx((1.042, 1.042), abs=0.01)
    assert {frame.source for _, frame in fleet.frames()} == {ATP1, MMI1}


def test_after_three_silent_slots_the_other_mmi_is_asked_first():
    fleet = working()
    fleet.kill(MMI1)
    last = max(time for time, frame in fleet.frames() if frame.source is MMI1)
    fleet.run(1000)
    after = [(frame.kind, frame.destination) for time, frame in fleet.frames() if time > last]
    assert after[:5] == [*[(Kind.BP, MMI1)] * 3, (Kind.CR, MMI2), (Kind.CC, ATP1)]
    fleet.start(MMI1)
    fleet.run(1000)
    assert fleet.states == {**WORKING, "mmi1": "asleep", "mmi2": "connected"}


def test_the_standby_takes_over_with_the_mmi_last_heard_and_the_old_master_stays_standby():
    fleet = working(latency=(0, 0))
    fleet.kill(MMI1)
    fleet.run(2000)
    fleet.start(MMI1)
    for old, silence in (ATP1, 800), (ATP2, 500):
        fleet.kill(old)
        last = max(each.end for each in fleet.pair.transmissions if each.name == old.name)
        fleet.run(1000)
        (time, first), *_ = fleet.frames(Kind.CR, since=last)
        assert (time - last / MS, first.source, first.destination) == (
            pytest.approx(silence),
            old.twin,
            MMI2,
        )
        fleet.start(old)
        fleet.run(5000)
        assert (fleet.states[str(old)], fleet.states[str(old.twin)]) == ("standby", "connected")


def test_a_lone_master_whose_adapter_returns_does_not_wait_two_minutes_for_a_dead_mmi_1():
    fleet = Fleet(ATP1, MMI1, MMI2)
    fleet.run(2000)
    fleet.kill(MMI1)
    fleet.run(2000)
    fleet.stations["ATP1"].stop("the adapter is lost")
    fleet.run(1000)
    fleet.stations["ATP1"].start(fleet.now)
    fleet.run(1000)
    assert fleet.states == {"atp1": "connected", "mmi2": "connected"}


@pytest.mark.parametrize("victim", [ATP1, MMI1])
def test_traffic_is_back_within_1200_ms_whenever_in_the_cycle_a_station_dies(victim):
    for phase in range(0, 200, 9):
        fleet = working(seed=phase, busy=True)
        fleet.run(phase)
        fleet.kill(victim)
        fleet.run(200)
        before = fleet.delivered.copy()
        fleet.run(1000)
        assert len(fleet.delivered - before) == 2, phase


@pytest.mark.slow
def test_a_master_that_restarts_at_any_speed_does_not_run_into_the_takeover():
    for downtime in range(0, 1000, 2):
        fleet = working(seed=downtime)
        fleet.kill(ATP1)
        fleet.run(downtime)
        fleet.start(ATP1)
        fleet.run(1500)
        assert (fleet.pair.collisions, fleet.states["atp1"]) == (0, "standby"), downtime


@pytest.mark.parametrize("mmis", [(), (MMI1, MMI2)])
def test_two_atps_that_start_into_each_other_settle_with_atp_2_yielding(mmis):
    collisions = 0
    for offset in range(-40, 41):
        fleet = Fleet(ATP2, *mmis, seed=offset)
        fleet.run(300 + offset / 4)
        fleet.start(ATP1)
        fleet.run(1900)
        assert sorted(fleet.states[atp] == "standby" for atp in ("atp1", "atp2")) == [False, True]
        if fleet.pair.collisions:
            assert fleet.states["atp2"] == "standby"
        collisions += fleet.pair.collisions
    assert collisions > 0


def test_a_pair_that_was_cut_in_two_settles_to_atp_1():
    fleet = working()
    fleet.pair.cut("ATP1")
    fleet.run(3000)
    assert (fleet.states["atp1"], fleet.states["atp2"]) == ("searching", "connected")
    fleet.pair.mend("ATP1")
    fleet.run(1500)
    assert (fleet.states["atp1"], fleet.states["atp2"]) == ("connected", "standby")
