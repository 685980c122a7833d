"""The fields of a report that no throw or train shows up, and answers that must come only once."""

from dataclasses import replace

import pytest

from gateway.elements.generic_io.design import GenericIoDesign
from gateway.elements.generic_io.sci import SciIo
from gateway.elements.point.sci import SciPoint
from gateway.elements.signal.sci import SciSignal
from gateway.elements.track.design import SectionDesign, TrainDetectionDesign
from gateway.elements.track.sci import SciTds
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.dialects import DIALECTS
from gateway.times import MS
from tests.carriers import framed
from tests.elements.by_hand import ByHand
from tests.elements.point.table import LENIENT, MJ81
from tests.elements.signal.mast import FULL
from tests.links import reports
from tests.sites import train_detection


def point(kind=MJ81, made="WR_N pNKR fNKR", dialect="bl4"):
    sci = SciPoint(kind, DIALECTS[dialect])
    ByHand(sci.element, made)
    return sci


@pytest.mark.parametrize(
    ("made", "side"), [("WR_N pNKR", m.Degraded.RIGHT), ("WR_R pRKR", m.Degraded.LEFT)]
)
def test_a_degraded_position_names_its_side(made, side):
    assert point(LENIENT, made).status()[0] == m.PointPosition(m.Position.NO_END, side)


@pytest.mark.parametrize(("dialect", "answers"), [("bl4", []), ("bl3", [m.MovementFailed()])])
def test_a_point_that_says_it_is_unable_does_not_say_that_it_failed(dialect, answers):
    sci = point(replace(MJ81, report_ability=True), "WR_N pNKR fNKR WLR", dialect)
    sci.obey(m.MovePoint(m.Position.LEFT), 0)
    assert sci.answers() == answers


def test_the_present_position_is_repeated_once():
    sci = point(dialect="bl3")
    sci.obey(m.MovePoint(m.Position.RIGHT), 0)
    assert (sci.answers(), sci.answers()) == ([sci.status()[0]], [])


@pytest.mark.parametrize(("level", "coils"), [(m.Level.DAY, ""), (m.Level.NIGHT, "night")])
def test_each_luminosity_works_its_own_relay(level, coils):
    sci = SciSignal(FULL)
    hand = ByHand(sci.element, "red")
    sci.obey(m.SetLuminosity(level), 0)
    assert hand.coils == coils


def test_generic_io_with_no_adjacent_system_reports_under_its_own_name():
    assert SciIo(GenericIoDesign((), ())).status() == (m.OutputStates(()), m.InputStates(()))


def test_a_supply_that_is_not_monitored_is_not_reported_as_failed():
    sci = SciTds(TrainDetectionDesign((SectionDesign("T", "front"),)))
    ByHand(sci.element, "front")
    assert sci.status() == (m.OfPart("T", m.OccupancyStatus(m.Occupancy.VACANT)),)


def test_a_command_to_a_section_finds_its_element(connected):
    bench = connected(links={"ixl": framed()}, D=train_detection({"T": "relay"}))
    bench.command("T", m.Cancel())
    bench.run_until(lambda: reports(bench, "T", m.CommandRejected), 5 * MS)
