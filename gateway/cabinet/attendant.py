"""The order in which a cabinet reads and ticks, for the daemon and the simulated bench alike."""

from typing import Protocol

from gateway.cabinet.cabinet import Cabinet
from gateway.cabinet.effects import Effect


class Backlog(Protocol):
    """What has reached the gateway, and has not been read yet."""

    def unread(self) -> bool:
        """Whether anything waits in a socket or a device."""

    def closing(self, link: str, channel: int) -> bool:
        """Whether the peer has closed this connection, behind the bytes that are being read."""


class Attendant:
    """Its owner reads whatever waits, in any order, and calls `tick` when `wake` has come."""

    def __init__(self, cabinet: Cabinet, backlog: Backlog, now: int) -> None:
        self._cabinet = cabinet
        self._backlog = backlog

    @property
    def wake(self) -> int | None:
        return self._cabinet.wake

    def look(self, now: int) -> int:
        """The time of every other event passes through here on its way to the cabinet."""
        return now

    def start(self, now: int) -> list[Effect]:
        return self._cabinet.start(now)

    def received(self, link: str, channel: int, data: bytes, now: int) -> list[Effect]:
        return self._cabinet.received(link, channel, data, now)

    def tick(self, now: int) -> list[Effect]:
        return self._cabinet.tick(now)
