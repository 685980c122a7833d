"""What the PDI tells its link about each telegram, so that a slow link knows what may wait."""

import pytest

from gateway.protocols.link import News
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.codec import Telegram, encode
from gateway.protocols.sci.dialects import DIALECTS
from gateway.protocols.sci.pdi import Outgoing, Pdi

ROUTINE, URGENT = News("W1"), News("W1", True)
RIGHT = m.PointPosition(m.Position.RIGHT)


@pytest.fixture
def pdi():
    pdi = Pdi(m.Interface.P, "W1", "IXL", DIALECTS["bl4"], 1, b"", status=lambda: [RIGHT])
    pdi.link_up()
    return pdi


def news(pdi, *messages):
    for each in messages:
        pdi.receive(encode(Telegram(m.Interface.P, "IXL", "W1", each), DIALECTS["bl4"]), 0)
    return [each.news for each in pdi.drain() if isinstance(each, Outgoing)]


def test_the_start_up_can_wait_and_a_change_cannot(pdi):
    start_up = news(pdi, m.VersionCheck(1), m.InitialisationRequest())
    assert start_up == [ROUTINE, ROUTINE, ROUTINE, News("W1", completes=True)]
    pdi.report(RIGHT)
    assert news(pdi) == [News("W1", True, ("W1", m.PointPosition), True)]


def test_the_end_of_a_connection_cannot_wait_and_the_offer_of_a_new_one_can(pdi):
    assert news(pdi, m.VersionCheck(2), m.VersionCheck(1)) == [ROUTINE, URGENT]
    news(pdi, m.VersionCheck(1))
    pdi.withdraw("no supply")
    pdi.restore()
    assert news(pdi) == [URGENT, ROUTINE]
