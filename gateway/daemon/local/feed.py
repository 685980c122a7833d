"""The socket on which `fieldgate status` and the monitor watch. Nothing on it can command.

{"status": true}            gives a line for each thing in the cabinet, then {"end": true}
{"follow": RUN, "from": N}  gives lines {"first": N, "events": [...]} from then on

A reader is served a little at a time, and only as fast as it reads.
"""

import os
from asyncio import AbstractEventLoop, TimerHandle
from collections.abc import Iterator
from time import monotonic_ns

from gateway.cabinet.cabinet import Cabinet
from gateway.cabinet.view import views
from gateway.daemon.local.flashes import Flashes
from gateway.daemon.local.history import Event, History
from gateway.daemon.local.json_socket import Client, LocalSocket, Message
from gateway.state.outputs import FEED_SOCKET, FEED_VERSION
from gateway.times import SECOND

AT_A_TIME = 16
GATHER = 0.02
"""In seconds. Events wait this long, so that the relays and the links are served first."""


class Feed:
    def __init__(self, cabinet: Cabinet, loop: AbstractEventLoop) -> None:
        self._cabinet = cabinet
        self._loop = loop
        self._history = History(cabinet.settings)
        self._flashes = Flashes(cabinet.controllers)
        self._run = os.urandom(8).hex()
        self._began = monotonic_ns()
        self._socket: LocalSocket | None = None
        self._nudge: TimerHandle | None = None

    def listen(self) -> None:
        """Raises `StartError`."""
        path = self._cabinet.settings.state / FEED_SOCKET
        self._socket = LocalSocket(path, self._loop, self._greet, self._answer)

    def add(self, event: Event) -> None:
        if self._flashes:
            self._history.touch(event)
        for kept in self._flashes.sift(event) if self._flashes else (event,):
            self._history.add(kept)
        if self._nudge is None and self._socket and self._socket.clients:
            self._nudge = self._loop.call_later(GATHER, self._nudge_readers)

    def close(self) -> None:
        if self._socket:
            self._socket.close()

    def _nudge_readers(self) -> None:
        self._nudge = None
        for client in self._socket.clients if self._socket else ():
            client.nudge()

    def _greet(self) -> Iterator[Message]:
        yield {"version": FEED_VERSION, "cabinet": self._cabinet.settings.name, "run": self._run}

    def _answer(self, request: Message, client: Client) -> Message | None:
        match request:
            case {"status": True}:
                client.draw_on(self._status())
            case {"follow": run, "from": int(number)}:
                known = run == self._run and 0 <= number <= self._history.count
                client.draw_on(self._events(number if known else 0))
            case _:
                return {"error": "this socket is for fieldgate status and fieldgate monitor"}
        return None

    def _status(self) -> Iterator[Message]:
        for part, view in views(self._cabinet, self._history.age):
            yield {part: view}
        yield {"end": True, "uptime": round((monotonic_ns() - self._began) / SECOND, 3)}

    def _events(self, number: int) -> Iterator[Message | None]:
        while True:
            first, events = self._history.since(number, AT_A_TIME)
            number = first + len(events)
            yield {"first": first, "events": events} if events else None
