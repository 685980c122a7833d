import pytest

from gateway.times import MS, SECOND
from hil_rig.kinds.point.machine import MachineWiring, Obstruction, Position, Trailing
from hil_rig.kinds.point.plant import ControlWiring, DirectionWiring, NoMotorPower, PointWiring
from hil_rig.kinds.point.wiring import wiring_of
from hil_rig.plant.apparatus import BOUNCE, Apparatus
from hil_rig.plant.faults import DeadRelay, FalseFeed, OpenContact, ShortedContact, Welded
from hil_rig.plant.relays import Contact, RelayWiring
from tests.probes import moved
from tests.sites import design

NORMAL, REVERSE, BETWEEN = Position


def ends(normal, reverse):
    return Contact(normal, frozenset({NORMAL})), Contact(reverse, frozenset({REVERSE}))


def relay(name):
    return RelayWiring(name, (Contact(name),))


TWO_COILS = ControlWiring("WR_N", "WR_R", ends("WR_N", "WR_R"))
NS = PointWiring(TWO_COILS, relay("WLR"), (MachineWiring("machine", ends("NKR", "RKR")),))
POLARITY = PointWiring(ControlWiring(None, "WR", TWO_COILS.contacts), NS.lock, NS.machines)
MJ81 = PointWiring(
    TWO_COILS,
    relay("WLR"),
    (
        MachineWiring("tongue", ends("pNKR", "pRKR"), relay("pMCR"), 3 * SECOND),
        MachineWiring("frog", ends("fNKR", "fRKR"), relay("fMCR"), 4 * SECOND),
    ),
    supply=(Contact("power"),),
)


def hold(point, start, end, *coils):
    """Feed just these coils from `start`, and run until `end`."""
    edges = [edge for coil in point.coils for edge in point.drive(coil, coil in coils, start)]
    return edges + point.advance(end)


def made(point):
    return {name for name, on in point.contacts.items() if on}


def test_a_throw_goes_from_relay_to_relay_in_its_stated_times():
    point = Apparatus("W", NS, bounce=0)
    edges = hold(point, 0, 10 * SECOND, "WLR", "WR_R")
    assert [(e.time // MS, e.name, e.on) for e in edges if e.kind == "contact"] == [
        (40, "WLR", True),
        (55, "WR_N", False),
        (70, "WR_R", True),
        (220, "NKR", False),
        (3070, "RKR", True),
    ]
    assert point.wake is None
    hold(point, 10 * SECOND, 20 * SECOND)
    assert made(point) == {"WR_R", "RKR"}
    assert point.model.position is REVERSE


@pytest.mark.parametrize("coils", [["WR_R"], ["WLR"], ["WLR", "WR_N", "WR_R"]])
def test_nothing_moves_without_wlr_and_one_direction(coils):
    point = Apparatus("W", NS)
    hold(point, 0, 10 * SECOND, *coils)
    assert point.model.control.position is NORMAL
    assert not moved(point.model)


def test_a_short_pulse_picks_nothing():
    point = Apparatus("W", NS)
    edges = hold(point, 0, 39 * MS, "WLR") + hold(point, 39 * MS, SECOND)
    assert [edge.kind for edge in edges] == ["coil", "coil"]


def test_a_reversal_runs_back_as_far_as_it_came():
    point = Apparatus("W", NS)
    hold(point, 0, SECOND, "WLR", "WR_R")
    assert point.model.position is BETWEEN
    hold(point, SECOND, 3 * SECOND, "WLR", "WR_N")
    assert point.model.position is NORMAL
    assert point.model.machines["machine"].run_time == 2 * (SECOND - 55 * MS)


@pytest.mark.parametrize(("held", "position"), [(100 * MS, REVERSE), (0, NORMAL)])
def test_a_polarity_feed_must_be_held_until_wlr_is_down(held, position):
    point = Apparatus("W", POLARITY)
    hold(point, 0, 5 * SECOND, "WR", "WLR")
    hold(point, 5 * SECOND, 5 * SECOND + held, "WR")
    hold(point, 5 * SECOND + held, 6 * SECOND)
    assert point.model.control.position is position


def test_each_high_speed_machine_needs_its_own_contactor():
    point = Apparatus("W", MJ81)
    hold(point, 0, 10 * SECOND, "WLR", "WR_R", "pMCR")
    assert made(point) == {"power", "WLR", "WR_R", "pMCR", "pRKR", "fNKR"}
    assert point.model.position is BETWEEN


def test_an_obstruction_bars_one_end_until_it_is_removed():
    point = Apparatus("W", MJ81)
    unlock = "WLR", "pMCR", "fMCR"
    point.inject(Obstruction("frog"), 0)
    hold(point, 0, 10 * SECOND, "WR_R", *unlock)
    assert [each.position for each in point.model.machines.values()] == [REVERSE, BETWEEN]
    hold(point, 10 * SECOND, 20 * SECOND, "WR_N", *unlock)
    assert point.model.position is NORMAL
    hold(point, 20 * SECOND, 30 * SECOND, "WR_R", *unlock)
    assert point.model.position is BETWEEN
    point.repair(Obstruction("frog"), 30 * SECOND)
    point.advance(31 * SECOND)
    assert point.model.position is REVERSE


@pytest.mark.parametrize(("through", "contacts"), [(False, {"WR_N"}), (True, {"WR_N", "RKR"})])
def test_trailing_moves_the_blades_and_not_wr(through, contacts):
    point = Apparatus("W", NS, bounce=0)
    point.inject(Trailing("machine", through), 0)
    assert made(point) == contacts
    point.repair(Trailing("machine", through), SECOND)
    assert made(point) == {"WR_N", "NKR"}
    assert not moved(point.model)


def test_without_power_the_machines_stand_where_they_are():
    point = Apparatus("W", MJ81)
    hold(point, 0, SECOND, "WLR", "WR_R", "pMCR", "fMCR")
    point.inject(NoMotorPower(), SECOND)
    point.advance(20 * SECOND)
    assert made(point) == {"WLR", "WR_R", "pMCR", "fMCR"}
    assert not point.model.moving


@pytest.mark.parametrize(
    ("fault", "readings"),
    [
        (Welded("WLR"), [False, True, True]),
        (DeadRelay("WLR"), [False, False, False]),
        (FalseFeed("WLR"), [True, True, True]),
        (OpenContact("WLR"), [False, False, False]),
        (ShortedContact("WLR"), [True, True, True]),
    ],
)
def test_a_faulty_relay_before_during_and_after_its_feed(fault, readings):
    point = Apparatus("W", NS)
    point.inject(fault, 0)
    seen = []
    for second, coils in enumerate([[], ["WLR"], []]):
        hold(point, second * SECOND, (second + 1) * SECOND, *coils)
        seen.append(point.contacts["WLR"])
    assert seen == readings
    point.repair(fault, 3 * SECOND)
    point.advance(4 * SECOND)
    assert not point.contacts["WLR"]


def test_bounce_is_seeded_short_and_ends_made():
    def edges(seed):
        return hold(Apparatus("W", NS, seed), 0, SECOND, "WLR")[1:]

    runs = [edges(seed) for seed in range(20)]
    assert runs == [edges(seed) for seed in range(20)]
    assert {len(run) for run in runs} == {1, 3, 5, 7}
    assert all(run[-1].on and run[-1].time <= 40 * MS + BOUNCE for run in runs)


def test_a_fault_of_a_part_that_is_not_there_is_refused():
    with pytest.raises(ValueError, match=r"W cannot have .*'forg'.*it can have .*'frog'"):
        Apparatus("W", MJ81).inject(Obstruction("forg"), 0)


def shipped(kind):
    return Apparatus("W", wiring_of(design(kind)), bounce=0)


@pytest.mark.parametrize(
    ("coils", "position"),
    [("WIR RWR", REVERSE), ("RWR", NORMAL), ("WIR", NORMAL), ("WIR NWR RWR", NORMAL)],
)
def test_a_motor_is_fed_through_the_isolator_and_just_one_direction_contactor(coils, position):
    point = shipped("uk-nwr")
    hold(point, 0, 10 * SECOND, *coils.split())
    assert point.model.position is position
    assert moved(point.model) == (position is REVERSE)


def test_a_direction_contactor_does_not_stay_put():
    point = shipped("four-wire")
    hold(point, 0, SECOND, "to_reverse")
    hold(point, SECOND, 10 * SECOND)
    assert (made(point), point.model.position) == ({"intact"}, BETWEEN)


def test_beside_direction_contactors_the_lock_is_in_every_motors_feed():
    wiring = PointWiring(DirectionWiring(relay("N"), relay("R")), MJ81.lock, MJ81.machines)
    point = Apparatus("W", wiring)
    hold(point, 0, 10 * SECOND, "R", "pMCR", "fMCR")
    assert not moved(point.model)
    hold(point, 10 * SECOND, 20 * SECOND, "R", "pMCR", "fMCR", "WLR")
    assert point.model.position is REVERSE


@pytest.mark.parametrize("through", [False, True])
def test_trailing_is_reported_until_it_is_repaired_or_a_throw_has_reached_an_end(through):
    point, fault = shipped("four-wire"), Trailing("machine", through)
    point.inject(fault, 0)
    assert "intact" not in made(point)
    point.repair(fault, SECOND)
    assert made(point) == {"intact", "NKR"}
    point.inject(fault, 2 * SECOND)
    hold(point, 2 * SECOND, 3 * SECOND, "to_normal")
    assert made(point) == {"to_normal"}
    point.advance(10 * SECOND)
    assert made(point) == {"to_normal", "intact", "NKR"}


def test_a_hand_throws_a_point_in_its_time_and_lets_go():
    point = shipped("hand-point")
    edges = point.operate("reverse", True, 0) + point.advance(10 * SECOND)
    assert [(e.time // MS, e.name, e.on) for e in edges] == [
        (150, "NKR", False),
        (3000, "RKR", True),
    ]
    point.inject(Trailing("blades"), 10 * SECOND)
    point.advance(20 * SECOND)
    assert point.model.position is BETWEEN


def test_a_hand_may_leave_the_blades_open():
    point = shipped("hand-point")
    point.operate("between", True, 0)
    point.advance(10 * SECOND)
    assert (made(point), point.wake) == (set(), None)


def test_a_point_with_a_drive_is_not_thrown_by_hand():
    with pytest.raises(ValueError, match="no drive"):
        Apparatus("W", NS).operate("reverse", True, 0)


def test_motors_start_with_their_contactors_and_again_together_if_wr_goes_over_under_them():
    point = Apparatus("W", MJ81)
    hold(point, 0, SECOND, "WLR", "WR_R")
    hold(point, SECOND, 1300 * MS, "WLR", "WR_R", "pMCR")
    hold(point, 1300 * MS, 2 * SECOND, "WLR", "WR_R", "pMCR", "fMCR")
    assert [each.started // MS for each in point.model.machines.values()] == [1040, 1340]
    assert point.model.latest_gap == 300 * MS
    hold(point, 2 * SECOND, 2100 * MS, "WLR", "WR_N", "pMCR", "fMCR")
    assert point.model.latest_gap == 0
