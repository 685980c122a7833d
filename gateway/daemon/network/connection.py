"""One TCP connection, with or without TLS, that never makes the loop wait."""

from __future__ import annotations

import fcntl
import select
import socket
import struct
import termios
from asyncio import TimerHandle
from collections import deque
from contextlib import suppress
from typing import TYPE_CHECKING, Protocol

from gateway.daemon.network.turns import Turns
from gateway.settings.links import DEAD_CABLE, UNSENT_CHECK
from gateway.times import MS, SECOND, spoken

if TYPE_CHECKING:
    from gateway.daemon.network.tls import Session

READ = 2048
"""Bytes read before the loop gets its turn again."""
MAX_UNSENT = 1 << 20
RESET_ON_CLOSE = socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0)

_OPTIONS = (
    (socket.IPPROTO_TCP, socket.TCP_NODELAY, 1),
    (socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1),
    (socket.IPPROTO_TCP, socket.TCP_KEEPIDLE, 1),
    (socket.IPPROTO_TCP, socket.TCP_KEEPINTVL, 1),
    (socket.IPPROTO_TCP, socket.TCP_KEEPCNT, DEAD_CABLE // SECOND - 1),
    # Keep-alive covers only an idle connection, and this one with data under way.
    (socket.IPPROTO_TCP, socket.TCP_USER_TIMEOUT, DEAD_CABLE // MS),
)


class Owner(Protocol):
    """Called from the loop only, never from within `send` or `close`."""

    def ready(self, connection: Connection) -> None: ...

    def received(self, connection: Connection, data: bytes) -> None: ...

    def ended(self, connection: Connection, cause: str) -> None: ...


class Connection:
    def __init__(
        self, end: socket.socket, session: Session | None, owner: Owner, turns: Turns
    ) -> None:
        self.has_spoken = False
        self.refusal = False
        """Whether it was TLS that ended it."""
        self._socket = end
        self._session = session
        self._owner = owner
        self._loop = turns.loop
        self._turns = turns
        self._unsent = bytearray()
        self._fault = ""
        self._written = 0
        self._written_then: deque[int] = deque(maxlen=DEAD_CABLE // UNSENT_CHECK + 1)
        self._check: TimerHandle | None = None

    @property
    def is_open(self) -> bool:
        return self._socket.fileno() >= 0

    @property
    def peer_has_gone(self) -> bool:
        """Whether the peer has closed, though its last words may still be unread."""
        poll = select.poll()
        poll.register(self._socket, select.POLLRDHUP)
        return bool(poll.poll(0))

    def begin(self) -> None:
        self._socket.setblocking(False)
        for option in _OPTIONS:
            self._socket.setsockopt(*option)
        self._loop.add_reader(self._socket, self.read)
        if self._session is None:
            self._owner.ready(self)
        elif self._session.dials:
            self._turns.ask(self._shake_hands, heavy=True)

    def send(self, data: bytes) -> None:
        if self.is_open and not self._fault:
            self._put(self._session.seal(data) if self._session else data)

    def close(self) -> None:
        if self.is_open:
            self._turns.withdraw(self._shake_hands)
            if self._check:
                self._check.cancel()
            with suppress(OSError):
                self._socket.send(self._unsent + (self._session.end() if self._session else b""))
            self._loop.remove_reader(self._socket)
            self._loop.remove_writer(self._socket)
            self._socket.close()

    def read(self) -> None:
        try:
            data = self._socket.recv(READ)
        except BlockingIOError:
            return
        except OSError as error:
            self._end(self._fault or _words(error))
            return
        self.has_spoken = True
        if not data:
            self._end(self._fault or "the peer closed the connection")
        elif self._session is None:
            self._owner.received(self, data)
        elif self._session.established:
            self._session.feed(data)
            self._decrypt(self._session)
        else:
            self._session.feed(data)
            self._loop.remove_reader(self._socket)
            self._turns.ask(self._shake_hands, heavy=True)

    def _shake_hands(self) -> None:
        assert self._session
        self._loop.add_reader(self._socket, self.read)
        self._put(self._session.shake_hands())
        if self._session.established:
            self._owner.ready(self)
        self._decrypt(self._session)

    def _decrypt(self, session: Session) -> None:
        if self.is_open and (data := session.open()):
            self._owner.received(self, data)
        if self.is_open and session.failure:
            self.refusal = session.refusal
            self._end(session.failure)

    def _put(self, data: bytes) -> None:
        waiting = bool(self._unsent)
        self._unsent += data
        if len(self._unsent) > MAX_UNSENT:
            self._break("the peer does not read what we send")
        elif not waiting and not self._flush():
            self._loop.add_writer(self._socket, self._write)
        self._written += len(data)
        self._check = self._check or self._loop.call_later(UNSENT_CHECK / SECOND, self._check_age)

    def _check_age(self) -> None:
        """TCP bears with a peer that takes a little now and then, however old the rest grows."""
        (in_kernel,) = struct.unpack("i", fcntl.ioctl(self._socket, termios.TIOCOUTQ, bytes(4)))
        taken, then = self._written - len(self._unsent) - in_kernel, self._written_then
        then.append(self._written)
        self._check = None
        if taken >= self._written:
            then.clear()
        elif len(then) == then.maxlen and taken < then[0]:
            self._socket.setsockopt(*RESET_ON_CLOSE)  # or the kernel would still deliver it
            self._break(f"the peer has not taken what we sent {spoken(DEAD_CABLE)} ago")
        else:
            self._check = self._loop.call_later(UNSENT_CHECK / SECOND, self._check_age)

    def _write(self) -> None:
        if self._flush():
            self._loop.remove_writer(self._socket)

    def _flush(self) -> bool:
        try:
            del self._unsent[: self._socket.send(self._unsent)]
        except BlockingIOError:
            pass
        except OSError as error:
            self._break(_words(error))
        return not self._unsent

    def _break(self, cause: str) -> None:
        """`read` will tell the owner, who may now be half way through a list of effects."""
        self._fault = self._fault or cause
        self._unsent.clear()
        with suppress(OSError):
            self._socket.shutdown(socket.SHUT_RDWR)

    def _end(self, cause: str) -> None:
        self.close()
        self._owner.ended(self, cause)


def _words(error: OSError) -> str:
    if isinstance(error, TimeoutError):
        return "the peer's host does not answer: a cable may be cut"
    return (error.strerror or str(error)).lower()
