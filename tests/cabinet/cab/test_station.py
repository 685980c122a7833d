from itertools import pairwise

import pytest

from gateway.cabinet.cab.station import FRESH, MAX_HEARD
from gateway.cabinet.effects import Reading
from gateway.protocols.cab_bus import records
from gateway.protocols.cab_bus.frames import BusFrame, Kind, Role
from gateway.protocols.cab_bus.records import ButtonState, PointState, SignalState
from gateway.protocols.cab_bus.settings import CYCLE, ENVELOPE
from gateway.times import MS, SECOND
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.point.machine import Trailing
from hil_rig.kinds.point.verbs import move
from hil_rig.kinds.signal.plant import DeadLamp
from hil_rig.kinds.signal.verbs import show
from hil_rig.plant import faults
from tests.probes import logged
from tests.sites import element, generic_io, site, with_indications

STOP, CAUTION, PROCEED = 0x01, 0x07, 0x04
SENT = {"role": "atp1", "signals": {"S": {"stop": 0, "proceed": 150}}, "points": ["W"]}


@pytest.fixture
def atp(connected):
    def make(**point):
        bench = connected(cab_bus=SENT, W=element("ns", **point), S=element("three-aspect"))
        bench.run_until(lambda: bench.bus.player("mmi1").heard)
        return bench

    return make


def heard(bench, name, after=2 * SECOND):
    """What the rig's connected station knows of it, a while from now."""
    bench.run_for(after)
    return bench.bus.player(bench.bus.peer).heard[name]


def changes(bench, read, duration):
    seen, until = [read()], bench.now + duration
    while bench.now < until:
        bench.run_for(5 * MS)
        if (value := read()) != seen[-1]:
            seen.append(value)
    return seen


# As ATP


@pytest.mark.parametrize(
    ("aspect", "code", "speed"),
    [("stop", STOP, 0), ("caution", CAUTION, None), ("proceed", PROCEED, 150)],
)
def test_an_aspect_is_sent_with_its_speed_if_it_has_one(atp, aspect, code, speed):
    bench = atp()
    show(bench, "S", aspect)
    assert heard(bench, "S") == SignalState("S", code, speed)


def test_an_aspect_that_does_not_prove_is_never_sent(atp):
    bench = atp()
    bench.inject("S", DeadLamp("green"))
    show(bench, "S", "proceed")
    seen = changes(bench, lambda: heard(bench, "S", 0).aspect, 3 * SECOND)
    assert PROCEED not in seen
    assert seen[-1] == CAUTION


def test_a_welded_green_is_not_sent_as_proceed_under_stop(atp):
    bench = atp()
    show(bench, "S", "proceed")
    assert heard(bench, "S").aspect == PROCEED
    bench.inject("S", faults.Welded("green"))
    show(bench, "S", "stop")
    bench.run_for(CYCLE + 20 * MS)
    seen = changes(bench, lambda: heard(bench, "S", 0), 5 * SECOND)
    assert bench.plant["S"].lit == {"green", "yellow"}
    assert set(seen) <= {SignalState("S", STOP, 0), SignalState("S")}


def test_a_speed_indicator_lowers_the_speed_from_the_command_on(connected):
    speeds = {"role": "atp1", "signals": {"S": {"stop": 0, "caution": 50, "proceed": 150}}}
    bench = connected(cab_bus=speeds, S=with_indications("de-ks"))
    bench.run_until(lambda: bench.bus.player("mmi1").heard)
    for aspect, speed, sent in (
        ("caution", "80", 50),
        ("proceed", "100", 100),
        ("proceed", "40", 40),
    ):
        show(bench, "S", aspect, {"speed": speed})
        bench.run_for(CYCLE + 20 * MS)
        seen = changes(bench, lambda: heard(bench, "S", 0).speed, 2 * SECOND)
        assert max(seen) == seen[-1] == sent


def test_a_call_on_is_sent_as_stop(connected):
    bench = connected(cab_bus={**SENT, "points": []}, S=element("kr-home"))
    bench.run_until(lambda: bench.bus.player("mmi1").heard)
    show(bench, "S", "stop", {"call-on": "lit"})
    assert (heard(bench, "S"), bench.coils("S")) == (SignalState("S", STOP, 0), {"call_on"})


def test_the_cab_is_told_stop_when_the_interlocking_is_lost(atp):
    bench = atp()
    show(bench, "S", "proceed")
    assert heard(bench, "S").aspect == PROCEED
    bench.network.cut("ixl")
    assert heard(bench, "S", 5 * SECOND) == SignalState("S", STOP, 0)


def test_what_cannot_be_read_is_sent_as_unknown(atp):
    bench = atp()
    show(bench, "S", "proceed")
    assert heard(bench, "S").aspect == PROCEED
    bench.unplug("plant")
    assert heard(bench, "S", CYCLE + 20 * MS) == SignalState("S", None, None)
    assert heard(bench, "W", 0) == PointState("W", None)
    bench.replug("plant")
    assert (heard(bench, "S").aspect, heard(bench, "W").position) == (STOP, "right")


def test_a_dark_signal_is_sent_as_unknown(atp):
    bench = atp()
    bench.inject("S", DeadLamp("red"))
    assert heard(bench, "S") == SignalState("S", None, None)


@pytest.mark.parametrize(("normal", "reverse"), [("right", "left"), ("left", "right")])
def test_a_point_is_sent_by_its_side_and_has_none_while_it_moves(atp, normal, reverse):
    bench = atp(normal_is=normal)
    assert heard(bench, "W").position == normal
    move(bench, "W", "reverse")
    seen = changes(bench, lambda: heard(bench, "W", 0).position, 6 * SECOND)
    assert seen == [normal, "no end position", reverse]


@pytest.mark.parametrize(
    ("fault", "position"),
    [
        (Trailing("machine"), "no end position"),
        (Trailing("machine", through=True), "unintended"),
        (faults.ShortedContact("RKR"), "no end position"),
    ],
)
def test_a_position_that_is_not_proven_is_not_sent(atp, fault, position):
    bench = atp()
    bench.inject("W", fault)
    assert heard(bench, "W").position == position


def test_the_other_mmi_is_told_the_same_when_the_first_fails(atp):
    bench = atp()
    show(bench, "S", "proceed")
    before = heard(bench, "S"), heard(bench, "W")
    bench.bus.kill("mmi1")
    bench.run_until(lambda: bench.bus.player("mmi2").heard, 1200 * MS)
    assert (heard(bench, "S", 0), heard(bench, "W", 0)) == before
    assert logged(bench, "mmi1 was silent for 3 slots")
    assert not bench.cabinet.alarms
    assert bench.bus.pair.collisions == 0


# The MMI's buttons as the ATP's inputs


@pytest.fixture
def buttoned(tmp_path):
    """An ATP with one input wired to the button `ack`, and a function that reads that input."""
    buttons = generic_io(inputs=[{"name": "ack", "wire": "cab_bus/ack"}])
    with SimulatedBench(site(tmp_path, cab_bus={"role": "atp1"}, IO=buttons)) as bench:
        yield bench, lambda: bench.cabinet.controllers["IO"].element.input_channels["ack"].value


def test_a_button_is_an_input_that_is_unknown_until_it_is_heard_of(buttoned):
    bench, ack = buttoned
    assert changes(bench, ack, 2 * SECOND) == [None]
    assert bench.bus.peer == "mmi1"
    bench.press("ack", down=False)
    assert changes(bench, ack, SECOND) == [None, False]
    bench.press("ack")
    assert changes(bench, ack, 3 * SECOND) == [False, True]
    bench.press("ack", down=False)
    bench.press("horn")
    assert changes(bench, ack, SECOND) == [True, False]


def test_a_press_between_two_slots_reaches_the_input_once(buttoned):
    bench, ack = buttoned
    bench.press("ack", down=False)
    bench.run_until(lambda: ack() is False)
    bench.press("ack")
    bench.press("ack", down=False)
    assert changes(bench, ack, 2 * SECOND) == [False, True, False]


@pytest.mark.parametrize(
    ("lose", "within"),
    [(lambda bench: bench.bus.pair.cut(), FRESH), (lambda bench: bench.unplug("cab_bus"), 0)],
)
def test_a_held_button_becomes_unknown_when_the_mmi_is_lost(buttoned, lose, within):
    bench, ack = buttoned
    bench.press("ack")
    bench.run_until(ack)
    lose(bench)
    bench.run_until(lambda: ack() is None, within)
    assert changes(bench, ack, 3 * SECOND) == [None]


def test_a_button_held_on_a_dead_mmi_is_not_held_on_the_other(buttoned):
    bench, ack = buttoned
    bench.bus.player("mmi1").tell(ButtonState("ack", True))
    bench.bus.player("mmi2").tell(ButtonState("ack", False))
    bench.run_until(ack)
    bench.bus.kill("mmi1")
    assert changes(bench, ack, 2 * SECOND) == [True, None, False]


# As MMI


@pytest.fixture(params=["mmi1", "mmi2"])
def mmi(request, tmp_path):
    bus = {"role": request.param, "buttons": {"ack": "plant/ack"}}
    with SimulatedBench(site(tmp_path, cab_bus=bus, S=element("three-aspect"))) as bench:
        for each in bench.bus.players.values():
            each.tell(SignalState("S9", PROCEED, 150))
            each.tell(PointState("W9", "left"))
        bench.run_until(lambda: bench.cabinet.cab.readings)
        bench.run_for(SECOND)
        yield bench


def readings(bench):
    return list(bench.cabinet.cab.readings.values())


TOLD = [Reading(SignalState("S9", PROCEED, 150)), Reading(PointState("W9", "left"))]
STALE = [Reading(SignalState("S9"), stale=True), Reading(PointState("W9"), stale=True)]


def test_an_mmi_sends_its_button_or_that_it_is_unknown(mmi):
    assert heard(mmi, "ack") == ButtonState("ack", False)
    mmi.press("ack")
    assert heard(mmi, "ack") == ButtonState("ack", True)
    mmi.unplug("plant")
    assert heard(mmi, "ack") == ButtonState("ack", None)


@pytest.mark.parametrize("phase", range(0, CYCLE, 40 * MS))
@pytest.mark.parametrize(("held", "sent"), [(30 * MS, [False, True, False]), (10 * MS, [False])])
def test_a_short_press_is_sent_once_but_a_bounce_is_not(mmi, phase, held, sent):
    def pressed():
        return heard(mmi, "ack", 0).pressed

    mmi.run_for(phase)
    mmi.press("ack")
    mmi.run_for(held)
    mmi.press("ack", down=False)
    assert changes(mmi, pressed, SECOND) in (sent, sent[1:])


@pytest.mark.parametrize("phase", range(0, CYCLE, 40 * MS))
def test_a_short_release_is_sent_too(mmi, phase):
    mmi.press("ack")
    assert heard(mmi, "ack", SECOND + phase).pressed
    mmi.press("ack", down=False)
    mmi.run_for(MS)
    mmi.press("ack")
    assert changes(mmi, lambda: heard(mmi, "ack", 0).pressed, SECOND) == [True, False, True]


def test_quick_tapping_is_neither_read_as_holding_nor_played_out_afterwards(mmi):
    seen = []
    for _ in range(30):
        for down in True, False:
            mmi.press("ack", down=down)
            seen += changes(mmi, lambda: heard(mmi, "ack", 0).pressed, 50 * MS)
    assert sum(now and not then for then, now in pairwise(seen)) >= 7
    mmi.run_for(3 * CYCLE)
    assert changes(mmi, lambda: heard(mmi, "ack", 0).pressed, 2 * SECOND) == [False]


def test_a_second_station_with_the_same_role_raises_an_alarm(mmi):
    role = mmi.settings.cab.bus.role
    mmi.cabinet.bus_received(
        ENVELOPE.wrap(1, BusFrame(Kind.DATA, Role.ATP1, role, b"\x80\0").encode()), mmi.now
    )
    assert list(map(str, mmi.cabinet.alarms.values())) == [
        f"cab_bus: another station is {role} too"
    ]


def test_a_press_with_no_atp_is_not_kept_for_later(mmi):
    mmi.bus.pair.cut(str(mmi.settings.cab.bus.role))
    mmi.run_for(2 * SECOND)
    mmi.press("ack")
    mmi.run_for(100 * MS)
    mmi.press("ack", down=False)
    mmi.bus.pair.mend(str(mmi.settings.cab.bus.role))
    mmi.run_until(lambda: mmi.bus.player("atp1").heard)
    assert changes(mmi, lambda: heard(mmi, "ack", 0).pressed, SECOND) == [False]


def test_values_are_stale_from_the_loss_of_the_master_until_the_standby_speaks(mmi):
    assert changes(mmi, lambda: readings(mmi), 3 * SECOND) == [TOLD]
    mmi.bus.kill("atp1")
    assert changes(mmi, lambda: readings(mmi), 510 * MS) == [TOLD, STALE]
    assert logged(mmi, "no BP from atp1 for 500 ms; its data is stale")
    mmi.run_until(lambda: readings(mmi) == TOLD, 690 * MS)
    assert mmi.bus.peer == "atp2"
    assert not mmi.cabinet.alarms


def test_values_are_stale_at_once_when_the_adapter_is_lost(mmi):
    mmi.unplug("cab_bus")
    assert readings(mmi) == STALE
    mmi.replug("cab_bus")
    mmi.run_until(lambda: readings(mmi) == TOLD, 2 * SECOND)


def test_a_value_that_a_connected_peer_no_longer_repeats_goes_stale_alone(mmi):
    mmi.bus.player("atp1").station.offer(records.encode(PointState("once", "right")))
    mmi.run_until(lambda: len(readings(mmi)) == 3)
    mmi.run_for(FRESH - MS)
    assert readings(mmi) == [*TOLD, Reading(PointState("once", "right"))]
    mmi.run_for(2 * MS)
    assert readings(mmi) == [*TOLD, Reading(PointState("once"), stale=True)]
    assert mmi.bus.peer == "atp1"


def test_a_peer_that_invents_names_does_not_displace_the_known_ones(mmi):
    for number in range(MAX_HEARD + 100):
        mmi.bus.player("atp1").station.offer(records.encode(PointState(str(number), "left")))
        mmi.run_for(5 * MS)
    mmi.run_for(SECOND)
    assert len(readings(mmi)) == MAX_HEARD
    assert readings(mmi)[:2] == TOLD
    assert len(logged(mmi, "1024 names have been heard")) == 1
