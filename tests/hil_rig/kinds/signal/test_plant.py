import pytest

from gateway.times import MS, SECOND
from hil_rig.kinds.signal.plant import DeadLamp, LampWiring, SignalWiring
from hil_rig.plant.apparatus import Apparatus
from hil_rig.plant.faults import Bounce, Welded
from hil_rig.plant.relays import Contact, RelayWiring

WIRING = SignalWiring(
    (
        LampWiring("red", "red"),
        LampWiring("yellow", "yellow", RelayWiring("yellow")),
        LampWiring("yellow2", "yellow2", RelayWiring("yellow2"), cuts_stop=False),
    ),
    dark=RelayWiring("dark"),
    dimmer=RelayWiring("night", (Contact("night"),)),
)


@pytest.mark.parametrize(
    ("coils", "lit"),
    [
        ([], {"red"}),
        (["yellow"], {"yellow"}),
        (["yellow2"], {"red", "yellow2"}),
        (["yellow2", "yellow"], {"yellow", "yellow2"}),
        (["yellow", "dark"], set()),
        (["dark"], set()),
    ],
)
def test_the_lamps_that_burn_are_the_lamps_that_prove(coils, lit):
    signal = Apparatus("S", WIRING)
    for coil in coils:
        signal.drive(coil, True, 0)
    signal.advance(SECOND)
    assert signal.model.lit == lit
    assert {name for name, on in signal.contacts.items() if on} == lit


@pytest.mark.usefixtures("filmed")
def test_a_dead_lamp_leaves_the_signal_dark_until_its_relay_drops():
    signal = Apparatus("S", WIRING)
    signal.inject(DeadLamp("yellow"), 0)
    signal.drive("yellow", True, 0)
    signal.advance(SECOND)
    assert not any(signal.contacts.values())
    signal.drive("yellow", False, SECOND)
    signal.advance(2 * SECOND)
    assert list(signal.model.pictures) == [(0, {"red"}), (40 * MS, set()), (1030 * MS, {"red"})]


def test_a_welded_relay_keeps_its_lamp_lit():
    signal = Apparatus("S", WIRING)
    signal.inject(Welded("yellow"), 0)
    signal.drive("yellow", True, 0)
    signal.drive("yellow", False, SECOND)
    signal.advance(2 * SECOND)
    assert signal.model.lit == {"yellow"}


def test_the_dimmer_proves_and_puts_no_lamp_out():
    signal = Apparatus("S", WIRING)
    signal.drive("night", True, 0)
    signal.advance(SECOND)
    assert signal.model.relays[signal.model.wiring.dimmer.coil].up
    assert signal.contacts == {"night": True, "red": True, "yellow": False, "yellow2": False}


def test_a_worn_contact_chatters_and_ends_made():
    signal = Apparatus("S", WIRING)
    edges = signal.inject(Bounce("red"), 0) + signal.advance(SECOND)
    assert [edge.on for edge in edges] == [False, True] * 20
    assert edges[-1].time == 200 * MS


def test_a_forced_contact_ignores_the_plant_until_it_is_freed():
    signal = Apparatus("S", WIRING)
    assert not signal.force("red", True, 0) + signal.inject(DeadLamp("red"), 0)
    assert not signal.advance(SECOND)
    assert [(edge.name, edge.on) for edge in signal.force("red", None, SECOND)] == [("red", False)]
