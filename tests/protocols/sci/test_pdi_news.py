"""What the PDI tells its link: which telegrams may wait, and when the link must end."""

import pytest

from gateway.protocols.link import News
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.codec import Telegram, encode
from gateway.protocols.sci.dialects import DIALECTS
from gateway.protocols.sci.pdi import DropLink, Outgoing, Pdi
from gateway.protocols.sci.pdi_table import State, Trigger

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
    pdi._fire(Trigger.NOT_READY, "no supply")
    pdi._fire(Trigger.READY)
    assert news(pdi) == [URGENT, ROUTINE]


def test_a_peer_that_skips_the_version_check_gets_the_whole_start_up():
    swapped = DIALECTS["swapped"]
    pdi = Pdi(m.Interface.P, "W1", "IXL", swapped, 1, b"\xab", status=lambda: [RIGHT])
    pdi.link_up()
    pdi.receive(encode(Telegram(m.Interface.P, "IXL", "W1", m.InitialisationRequest()), swapped), 0)
    assert (len(news(pdi)), pdi.established) == (3, True)


@pytest.mark.parametrize("version", [1, 2])
def test_with_no_telegram_for_not_available_any_version_check_ends_the_link(version):
    bl3 = DIALECTS["bl3"]
    pdi = Pdi(m.Interface.P, "W1", "IXL", bl3, 1, b"", status=lambda: [RIGHT])
    pdi._fire(Trigger.NOT_READY, "no supply")
    pdi.link_up()
    pdi.receive(encode(Telegram(m.Interface.P, "IXL", "W1", m.VersionCheck(version)), bl3), 0)
    assert ([type(each) for each in pdi.drain()], pdi.state) == ([DropLink], State.NOT_READY_NO_SCP)
