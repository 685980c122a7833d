"""A watchdog relay: each rising edge of its input holds it up for a while."""


class WatchdogRelay:
    def __init__(self, hold: int) -> None:
        self.wake: int | None = None
        """When it drops, while it is up."""
        self._hold = hold
        self._level = False

    @property
    def up(self) -> bool:
        return self.wake is not None

    def drive(self, on: bool, now: int) -> None:
        if on and not self._level:
            self.wake = now + self._hold
        self._level = on

    def advance(self, now: int) -> None:
        if self.wake is not None and self.wake <= now:
            self.wake = None
