"""Faults that other stacks have had, by their number in the tracker of librasta (L),
rasta-protocol (R) or the Wireshark dissector (W)."""

import pytest

from gateway.protocols.rasta.pdu import U32, PduType, pack_message, unpack_messages
from gateway.protocols.rasta.settings import CheckCode, SafetyCode
from gateway.protocols.rasta.states import State
from tests.protocols.rasta.bench import Pair, Scripted, numbered, perfect, types


def initial_sns(end):
    return [pdu.sn for pdu in end.sent if pdu.type in (PduType.CONN_REQ, PduType.CONN_RESP)]


def reconnect(pair, dropper):
    dropper.link.drop("dropped by the test", dropper.clock(pair.ms))
    pair.run(600)


def test_l83_the_defer_queue_times_out_without_further_input():
    pair = Pair().connect()
    pair.lose_next(pair.client)
    pair.send(pair.client, b"lost", b"deferred")
    pair.run(105)
    assert pair.server.delivered == []
    pair.run(11)
    assert pair.server.delivered == [b"lost", b"deferred"]


def test_l46_every_pdu_of_a_datagram_and_every_message_of_a_pdu_is_delivered():
    server = Scripted().connect()
    packed = server.frame(PduType.DATA, pack_message(b"0") + pack_message(b"1"))
    server.feed(packed + server.frame(PduType.DATA, pack_message(b"2")))
    assert server.delivered == numbered(3)


def test_l11_a_heartbeat_releases_what_it_confirms():
    server = Scripted().connect(window=3)
    assert len(server.send(*numbered(3))) == 3
    server.say(PduType.HB)
    assert len(server.send(*numbered(4))) == 3


def test_l19_a_retransmission_holds_exactly_the_unconfirmed_messages():
    server = Scripted().connect()
    first, *_, last = server.send(*numbered(3))
    answer = server.say(PduType.RETR_REQ, cs=first.sn)
    assert types(answer) == ["RETR_RESP", "RETR_DATA", "RETR_DATA", "HB"]
    assert [unpack_messages(pdu.body) for pdu in answer] == [[], [b"1"], [b"2"], []]
    assert [pdu.sn - last.sn for pdu in answer] == [1, 2, 3, 4]


def test_l50_held_data_leaves_as_soon_as_there_is_room():
    server = Scripted().connect(window=3)
    first, _, _ = server.send(*numbered(5))
    assert [pdu.body for pdu in server.say(PduType.HB, cs=first.sn)] == [pack_message(b"3")]


@pytest.mark.parametrize("sn", [0, 4711, U32])
def test_l56_a_configured_initial_sn_reaches_the_wire(sn):
    pair = Pair(initial_sn=sn).connect()
    assert initial_sns(pair.client) == initial_sns(pair.server) == [sn]


def test_l82_each_end_draws_a_new_initial_sn_for_each_connection():
    pair = Pair().connect()
    for _ in range(3):
        reconnect(pair, pair.client)
    assert len({*initial_sns(pair.client), *initial_sns(pair.server)}) == 8


@pytest.mark.parametrize(
    ("version", "answer"),
    [
        (b"0303", "CONN_RESP"),
        (b"0310", "CONN_RESP"),
        (b"0400", "CONN_RESP"),
        (b"0301", "DISC_REQ"),
        (b"0299", "DISC_REQ"),
        (b"303\0", "DISC_REQ"),
        (b"\xb2\xb2\xb2\xb2", "DISC_REQ"),
    ],
)
def test_l36_versions_compare_as_four_digits(version, answer):
    assert types(Scripted().request(version)) == [answer]


@pytest.mark.parametrize("limit", [1 << 31, 1 << 32, 1 << 43])
def test_l61_clocks_pass_the_limits_of_machine_words(limit):
    pair = Pair(origins=(limit - 1000, limit - 2500)).connect()
    pair.run(5000)
    pair.send(pair.client, b"still here")
    pair.run(10)
    assert pair.server.delivered == [b"still here"]
    assert pair.server.causes == pair.client.causes == []


def test_l28_a_bearer_that_dies_is_used_again_when_it_returns():
    pair = Pair(bearers=2).connect()
    for alive in (0, 1):
        pair.line = lambda _, sent, alive=alive: [(5, sent.data)] * (sent.bearer == alive)
        pair.run(5000)
        pair.line = perfect
        pair.run(1000)
    assert pair.server.causes == pair.client.causes == []
    assert [text.split(":")[0] for text in pair.server.notices] == [
        "channel 1 is silent",
        "channel 1 is back",
        "channel 0 is silent",
        "channel 0 is back",
    ]


@pytest.mark.parametrize("dropper", ["client", "server"])
def test_l85_nothing_of_a_dropped_connection_spoils_the_next(dropper):
    pair = Pair().connect()
    pair.lose_next(pair.client)
    pair.send(pair.client, *numbered(50))
    pair.run(20)
    reconnect(pair, getattr(pair, dropper))
    pair.run(5000)
    pair.send(pair.client, b"new")
    pair.run(10)
    assert pair.server.delivered == [b"new"]
    assert len(pair.server.causes) == len(pair.client.causes) == 1


def test_r27_a_retransmission_is_supervised_by_the_echoed_timestamp():
    server = Scripted().connect()
    server.say(PduType.HB, sn=server.sn + 1)
    server.say(PduType.RETR_RESP)
    server.ms += 200
    server.say(PduType.RETR_DATA, pack_message(b"again"), cts=1000)
    server.say(PduType.HB, cts=1000)  # This would seem to step back from our own clock.
    assert server.delivered == [b"again"]
    assert server.state is State.UP


@pytest.mark.parametrize("check_code", CheckCode)
@pytest.mark.parametrize("safety_code", SafetyCode)
def test_w18_every_size_of_code_carries_messages(check_code, safety_code):
    pair = Pair(check_code=check_code, safety_code=safety_code).connect()
    messages = [bytes(size) for size in (1, 33, 97, 942)]
    pair.send(pair.client, *messages)
    pair.run(10)
    assert pair.server.delivered == messages
