"""Bearers that wait to be dialled, and how the real peer is told from other callers.

A host that is not allowed is hung up on. Of the rest, the first caller gets the bearer, but keeps
it against others only once it has sent a sound frame. So a silent caller cannot keep the peer out,
and nobody can put the peer out.
"""

import socket
from asyncio import TimerHandle
from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass

from gateway.daemon.errors import StartError
from gateway.daemon.network.connection import Connection
from gateway.daemon.network.stream import TRIAL, Stream, Surroundings, tcp_socket
from gateway.protocols.link import Watch
from gateway.settings.links import Address, Listen

MAX_CALLERS = 32
"""For each bearer, besides the one that has it."""
MAX_EARLY = 8192
"""Bytes that a caller may send before its first sound frame is complete."""
BURST = 8
"""Connections accepted in one turn."""
BACKLOG = 1024
PAUSE = 0.1


@dataclass(slots=True)
class _Caller:
    address: Address
    deadline: TimerHandle
    watch: Watch
    early: bytes = b""


class Answerer(Stream):
    def __init__(self, name: str, number: int, settings: Listen, around: Surroundings) -> None:
        super().__init__(name, number, settings, around)
        self.settings = settings
        self._callers: dict[Connection, _Caller] = {}
        self._watch: Watch | None = None  # of the carrier, until it has proven itself
        self._successor: tuple[socket.socket, Address] | None = None

    def admit(self, end: socket.socket, address: Address) -> None:
        for _ in range(2):  # A peer that redials at once may be here before its last words and EOF.
            if self._carrier and not self._watch:
                self._carrier.read()
        if self._carrier and not self._watch:
            if self._successor is None and self._carrier.peer_has_gone:
                self._successor = end, address  # until the rest of those words have been read
            else:
                end.close()
                self._complain(address, "the channel has a live connection")
            return
        if len(self._callers) >= MAX_CALLERS:
            self._dismiss(self._least_promising(), f"over {MAX_CALLERS} were waiting")
        connection = self._connection(end, self)
        deadline = self._around.loop.call_later(
            TRIAL, self._dismiss, connection, f"it sent no sound frame in {TRIAL:g} s"
        )
        self._callers[connection] = _Caller(address, deadline, self.settings.watch())
        connection.begin()

    def hang_up(self) -> None:
        super().hang_up()
        if self._successor:
            self._around.turns.ask(self._admit_successor)

    def close(self) -> None:
        if self._successor:
            self._successor[0].close()
            self._successor = None
        self.hang_up()
        for connection in tuple(self._callers):
            self._dismiss(connection)

    def ready(self, connection: Connection) -> None:
        if self._carrier is None:
            self._watch = self._release(connection).watch
            self._carry(connection)

    def received(self, connection: Connection, data: bytes) -> None:
        if connection is self._carrier:
            if self._watch and self._watch(data):
                self._proven()
            self._pass_on(data)
            return
        caller = self._callers[connection]
        caller.early += data
        if caller.watch(data):
            self._release(connection)
            if self._carrier:
                self._lose("another connection spoke first")
            self._proven()
            self._carry(connection)
            if connection is self._carrier:
                self._pass_on(caller.early)
        elif len(caller.early) > MAX_EARLY:
            self._dismiss(connection, f"it sent no sound frame in {MAX_EARLY} bytes")

    def ended(self, connection: Connection, cause: str) -> None:
        if connection is self._carrier:
            self._lose(cause)
        else:
            self._dismiss(connection, cause if connection.refusal else "")

    def _admit_successor(self) -> None:
        successor, self._successor = self._successor, None
        if successor:
            self.admit(*successor)

    def _proven(self) -> None:
        self._watch = None
        self._around.strangers.forget(self.name, self._number)
        for connection in tuple(self._callers):
            self._dismiss(connection)

    def _least_promising(self) -> Connection:
        """The oldest of the larger group, so that neither silence nor babble crowds out a peer."""
        silent = [each for each in self._callers if not each.has_spoken]
        spoken = [each for each in self._callers if each.has_spoken]
        return max(silent, spoken, key=len)[0]

    def _release(self, connection: Connection) -> _Caller:
        caller = self._callers.pop(connection)
        caller.deadline.cancel()
        return caller

    def _dismiss(self, connection: Connection, cause: str = "") -> None:
        connection.close()
        address = self._release(connection).address
        if cause:
            self._complain(address, cause)

    def _complain(self, address: Address, cause: str) -> None:
        self._around.strangers.complain(self.name, self._number, f"refused {address}", cause)


class Listener:
    """One socket, which bearers may share if they allow different hosts."""

    def __init__(self, local: Address, answerers: Iterable[Answerer], around: Surroundings) -> None:
        self._by_host = {host: each for each in answerers for host in each.settings.allow}
        self._name = next(iter(self._by_host.values())).name
        self._around = around
        self._pause: TimerHandle | None = None
        try:
            with ExitStack() as undo:
                self._socket = undo.enter_context(tcp_socket(local))
                self._socket.bind(local)
                self._socket.listen(BACKLOG)
                undo.pop_all()
        except OSError as error:
            raise StartError(f"{self._name}: cannot listen on {local}: {error.strerror}") from error

    def start(self) -> None:
        self._around.loop.add_reader(self._socket, self._ring)

    def close(self) -> None:
        if self._pause:
            self._pause.cancel()
        self._around.turns.withdraw(self._accept)
        self._around.loop.remove_reader(self._socket)
        self._socket.close()

    def _ring(self) -> None:
        self._around.loop.remove_reader(self._socket)
        self._around.turns.ask(self._accept)

    def _accept(self) -> None:
        self.start()
        for _ in range(BURST):
            try:
                end, sender = self._socket.accept()
            except (BlockingIOError, ConnectionError):
                return
            except OSError as error:  # Out of descriptors: asking again at once would spin.
                self._around.strangers.complain(self._name, 0, "cannot accept", str(error.strerror))
                self._around.loop.remove_reader(self._socket)
                self._pause = self._around.loop.call_later(PAUSE, self.start)
                return
            if answerer := self._by_host.get(sender[0]):
                answerer.admit(end, Address(*sender[:2]))
            else:
                end.close()
                self._around.strangers.turned_away(sender)
