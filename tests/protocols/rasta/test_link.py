"""Set-up, supervision, flow control and what the maintainer is told."""

import pytest

from gateway.protocols.link import Up
from gateway.protocols.rasta.connection import MAX_WAITING
from gateway.protocols.rasta.pdu import PduType, pack_disconnect, pack_message, unpack_disconnect
from gateway.protocols.rasta.states import State
from gateway.times import MS
from tests.protocols.rasta.bench import Pair, Scripted, numbered, perfect, types


def reason_of(pdus):
    assert types(pdus) == ["DISC_REQ"]
    return unpack_disconnect(pdus[0].body)[1]


def test_a_cut_line_times_out_and_the_link_returns_when_it_is_mended():
    pair = Pair().connect()
    pair.line = lambda *_: []
    pair.run(1800)
    for end in pair.ends:
        assert end.causes == ["timeout: the peer fell silent or stopped hearing us (t_max 1.8 s)"]
    pair.run(600_000)
    assert pair.client.notices == [
        "no connection: timeout: the peer did not answer our connection request (t_max 1.8 s)"
    ]
    pair.line = perfect
    pair.run(2400)
    assert pair.client.up
    assert pair.server.up


def test_stop_tells_the_peer_and_is_final():
    pair = Pair().connect()
    pair.client.link.stop(pair.client.clock(pair.ms), detail=7)
    pair.run(10_000)
    assert pair.server.causes == ["the peer disconnected: closed on request (reason 0, detail 7)"]
    assert pair.client.causes == ["the link was stopped"]
    assert pair.client.link.wake is None


def test_an_unknown_reason_is_reported():
    server = Scripted().connect()
    assert server.say(PduType.DISC_REQ, pack_disconnect(0, 99)) == []
    assert server.causes == ["the peer disconnected: no known cause (reason 99)"]


def test_both_ends_name_a_refused_version_once():
    pair = Pair(server={"min_version": "0400"})
    pair.run(20_000)
    assert pair.server.notices == [
        "no connection: we refused the peer's version '0303': min_version is 0400"
    ]
    assert "protocol version refused (reason 6)" in pair.client.notices[0]
    assert len(pair.client.notices) == 2  # The other is the timeout that follows.


@pytest.mark.parametrize(
    ("server", "words", "counter"),
    [
        ({"md4_words": (1, 2, 3, 4)}, "other md4_words", "safety_code_errors"),
        ({"remote_id": 0x5F}, "from id 0x60 to id 0x61: remote_id is 0x5f", "address_errors"),
    ],
)
def test_a_mismatch_is_named_once_and_counted_each_time(server, words, counter):
    pair = Pair(server=server)
    pair.run(20_000)
    [notice] = pair.server.notices
    assert words in notice
    assert pair.server.link.counters()[counter] == 9
    assert not pair.server.up


def test_a_stray_pdu_cannot_deafen_a_waiting_server():
    server = Scripted()
    server.say(PduType.HB)
    assert types(server.request()) == ["CONN_RESP"]


def test_a_command_that_comes_after_the_deadline_is_not_delivered_even_before_the_tick():
    server = Scripted().connect()
    server.ms += 900
    server.send(b"status")
    late = server.frame(PduType.DATA, pack_message(b"throw"))
    server.ms += 901
    assert reason_of(server.feed(late)) == 4
    assert server.delivered == []


@pytest.mark.parametrize(
    ("fields", "counter"),
    [
        ({"sn": 501}, "sn_range_errors"),
        ({"sn": 703}, "sn_range_errors"),
        ({"cs": 99}, "cs_errors"),
        ({"cs": 101}, "cs_errors"),
        ({"ts": 999}, "ts_errors"),
        ({"ts": 2800}, "ts_errors"),
        ({"sender": 0x62}, "address_errors"),
        ({"receiver": 0x62}, "address_errors"),
    ],
)
def test_a_pdu_that_fails_a_check_is_discarded_in_silence(fields, counter):
    server = Scripted(initial_sn=100).connect()
    assert server.data(b"throw", **fields) == []
    assert server.delivered == []
    assert server.state is State.UP
    assert server.link.counters()[counter] == 1


@pytest.mark.parametrize(
    ("kind", "body", "fields", "reason"),
    [
        (PduType.DATA, pack_message(b"throw"), {"cts": 999}, 8),
        (PduType.DATA, pack_message(b"throw"), {"cts": 1500}, 4),
        (PduType.RETR_DATA, pack_message(b"throw"), {}, 2),
        (PduType.RETR_RESP, b"", {}, 2),
        (PduType.RETR_REQ, b"", {}, 7),
    ],
)
def test_a_breach_of_protocol_disconnects_with_its_reason(kind, body, fields, reason):
    server = Scripted().connect()
    assert reason_of(server.say(kind, body, **fields)) == reason
    assert server.delivered == []
    assert len(server.causes) == 1


def test_the_third_pdu_must_be_a_heartbeat_in_sequence():
    server = Scripted()
    server.request()
    assert reason_of(server.data(b"throw")) == 2
    server.request()
    assert reason_of(server.say(PduType.HB, sn=server.sn + 1)) == 3
    assert server.said(Up) == server.delivered == []


def test_a_replayed_retransmission_does_not_deliver_twice():
    server = Scripted().connect()
    for _ in range(2):
        assert types(server.say(PduType.HB, sn=520)) == ["RETR_REQ"]
        server.say(PduType.RETR_RESP, sn=510)
        server.say(PduType.RETR_DATA, pack_message(b"throw"), sn=511)
    assert server.delivered == [b"throw"]


def test_a_reply_to_an_old_connection_never_enters_a_new_one():
    server = Scripted(initial_sn=100).connect()
    old = server.frame(PduType.DATA, pack_message(b"ask"))
    old += server.frame(PduType.DISC_REQ, pack_disconnect(0, 0))
    server.seq = 0
    request = server.frame(PduType.CONN_REQ, b"0303\x14" + bytes(9))
    confirmation = server.frame(PduType.HB)
    server.feed(old + request + confirmation)
    assert server.delivered == [b"ask"]
    assert server.send(b"reply while reading that batch") == []
    server.link.receive(0, confirmation, server.clock(server.ms))
    assert server.state is State.UP
    assert server.send(b"reply before draining Up") == []
    assert types(server.send(b"new")) == ["DATA"]


def test_a_full_queue_takes_the_link_down_with_a_disconnect_that_the_peer_accepts():
    pair = Pair().connect()
    pair.send(pair.server, *numbered(MAX_WAITING + 20))
    assert pair.server.up
    pair.send(pair.server, b"one too many")
    pair.run(10)
    assert pair.server.causes == ["the peer takes messages too slowly: 4096 were waiting"]
    assert "the peer disconnected" in pair.client.causes[0]
    pair.run(2000)
    assert pair.client.up
    assert pair.client.delivered == numbered(20)


def test_long_bursts_from_both_ends_at_once_all_arrive():
    pair = Pair(t_max=4000 * MS).connect()  # The last message must not be too old to send.
    for end in pair.ends:
        pair.send(end, *numbered(3000))
    pair.run(5000)
    for end in pair.ends:
        assert end.causes == []
        assert end.delivered == numbered(3000)


def test_a_gap_found_while_the_window_is_full_is_still_asked_for():
    server = Scripted().connect(window=3)
    server.send(*numbered(10))
    assert types(server.say(PduType.HB, sn=server.sn + 1)) == ["RETR_REQ"]


def test_a_peer_that_never_confirms_gets_one_heartbeat_past_its_window_and_no_more():
    server = Scripted(initial_sn=100).connect(window=3)
    server.send(*numbered(10))
    answers = [pdu for message in numbered(100) for pdu in server.data(message, cs=100)]
    assert types(answers) == ["HB"]
    assert server.delivered == numbered(100)


@pytest.mark.parametrize("size", [0, 955])
def test_a_message_that_some_peers_cannot_take_is_refused(size):
    with pytest.raises(ValueError, match="1 to 954 bytes"):
        Scripted().connect().send(bytes(size))


def test_drift_and_round_trips_are_measured():
    pair = Pair(bearers=2)
    pair.line = lambda _, transmit: [(5 + 7 * transmit.bearer, transmit.data)]
    pair.run(1000)
    counters = pair.server.link.counters()
    assert counters["pdus_received"] == 5
    assert counters["channel_1_drift_ms"] == 5 * 7
    assert counters["channel_1_drift_ms_squared"] == 5 * 49
    assert counters["channel_0_drift_ms"] == counters["channel_1_missed"] == 0
    assert counters["t_rtd_0_to_150_ms"] == 4


def test_a_window_with_losses_is_reported_and_clean_ones_are_not():
    pair = Pair(n_diag_window=10, n_diagnose=10, t_seq=50 * MS).connect()
    pair.lose_next(pair.client)
    pair.send(pair.client, b"lost", b"shows the gap")
    pair.run(30_000)
    bearer, window = pair.server.notices
    assert bearer == "channel 0 missed 1 of 10 PDUs"
    assert window.startswith("over the last 10 PDUs accepted: sn_errors 1, t_rtd_")


def test_a_message_that_has_waited_longer_than_t_max_takes_the_link_down_and_is_never_sent():
    server = Scripted().connect(window=3)
    server.send(*numbered(100))
    for _ in range(6):  # A live peer that confirms only with its own heartbeats.
        server.ms += 300
        assert types(server.say(PduType.HB)) == ["DATA"] * 3
    server.ms += 1
    assert server.link.wake == server.clock(server.ms)
    assert reason_of(server.say(PduType.HB)) == 4
    assert server.causes == [
        "timeout: the peer takes messages too slowly: one waited longer than t_max (1.8 s)"
    ]


def test_a_message_that_a_live_peer_never_confirms_takes_the_link_down():
    server = Scripted().connect()
    (data,) = server.send(b"occupied")
    for _ in range(12):
        server.ms += 300
        server.link.tick(server.clock(server.ms))
        server.answers()
        server.say(PduType.HB, cs=data.sn - 1)
    assert server.up
    assert server.link.wake == server.clock(server.ms + 1)
    server.link.tick(server.link.wake)
    assert reason_of(server.answers()) == 4
    assert server.causes == ["timeout: a message was not confirmed in 3.6 s"]


def test_a_message_that_comes_late_is_delivered_only_by_its_retransmission():
    server = Scripted().connect()
    missing = server.sn
    assert types(server.say(PduType.HB, sn=missing + 1)) == ["RETR_REQ"]
    server.data(b"throw", sn=missing)
    server.say(PduType.RETR_RESP)
    server.say(PduType.RETR_DATA, pack_message(b"throw"))
    assert server.delivered == [b"throw"]


def test_a_connection_request_within_a_connection_ends_it():
    server = Scripted().connect()
    assert reason_of(server.say(PduType.CONN_REQ, b"0303\x14" + bytes(9))) == 2
    assert not server.up


def test_a_peer_that_keeps_the_window_shut_and_skips_numbers_leaves_one_request_waiting():
    server = Scripted(t_max=3000 * MS).connect()  # so that its messages may wait for these 5 s
    confirmed = server.send(*numbered(20))[0].sn - 1
    for _ in range(50):
        server.ms += 100
        server.sn += 1
        if answers := server.say(PduType.RETR_REQ, cs=confirmed):
            confirmed = answers[0].sn - 1
        server.say(PduType.RETR_RESP, cs=confirmed)
        server.say(PduType.HB, cs=confirmed)
    assert server.up
    before = len(server.sent)
    for _ in range(5):
        server.say(PduType.HB)
    assert types(server.sent[before:]).count("RETR_REQ") == 1
