from dataclasses import replace

import pytest

from gateway.elements.signal.design import Look
from gateway.times import MS, SECOND
from hil_rig.kinds.signal.plant import BurntMain, DeadLamp, FilamentWiring, LampWiring, SignalWiring
from hil_rig.kinds.signal.wiring import wiring_of
from hil_rig.plant.apparatus import Apparatus
from hil_rig.plant.faults import Bounce, Welded
from hil_rig.plant.relays import Contact, RelayWiring
from tests.sites import design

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


class Mast:
    """The plant of a shipped type, worked by hand."""

    def __init__(self, kind, **changes):
        self.signal = Apparatus("S", replace(wiring_of(design(kind)), **changes), bounce=0)
        self.model, self.now = self.signal.model, 0

    def hold(self, coils, time=SECOND):
        for coil in self.signal.coils:
            self.signal.drive(coil, coil in coils.split(), self.now)
        self.now += time
        self.signal.advance(self.now)
        return self.model.lit

    def made(self):
        return {name for name, on in self.signal.contacts.items() if on}

    def flash(self, lit, dark, time=500 * MS):
        for coils in lit, dark, lit, dark:
            self.hold(coils, time)
        return self.model.sight.look


def test_a_pivot_lamp_burns_in_both_aspects():
    mast = Mast("shunt")
    assert [mast.hold(""), mast.hold("white")] == [{"pivot", "red"}, {"pivot", "white"}]


def test_the_repeater_holds_red_out_between_flashes_and_only_after_a_lamp_that_flashes():
    mast = Mast("de-ks")
    assert mast.hold("green", 40 * MS) == {"green"}
    assert [mast.hold("", 629 * MS), mast.hold("", MS)] == [set(), {"red"}]
    assert [mast.hold("yellow"), mast.hold("", 30 * MS)] == [{"yellow"}, {"red"}]


def test_a_lamp_flashes_only_while_it_keeps_the_rhythm():
    mast, green = Mast("de-ks"), frozenset({"green"})
    mast.hold("green", 700 * MS)
    assert mast.model.sight.undecided == green
    assert mast.flash("", "green") == Look(green, green)
    mast.hold("green", 300 * MS)
    assert (mast.model.sight.look, mast.model.sight.undecided) == (Look(green), set())
    assert not mast.flash("", "green", 200 * MS).flashing
    assert not Mast("de-ks", stop_delay=0).flash("green", "").flashing


def test_the_flasher_cuts_the_yellows_and_the_shared_relay_follows():
    mast = Mast("uk-four-aspect")
    assert mast.flash("yellow", "yellow flasher").flashing == {"yellow"}
    assert (mast.model.lit, mast.made()) == (set(), {"yellow_relay"})
    assert (mast.hold("green flasher"), mast.made()) == ({"green"}, {"green_relay", "ECR"})


def test_the_shared_relay_is_slow_to_drop_for_one_dead_lamp_of_two():
    mast = Mast("uk-four-aspect")
    mast.hold("yellow yellow2")
    mast.signal.inject(DeadLamp("yellow2"), mast.now)
    assert (mast.hold("yellow yellow2", 99 * MS), "ECR" in mast.made()) == ({"yellow"}, True)
    assert (mast.hold("yellow yellow2", MS), "ECR" in mast.made()) == ({"yellow"}, False)


def test_a_lamp_on_its_reserve_filament_burns_and_proves():
    mast = Mast("kr-home")
    assert mast.made() == {"red", "red_main"}
    mast.signal.inject(BurntMain("red"), 0)
    assert (mast.hold(""), mast.made()) == ({"red"}, {"red"})


def test_a_shared_filament_contact_opens_only_for_a_lamp_that_is_fed():
    shared = FilamentWiring(Contact("main"), frozenset({"red", "green"}))
    mast = Mast("kr-home", filaments=(shared,))
    mast.signal.inject(BurntMain("green"), 0)
    assert [mast.hold(x) and "main" in mast.made() for x in ("", "green")] == [True, False]


def test_an_indication_is_cut_by_the_dark_relay_and_not_by_the_isolator():
    mast = Mast("kr-home", dark=RelayWiring("dark"), isolator=RelayWiring("ISR"))
    assert mast.hold("call_on green") == {"red", "call_on"}
    assert mast.model.indications == {"call_on"}
    assert not mast.hold("call_on dark")
