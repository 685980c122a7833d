"""A bearer that dials its peer, and dials again whenever it has no connection."""

import os
import socket
from asyncio import TimerHandle
from contextlib import suppress

from gateway.daemon.network.connection import RESET_ON_CLOSE, Connection
from gateway.daemon.network.stream import TRIAL, Stream, Surroundings, tcp_socket
from gateway.settings.links import Dial
from gateway.times import SECOND


class Dialler(Stream):
    def __init__(self, name: str, number: int, settings: Dial, around: Surroundings) -> None:
        super().__init__(name, number, settings, around)
        self._settings = settings
        self._loop = around.loop
        self._ringing: socket.socket | None = None
        self._attempt: Connection | None = None
        self._answered = False
        self._timer: TimerHandle | None = None

    def start(self) -> None:
        local, remote = self._settings.local, self._settings.remote
        self._answered = False
        self._timer = self._loop.call_later(TRIAL, self._fail, f"no answer in {TRIAL:g} s")
        try:
            self._ringing = end = tcp_socket(remote)
            if local:
                end.bind(local)
            if local and local.port:  # or TIME_WAIT would bar this pair of ports for a minute
                end.setsockopt(*RESET_ON_CLOSE)
            with suppress(BlockingIOError):
                end.connect(remote)
        except OSError as error:
            self._fail(str(error.strerror).lower())
        else:
            self._loop.add_writer(end, self._connected, end)

    def hang_up(self) -> None:
        if self._carrier:
            self._redial()

    def close(self) -> None:
        super().hang_up()
        if self._timer:
            self._timer.cancel()
        if self._ringing:
            self._loop.remove_writer(self._ringing)
            self._ringing.close()
        if self._attempt:
            self._attempt.close()
        self._timer = self._ringing = self._attempt = None

    def ready(self, connection: Connection) -> None:
        assert self._timer
        self._timer.cancel()
        self._carry(connection)

    def received(self, connection: Connection, data: bytes) -> None:
        if not self._answered:
            self._answered = True
            self._around.strangers.forget(self.name, self._number)
        self._pass_on(data)

    def ended(self, connection: Connection, cause: str) -> None:
        # In TLS 1.3 a refusal of our certificate comes only after the handshake seems complete.
        if not self._answered:
            self._complain(cause)
        if connection is self._carrier:
            self._lose(cause)
        else:
            self._redial()

    def _connected(self, end: socket.socket) -> None:
        if code := end.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR):
            self._fail(os.strerror(code).lower())
        elif end.getsockname()[:2] == self._settings.remote:
            self._fail("connection refused")  # With no listener there, TCP can dial itself.
        else:
            self._loop.remove_writer(end)
            self._ringing, self._attempt = None, self._connection(end, self)
            self._attempt.begin()

    def _fail(self, cause: str) -> None:
        self._complain(cause)
        self._redial()

    def _complain(self, cause: str) -> None:
        what = f"no connection with {self._settings.remote}"
        self._around.strangers.complain(self.name, self._number, what, cause)

    def _redial(self) -> None:
        self.close()
        self._timer = self._loop.call_later(self._settings.redial / SECOND, self.start)
