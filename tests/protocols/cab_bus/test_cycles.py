import pytest

from gateway.protocols.cab_bus.frames import Kind, Role
from gateway.times import MS
from tests.hil_rig.peers.cab_bus.interference import stray
from tests.protocols.cab_bus.fleet import Fleet

BLIND = 18 * MS
"""A CR's wire time and the latency. Two ATPs that have only just started, 300 ms apart to within
this, speak before either can hear the other. No rule can prevent that: test_search.py sweeps it."""


def restart_at_random(fleet):
    """Any one or more of the four, at any moment, for up to two seconds each."""
    random = fleet.random
    victims = random.sample(list(Role), random.choice([1, 1, 1, 2, 3, 4]))
    for role in victims:
        fleet.kill(role)
        fleet.run(random.uniform(0, 300))
    for role in random.sample(victims, len(victims)):
        fleet.run(random.uniform(0, 2000 / len(victims)))
        if role is Role.ATP1 and abs(fleet.now - fleet.started[Role.ATP2] - 300 * MS) < BLIND:
            fleet.run(2 * BLIND / MS)
        fleet.start(role)


@pytest.mark.parametrize("baud", [9600, 115200, 921600])
def test_full_slots_keep_to_the_beat_and_end_before_the_guard(baud):
    fleet = Fleet(Role.ATP1, Role.MMI1, busy=True, baud=baud, latency=(0, 0))
    fleet.run(5000)
    origin = round(fleet.frames(Kind.BP)[0][0] * MS)
    assert [round(t * MS) - origin for t, _ in fleet.frames(Kind.BP)] == [
        n * 200 * MS for n in range(fleet.cycles)
    ]
    bp = 12 * fleet.pair.byte_time
    for name, opens, closes in ("ATP1", 0, 75 * MS), ("MMI1", 100 * MS + bp, 175 * MS + bp):
        own = [t for t in fleet.pair.transmissions if t.name == name and t.start >= origin]
        assert min((each.start - origin) % (200 * MS) for each in own) == opens
        assert opens + 15 * MS < max((each.end - origin) % (200 * MS) for each in own) <= closes


@pytest.mark.slow_except("600")
@pytest.mark.parametrize("cycles", [600, 2000, 100_000])
def test_latency_full_queues_and_random_restarts_give_no_collision(cycles):
    fleet = Fleet(*Role, seed=cycles, busy=True)
    while fleet.cycles < cycles:
        fleet.run(fleet.random.uniform(0, 20_000))
        restart_at_random(fleet)
    assert fleet.pair.collisions == 0
    assert min(fleet.delivered[role.name] for role in Role) > cycles // 2


@pytest.mark.slow_except("400")
@pytest.mark.parametrize("cycles", [400, 2000, 100_000])
def test_with_corruption_too_no_damaged_record_is_delivered_and_one_master_remains(cycles):
    fleet = Fleet(*Role, seed=cycles, busy=True, first_search=0)
    while fleet.cycles < cycles:
        fleet.pair.noise = fleet.random.choice([1e-4, 1e-3, 1e-2, 0.1])
        for _ in range(10):
            fleet.run(fleet.random.uniform(0, 2000))
            stray(fleet.pair, fleet.random.choice([b"\0", b"\x02\xc0\0", b"\x02" * 9]), fleet.now)
        restart_at_random(fleet)
        fleet.pair.noise = 0
        fleet.run(3000)
        assert sorted(fleet.states.values()) == ["asleep", "connected", "connected", "standby"]
    assert sum(station.counters["stray_bytes"] for station in fleet.stations.values()) > 0
    assert fleet.delivered.total() > cycles
