import asyncio
import json
import socket
from contextlib import ExitStack, closing

import pytest

from gateway.daemon.errors import StartError
from gateway.daemon.local.json_socket import LocalSocket


class Echo:
    def __init__(self, path, stack):
        self.path, self.stack = path, stack
        self.loop = stack.enter_context(closing(asyncio.new_event_loop()))
        self.server = self.serve()

    def serve(self):
        server = LocalSocket(self.path, self.loop, lambda: [{"hello": 1}], lambda asked, _: asked)
        return self.stack.enter_context(closing(server))

    def client(self):
        client = self.stack.enter_context(socket.socket(socket.AF_UNIX))
        client.connect(str(self.path))
        self.turn(3)
        return client

    def turn(self, times=30):
        for _ in range(times):
            self.loop.run_until_complete(asyncio.sleep(0))

    def ask(self, data):
        client = self.client()
        client.sendall(data)
        client.shutdown(socket.SHUT_WR)
        self.turn()
        return [json.loads(line) for line in client.recv(65536).splitlines()][1:]


@pytest.fixture
def echo(tmp_path):
    with ExitStack() as stack:
        yield Echo(tmp_path / "s", stack)


def test_each_line_gets_one_reply_in_order(echo):
    replies = echo.ask(
        b'\xef\xbb\xbf{"a": 1}\r\n\nnonsense\n[]\n\xff\n' + b"[" * 2000 + b'\n{"b": 2}'
    )
    assert (replies[0], replies[-1]) == ({"a": 1}, {"b": 2})
    assert [list(reply) for reply in replies[1:-1]] == [["error"]] * 4
    assert echo.path.stat().st_mode & 0o777 == 0o660


@pytest.mark.parametrize("line", [b"x" * 2560, b"{}".ljust(2049) + b"\n"])
def test_a_line_over_the_limit_is_refused(echo, line):
    replies = echo.ask(b"{}".ljust(2048) + b"\n" + line)
    assert replies == [{}, {"error": "a line is longer than 2048 bytes"}]


def test_a_line_may_come_in_pieces(echo):
    client = echo.client()
    for piece in b'{"a"', b': 1}\n{"b', b'": 2}\n':
        client.sendall(piece)
        echo.turn()
    assert client.recv(99).splitlines()[1:] == [b'{"a": 1}', b'{"b": 2}']


def test_a_flood_of_lines_gets_one_reply_for_each_pass_of_the_loop(echo):
    client = echo.client()
    client.sendall(b"y\n" * 5000)
    for _ in range(10):
        echo.loop.call_soon(echo.loop.stop)
        echo.loop.run_forever()
    assert 0 < client.recv(1 << 20).count(b"error") <= 10


def test_the_17th_client_is_told_why(echo):
    clients = [echo.client() for _ in range(17)]
    assert [b"hello" in client.recv(99) for client in clients] == [True] * 16 + [False]


def test_a_client_that_does_not_read_is_hung_up_on(echo):
    client = echo.client()
    for _ in range(3000):
        echo.server.broadcast({"text": "x" * 1000})
    assert len(client.makefile("rb").read()) < 2_000_000


def test_a_live_socket_is_not_taken_but_an_abandoned_one_is(echo):
    with pytest.raises(StartError, match="Address already in use"):
        echo.serve()
    echo.path.unlink()
    with socket.socket(socket.AF_UNIX) as dead:
        dead.bind(str(echo.path))
    echo.serve()
    assert echo.ask(b"{}\n") == [{}]
