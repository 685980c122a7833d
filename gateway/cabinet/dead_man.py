"""The square wave that holds up the watchdog relay, over which every coil is fed."""

from collections.abc import Callable

from gateway.cabinet.effects import Drive
from gateway.cabinet.outbox import Outbox
from gateway.settings.cabinet import DEAD_MAN, DeadManSettings
from gateway.times import MS, spoken


class DeadMan:
    """`feed` hears whenever the coils may have lost their supply, and when it is coming back.

    The elements must drop their outputs in between, or a throw would start again by itself.
    """

    def __init__(
        self, settings: DeadManSettings, outbox: Outbox, feed: Callable[[bool, int], None]
    ) -> None:
        self.settings = settings
        self.wake: int | None = None
        self._outbox = outbox
        self._feed = feed
        self._on = False
        self._fed = True
        self._delay = 0  # of the last edge

    def device_changed(self, now: int, *, working: bool) -> None:
        self._on, self._delay = False, 0
        if working:
            self.wake = now
        else:
            self.wake = None
            self._starve("its device is lost", now)

    def tick(self, now: int) -> None:
        if self.wake is None or now < self.wake:
            return
        # A relay may count edges of one direction only, and two delays lie between two of those.
        if (late := self._delay + now - self.wake) > self.settings.period:
            self._starve(f"the control loop was held up for {spoken(late // MS * MS)}", now)
            # The outputs get a period in which to fall, before the relay is let pick again.
            self.wake, self._delay = now + self.settings.period, 0
            return
        self._on, self._delay = not self._on, now - self.wake
        self._outbox.put(Drive(self.settings.output, self._on))
        self.wake = now + self.settings.period // 2
        if self._on and not self._fed:
            self._fed = True
            self._outbox.clear(DEAD_MAN, "feed")
            self._feed(True, now)

    def update(self, now: int) -> None:
        """It has nothing to follow up."""

    def _starve(self, cause: str, now: int) -> None:
        self._fed = False
        self._outbox.alarm(DEAD_MAN, "feed", f"every output is dropped: {cause}")
        self._feed(False, now)
