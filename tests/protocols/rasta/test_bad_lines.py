"""Lines that lose, repeat, reorder and damage, and peers that talk nonsense."""

import random
from collections import Counter

import pytest

from gateway.protocols.link import Delivered, Down, Up
from gateway.protocols.rasta.pdu import U32, Pdu, PduType, pack_message
from gateway.protocols.rasta.redundancy import Redundancy
from gateway.protocols.rasta.settings import CheckCode, SafetyCode
from gateway.protocols.rasta.states import State
from tests.protocols.rasta.bench import Pair, Scripted, numbered, perfect


def damaged(data, rng):
    at = rng.randrange(len(data))
    return data[:at] + bytes([data[at] ^ 1 << rng.randrange(8)]) + data[at + 1 :]


def bad_line(rng, rate):
    def line(sender, transmit):
        copies = rng.choices((0, 1, 2), (rate, 1, rate))[0]
        return [
            (
                rng.randrange(200) if rng.random() < rate else 5,
                damaged(transmit.data, rng) if rng.random() < rate else transmit.data,
            )
            for _ in range(copies)
        ]

    return line


def by_connection(end):
    connections = []
    for event in end.events:
        if isinstance(event, Up):
            connections.append([])
        elif isinstance(event, Delivered):
            connections[-1].append(event.message)
    return connections


def test_each_message_arrives_once_and_in_order_or_the_link_drops():
    totals = Counter()
    for seed in range(40):
        rng = random.Random(seed)
        pair = Pair(
            bearers=rng.choice((1, 2)),
            origins=(U32 - rng.randrange(4000), U32 - rng.randrange(4000)),
            seed=seed,
            initial_sn=U32 - rng.randrange(50) if seed % 2 else None,
            check_code=rng.choice(list(CheckCode)),
            n_defer_queue_size=rng.choice((4, 10)),
        ).connect()
        pair.line = bad_line(rng, rng.choice((0.01, 0.03, 0.1)))
        sent = {end: {} for end in pair.ends}
        for _ in range(120):
            end = rng.choice(pair.ends)
            if end.up:
                number = len(end.said(Up))
                messages = sent[end].setdefault(number, [])
                for _ in range(rng.choice((1, 1, 1, 2, 5))):
                    messages.append(b"%d %d" % (number, len(messages)))
                    pair.send(end, messages[-1])
            pair.run(rng.randrange(120))
        pair.line = perfect
        pair.run(8000)
        for end, peer in (pair.ends, pair.ends[::-1]):
            assert end.up, seed
            heard = {int(got[0].split()[0]): got for got in by_connection(peer) if got}
            assert sum(map(len, heard.values())) == len(peer.delivered), seed
            for number, messages in sent[end].items():
                got = heard.pop(number, [])
                dropped = number <= len(end.said(Down))
                assert got == (messages[: len(got)] if dropped else messages), seed
            assert not heard, seed
            totals.update(end.link.counters() | {"drops": len(end.causes)})
    assert totals["messages_delivered"] > 0.7 * totals["messages_sent"] > 4000
    assert totals["retransmissions_served"] > 100
    assert min(totals["drops"], totals["safety_code_errors"], totals["check_code_errors"]) > 0


@pytest.mark.parametrize("bad", [0, 1])
@pytest.mark.parametrize("fault", ["cut", "garbled"])
def test_losing_one_of_two_bearers_loses_nothing(bad, fault):
    def line(sender, transmit):
        if transmit.bearer != bad:
            return perfect(sender, transmit)
        return [] if fault == "cut" else [(1, transmit.data[:-8] + bytes(8))]

    pair = Pair(bearers=2).connect()
    for number, message in enumerate(numbered(100)):
        pair.line = line if number > 20 else perfect
        for end in pair.ends:
            pair.send(end, message)
        pair.run(50)
    for end in pair.ends:
        assert end.delivered == numbered(100)
        assert end.link.counters()["retransmissions_requested"] == 0
        assert end.link.counters()[f"channel_{bad}_missed"] > 70
        assert end.link.counters()[f"channel_{1 - bad}_missed"] == 0


def test_the_redundancy_layer_orders_and_skips_across_the_wrap():
    layer = Redundancy(t_seq=100, n_defer_queue_size=2)
    layer.seq_rx = layer.seq_tx = U32 - 1
    assert [layer.next_seq() for _ in range(3)] == [U32 - 1, U32, 0]
    assert [layer.wants(seq) for seq in (U32 - 2, 18, 19)] == [False, True, False]
    assert layer.take(1, "d", now=10) == []
    assert not layer.wants(1)
    assert layer.take(U32, "b", now=20) == []
    assert not layer.wants(2)
    assert layer.take(U32 - 1, "a", now=30) == ["a", "b"]
    assert layer.wake == 111
    assert layer.skip_gap() == (1, ["d"])
    assert layer.wake is None


@pytest.mark.parametrize("check_code", CheckCode)
@pytest.mark.parametrize("safety_code", SafetyCode)
def test_arbitrary_bytes_leave_the_connection_as_it_was(check_code, safety_code):
    rng = random.Random(1)
    server = Scripted(check_code=check_code, safety_code=safety_code).connect()
    for size in [*range(100), 65_507]:
        framed = (size + 8).to_bytes(4, "little") + server.seq.to_bytes(4, "little")
        for junk in (rng.randbytes(size), bytes(size), framed + rng.randbytes(size)):
            assert server.feed(junk) == []
    server.data(b"real")
    assert server.delivered == [b"real"]
    assert len(server.notices) <= 4


@pytest.mark.parametrize("role", ["client", "server"])
def test_well_coded_nonsense_never_raises_or_spins(role):
    rng = random.Random(2)
    states = set()

    def near(number):
        return (number + rng.choice((0,) * 12 + (1, -1, 5, 2000, 1 << 31))) & U32

    def line(sender, transmit):
        states.add(victim.state)
        if sender is victim or rng.random() < 0.7:
            return perfect(sender, transmit)
        seq, pdu = sender.codec.decode(transmit.data)
        kind = rng.choice([pdu.type] * 8 + list(PduType))
        connect = rng.choice((b"0303", b"\xff\n\0a")) + bytes([rng.choice((0, 1, 20))]) + bytes(9)
        bodies = {"CONN": connect, "DISC": rng.randbytes(4), "DATA": pack_message(b"x")}
        body = next((body for name, body in bodies.items() if name in kind.name), b"")
        forged = Pdu(kind, pdu.receiver, pdu.sender, *map(near, pdu[3:7]), body)
        return [(5, sender.codec.encode(near(seq), forged))]

    pair = Pair()
    victim = getattr(pair, role)
    pair.line = line
    for _ in range(3000):
        pair.send(rng.choice(pair.ends), b"message")
        pair.run(rng.randrange(300))
    assert states >= {State.UP, State.RETR_REQ, State.RETR_RUN}
    changes = [type(event) for event in victim.events if isinstance(event, Up | Down)]
    assert len(changes) > 50
    assert changes == ([Up, Down] * len(changes))[: len(changes)]
    assert all(text.isprintable() for text in victim.notices + victim.causes)
    pair.line = perfect
    pair.run(10_000)
    assert victim.up


@pytest.mark.parametrize("bearers", [1, 2])
def test_a_pdu_damaged_on_every_bearer_is_asked_for_without_waiting_for_t_seq(bearers):
    def line(sender, transmit):
        seq, _ = sender.codec.decode(transmit.data)
        spoilt = sender is pair.client and seq == 2
        return [(5, transmit.data[:-8] + bytes(8) if spoilt else transmit.data)]

    pair = Pair(bearers=bearers).connect()
    pair.line = line
    pair.send(pair.client, *numbered(18))
    pair.run(50)
    assert pair.server.delivered == numbered(18)
    assert pair.server.link.counters()["retransmissions_requested"] == 1
