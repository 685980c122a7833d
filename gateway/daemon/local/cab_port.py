"""The cab bus's serial port and local socket, joined to the cabinet."""

from asyncio import Handle
from collections.abc import Callable
from functools import partial
from time import monotonic_ns

from drivers.rs485 import Port
from gateway.cabinet.cabinet import Cabinet
from gateway.cabinet.effects import BusNews, BusWrite, Note
from gateway.daemon.local import cab_socket
from gateway.daemon.local.json_socket import LocalSocket
from gateway.daemon.loop import Apply, Loop
from gateway.settings.cabinet import CAB_BUS

ALIVE_EVERY = 0.25
"""Values are told only as they change, so without this a hung daemon would leave proceed up."""


class CabPort:
    def __init__(self, cabinet: Cabinet, loop: Loop, apply: Apply, now: Callable[[], int]) -> None:
        self._now = now
        self._cabinet = cabinet
        self._loop = loop
        self._apply = apply
        assert cabinet.cab
        cab, settings = cabinet.cab, cabinet.cab.settings
        self._socket = settings.socket and LocalSocket(
            settings.socket,
            loop,
            partial(cab_socket.greet, cab),
            lambda request, _: cab_socket.answer(cab, request),
        )
        self._port = Port(
            settings.port, settings.bus.baud, loop, self, kernel_rs485=settings.kernel_rs485
        )
        self._next_sign: Handle = loop.call_soon(self._show_life)

    def carry_out(self, effect: BusWrite | BusNews) -> None:
        if isinstance(effect, BusWrite):
            self._port.write(effect.data)
        elif self._socket:
            self._socket.broadcast(cab_socket.tell(effect))

    def close(self) -> None:
        self._next_sign.cancel()
        self._port.close()
        if self._socket:
            self._socket.close()

    def opened(self) -> None:
        self._apply(self._cabinet.bus_opened(self._now()))
        if (timer := self._port.latency_timer()) is not None:
            self._apply([Note(CAB_BUS, f"the adapter's latency timer is {timer} ms")])

    def received(self, data: bytes) -> None:
        self._apply(self._cabinet.bus_received(data, self._now()))

    def lost(self, cause: str) -> None:
        self._apply(self._cabinet.bus_lost(cause, self._now()))

    def _show_life(self) -> None:
        if self._socket:
            self._socket.broadcast(cab_socket.alive(monotonic_ns()))
            self._next_sign = self._loop.call_later(ALIVE_EVERY, self._show_life)
