"""The closed blocks, kept in step with their file.

A block closes at once and is stored afterwards. It opens only once the file says so.
"""

from dataclasses import replace

from gateway.cabinet.rail.detector import severity
from gateway.state.closures import Closure, Closures
from gateway.times import SECOND, due, spoken

RETRY = 1 * SECOND
STORE_TIME = 5 * SECOND


class Ledger:
    def __init__(self) -> None:
        self.closed: dict[int, Closure] = {}
        self.lifting: dict[int, str] = {}
        """Who asked, for each closure that is being taken out of the file."""
        self.trouble: str | None = None
        """Why the file cannot be relied on to keep a closure."""
        self.proven = False
        """Whether the file has been written in this run."""
        self.wake: int | None = None
        self._on_disk: Closures | None = None
        self._storing: Closures | None = None

    @property
    def storing(self) -> bool:
        return self._storing is not None

    def close(self, block: int, closure: Closure) -> None:
        if before := self.closed.get(block):
            worse = max(before, closure, key=lambda each: severity(each.finding))
            closure = replace(worse, detectors=before.detectors | closure.detectors)
        self.closed[block] = closure

    def to_store(self, now: int) -> Closures | None:
        """What the file must now be made to hold, if anything. One write runs at a time."""
        wanted = {block: each for block, each in self.closed.items() if block not in self.lifting}
        if self.storing or self.wake is not None or wanted == self._on_disk:
            return None
        self._storing, self.wake = wanted, now + STORE_TIME
        return wanted

    def stored(self, error: str | None, now: int) -> dict[int, str]:
        """The write has ended. Returns who has thereby lifted which closure."""
        assert self._storing is not None
        written, self._storing, self.trouble = self._storing, None, error
        if error:
            self._on_disk, self.wake = None, now + RETRY
            return {}
        self._on_disk, self.wake, self.proven = written, None, True
        lifted = {block: who for block, who in self.lifting.items() if block not in written}
        for block in lifted:
            del self.closed[block], self.lifting[block]
        return lifted

    def tick(self, now: int) -> None:
        if due(self.wake, now):
            self.wake = None
            if self.storing:
                self.trouble = f"the state file has not been written in {spoken(STORE_TIME)}"
