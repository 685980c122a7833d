import pytest

from gateway.protocols.link import Close, Delivered, Down, Transmit, Up
from gateway.protocols.rasta.settings import RastaSettings
from gateway.protocols.rasta.stream import RastaStreams, pdu_watches
from gateway.times import MS

SERVER, CLIENT = RastaSettings(2, 1), RastaSettings(1, 2)


def opened(settings):
    link = RastaStreams(settings, 1, lambda: 7)
    link.start(0)
    assert (link.drain(), link.wake) == ([], None)
    link.opened(0, 0)
    return link


def written(link):
    return b"".join(each.data for each in link.drain() if isinstance(each, Transmit))


def connect(client, server, now=0):
    for sender, receiver in (client, server), (server, client), (client, server):
        receiver.receive(0, written(sender), now)
    assert Up() in server.drain()
    return client, server


@pytest.mark.parametrize("size", [1, 100, 100_000])
def test_pdus_are_cut_from_the_stream_by_their_length(size):
    client, server = connect(opened(CLIENT), opened(SERVER))
    messages = [b"x" * n for n in range(1, 19)]
    for message in messages:
        client.send(message, 0)
    stream = written(client)
    for at in range(0, len(stream), size):
        server.receive(0, stream[at : at + size], 0)
    assert [each.message for each in server.drain() if isinstance(each, Delivered)] == messages


@pytest.mark.parametrize("length", [b"\0\0", b"\x23\0", b"\xff\xff"])
def test_an_impossible_length_closes_the_stream(length):
    _, server = connect(opened(CLIENT), opened(SERVER))
    server.receive(0, length, 0)
    _, close, down = server.drain()
    assert (close, "cannot have" in down.cause) == (Close(0), True)


def test_a_new_connection_may_come_on_the_old_stream():
    client, server = connect(opened(CLIENT), opened(SERVER))
    client.drop("for the test", 0)
    server.receive(0, written(client), 0)
    assert [type(each) for each in server.drain()] == [Down]
    client.tick(500 * MS)
    connect(client, server, 500 * MS)


def test_a_stream_that_brings_no_pdu_is_closed():
    server = opened(SERVER)
    assert server.wake == 4100 * MS
    server.tick(server.wake)
    assert (Close(0) in server.drain(), server.wake) == (True, None)


def test_only_a_whole_pdu_with_the_peers_ids_and_code_proves_a_caller():
    request, watch = written(opened(CLIENT)), pdu_watches(SERVER)()
    foreign = written(opened(RastaSettings(0, 2)))
    pieces = foreign, request[:-1] + b"?", request[:-1], request[-1:]
    assert list(map(watch, pieces)) == [False, False, False, True]
