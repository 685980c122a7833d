"""A TCP server with a bounded number of connections, each with a thread and a deadline."""

import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from socketserver import BaseRequestHandler, ThreadingTCPServer
from time import monotonic
from typing import Any

from gateway.settings.links import Address

MAX_CONNECTIONS = 128
LIFETIME = 10
"""In seconds, for the whole request and its answer, however slowly either trickles."""


class BoundedServer(ThreadingTCPServer):
    """When full it drops the oldest client that it is waiting for, so idle sockets bar nobody."""

    allow_reuse_address = True
    daemon_threads = True
    request_queue_size = MAX_CONNECTIONS

    def __init__(self, listen: Address, handler: Callable[..., BaseRequestHandler]) -> None:
        self.address_family = listen.family
        self._lock = threading.Lock()
        self._deadlines: dict[socket.socket, float] = {}  # soonest first
        self._working: set[socket.socket] = set()
        super().__init__(listen, handler)

    @contextmanager
    def working_for(self, client: socket.socket) -> Iterator[None]:
        """Keeps a client's place, since hanging up would not free its thread."""
        with self._lock:
            self._working.add(client)
        try:
            yield
        finally:
            with self._lock:
                self._working.remove(client)

    def verify_request(self, request: Any, client_address: Any) -> bool:
        with self._lock:
            if len(self._deadlines) >= MAX_CONNECTIONS:
                if not (awaited := self._awaited()):
                    return False
                self._hang_up(awaited[0])
            self._deadlines[request] = monotonic() + LIFETIME
        return True

    def service_actions(self) -> None:
        now = monotonic()
        with self._lock:
            for client in self._awaited():
                if self._deadlines[client] <= now:
                    self._hang_up(client)

    def shutdown_request(self, request: Any) -> None:
        with self._lock:
            self._deadlines.pop(request, None)
        super().shutdown_request(request)

    def server_close(self) -> None:
        super().server_close()
        with self._lock:
            for client in tuple(self._deadlines):
                self._hang_up(client)

    def _awaited(self) -> list[socket.socket]:
        return [each for each in self._deadlines if each not in self._working]

    def _hang_up(self, client: socket.socket) -> None:
        del self._deadlines[client]
        with suppress(OSError):
            client.shutdown(socket.SHUT_RDWR)
