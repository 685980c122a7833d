"""What an element does about all that its files leave unsaid."""

from gateway.elements.generic_io.behaviour import GenericIo
from gateway.elements.generic_io.design import GenericIoDesign
from gateway.elements.logic import Relay
from gateway.elements.pairing import InputDesign
from gateway.elements.point.behaviour import Point
from gateway.elements.point.design import (
    Detection,
    End,
    Machine,
    PointDesign,
    Side,
    TwoCoils,
)
from gateway.elements.point.detection import Indication
from gateway.elements.point.sci import SciPoint
from gateway.elements.signal.design import Aspect, Lamp, Luminosity, SignalDesign
from gateway.protocols.sci.dialects import DIALECTS
from gateway.protocols.sci.messages import PointPosition
from tests.elements.by_hand import ByHand
from tests.elements.point.table import Table
from tests.elements.signal.mast import Mast

POINT = PointDesign(
    TwoCoils("WR_N", "WR_R"),
    Detection("WR_N", "WR_R"),
    Relay("WLR", "WLR"),
    (Machine("machine", Detection("NKR", "RKR")),),
    Side.RIGHT,
)
RED, GREEN = Lamp("red", "red"), Lamp("green", "green", "green")
STOP = Aspect("stop", b"\x01", (RED,))
SIGNAL = SignalDesign((RED, GREEN), (STOP, Aspect("proceed", b"\x04", (GREEN,), STOP)))


def commanded():
    table = Table(Point(POINT), "WR_N NKR")
    table.move(End.REVERSE)
    return table


def test_a_relay_has_half_a_second_to_pick():
    table = commanded()
    assert (table.coils_after(499), table.coils_after(1)) == ("WLR", "")


def test_a_throw_has_twelve_seconds_and_needs_every_machine():
    table = commanded()
    table.set(WLR=1, WR_N=0, WR_R=1, NKR=0)
    assert (table.coils_after(11_999), table.coils_after(1)) == ("WLR WR_R", "")
    assert table.element.indication == Indication()


def test_a_throw_has_no_least_time():
    table = commanded()
    table.set(WLR=1)
    table.set(WR_N=0, WR_R=1, NKR=0)
    table.set(RKR=1)
    assert table.element.indication.end is End.REVERSE


def test_a_point_does_not_report_its_ability():
    assert [type(each) for each in SciPoint(POINT, DIALECTS["bl4"]).status()] == [PointPosition]


def test_a_signal_burns_by_day_and_is_never_dark_on_purpose():
    mast = Mast(SIGNAL)
    assert (mast.picture, mast.element.luminosity) == ("stop", Luminosity.DAY)
    mast.command("stop", dark=True)
    mast.set(red=0)
    assert mast.picture == "none"


def test_an_input_has_one_wire_and_no_delay():
    hand = ByHand(GenericIo(GenericIoDesign((), (InputDesign("key", ("key",)),))), "")
    for on in True, False:
        hand.set(key=on)
        assert hand.element.input_channels["key"].value is on


def test_a_lamp_has_half_a_second_to_prove():
    mast = Mast(SIGNAL)
    mast.wait(500)
    mast.command("proceed")
    assert (mast.coils_after(499), mast.coils_after(1)) == ("green", "")
