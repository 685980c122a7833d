"""A peer that takes less than it is sent, which TCP alone would bear with for ever."""

import asyncio
import socket
import time
from contextlib import closing, suppress

import pytest

from gateway.daemon.loop import new_loop
from gateway.daemon.network import connection
from gateway.daemon.network.turns import Turns
from gateway.times import MS


class Owner:
    cause = None

    def ready(self, connection):
        pass

    def ended(self, connection, cause):
        self.cause = cause


@pytest.mark.parametrize(("taken", "ends"), [(1000, True), (1 << 20, False)])
def test_bytes_that_have_grown_old_end_the_connection_and_are_never_delivered(
    monkeypatch, taken, ends
):
    monkeypatch.setattr(connection, "DEAD_CABLE", 400 * MS)
    monkeypatch.setattr(connection, "UNSENT_CHECK", 50 * MS)
    owner = Owner()
    with socket.create_server(("127.0.0.1", 0)) as server, socket.socket() as peer:
        peer.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        peer.connect(server.getsockname())
        peer.setblocking(False)
        with closing(new_loop()) as loop:
            near = connection.Connection(server.accept()[0], None, owner, Turns(loop))
            near.begin()
            until = time.monotonic() + (3 if ends else 0.8)
            while time.monotonic() < until and not owner.cause:
                near.send(bytes(2000))
                with suppress(BlockingIOError):
                    peer.recv(taken)
                loop.run_until_complete(asyncio.sleep(0.01))
            near.close()
        assert owner.cause == ("the peer has not taken what we sent 400 ms ago" if ends else None)
        if ends:
            with pytest.raises(ConnectionResetError):
                assert sum(len(peer.recv(1000)) for _ in range(20)) < 10_000
