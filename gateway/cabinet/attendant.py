"""The order in which a cabinet reads and ticks, for the daemon and the simulated bench alike.

A stalled process wakes to timers that are overdue and to inputs that have waited, in any order.
So a stall is told by the clock, and all that waited is read before anything is decided.
"""

from typing import Protocol

from gateway.cabinet.cabinet import Cabinet, polled_devices
from gateway.cabinet.effects import Effect
from gateway.settings.cabinet import CabinetSettings
from gateway.times import MS, due, earliest

LATE = 20 * MS
"""A timer that is later than this shows a stall."""
DOZE = 50 * MS
"""A longer sleep may have hidden a stall in which no timer fell due."""
MAX_PASSES = 32
"""Of the event loop, to read what waited. A flood must not keep the timers from running."""


class Backlog(Protocol):
    """What has reached the gateway, and has not been read yet."""

    def unread(self) -> bool:
        """Whether anything waits in a socket or a device."""

    def closing(self, link: str, bearer: int) -> bool:
        """Whether the peer has closed this connection, behind the bytes that are being read."""


class Attendant:
    """Its owner reads whatever waits, in any order, and calls `tick` when `wake` has come."""

    def __init__(self, cabinet: Cabinet, backlog: Backlog, now: int) -> None:
        self._cabinet = cabinet
        self._backlog = backlog
        self._lapse = cabinet.lapse
        self._pulse = _pulse(cabinet.settings)
        self._made = self._looked = now
        self._dozed = False  # since the last bytes from a link, whatever has ended the sleep
        self._passes = 0  # for which the timers have been put off

    @property
    def wake(self) -> int | None:
        if self._lapse.reading:
            return self._looked
        return earliest(self._cabinet.wake, self._pulse and self._looked + self._pulse)

    def look(self, now: int) -> int:
        """The time of every other event passes through here on its way to the cabinet."""
        gap = now - self._looked
        if gap > LATE and due(self.wake, now - LATE):
            self._cabinet.catch_up(gap)
            if gap > MAX_PASSES * LATE:
                self._passes = 0
        self._looked, self._dozed = now, self._dozed or gap > DOZE
        return now

    def start(self, now: int) -> list[Effect]:
        """The sockets were bound before, so a caller may have waited since then."""
        effects = self._cabinet.start(self.look(now))
        self._cabinet.catch_up(now - self._made - self._lapse.waited, stalled=False)
        return effects

    def received(self, link: str, bearer: int, data: bytes, now: int) -> list[Effect]:
        self.look(now)
        dozed, self._dozed = self._dozed, False
        # The end of the link may lie right behind a command.
        if self._backlog.closing(link, bearer) or (dozed and self._backlog.unread()):
            self._cabinet.catch_up(0, stalled=False)
        return self._cabinet.received(link, bearer, data, now)

    def tick(self, now: int) -> list[Effect]:
        """`now` is taken before the backlog is asked, so all that came before it has been read."""
        self.look(now)
        if self._passes < (MAX_PASSES if self._lapse.reading else 1) and self._backlog.unread():
            self._passes += 1
            return []
        self._passes = 0
        return self._cabinet.caught_up(now) if self._lapse.reading else self._cabinet.tick(now)


def _pulse(settings: CabinetSettings) -> int | None:
    """How often to look at the clock, in a cabinet to which the length of a stall matters."""
    ages = (link.protocol.command_age for link in settings.links.values())
    break_delays = (each.break_delay for each in settings.elements.values())
    sampled = polled_devices(settings) or any(break_delays)
    return earliest(*(age // 4 for age in ages if age), DOZE if sampled else None)
