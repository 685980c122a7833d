"""The time that lamps are given to follow a coil. Until it ends they are not judged."""

from gateway.elements.signal.design import Lamp
from gateway.times import MS, due, earliest

SETTLE = 100 * MS
"""A lamp put out before it had proven may still flash, so its darkness counts only after this."""


def flash_settle(prove_time: int) -> int:
    """The same for a flash, which any command may meet just as it begins or ends.

    It allows for slower relays. The whole `prove_time` would hold back the next aspect too long.
    """
    return max(SETTLE, prove_time // 2)


class Step:
    def __init__(self, prove_time: int) -> None:
        self._prove_time = prove_time
        self.lamps: tuple[Lamp, ...] = ()
        self._ends: int | None = None
        self._settle_ends: int | None = None

    @property
    def running(self) -> bool:
        return self._ends is not None

    @property
    def may_prove(self) -> bool:
        """Whether it would end now if its lamps obeyed."""
        return self._ends is not None and self._settle_ends is None

    @property
    def wake(self) -> int | None:
        return earliest(self._ends, self._settle_ends)

    def begin(self, lamps: tuple[Lamp, ...], now: int, settle: int = 0) -> None:
        self.lamps, self._ends = lamps, now + self._prove_time
        if settle:
            self._settle_ends = now + min(settle, self._prove_time)

    def tick(self, now: int) -> None:
        if due(self._ends, now):
            self.end()
        elif due(self._settle_ends, now):
            self._settle_ends = None

    def end(self) -> None:
        self.lamps, self._ends, self._settle_ends = (), None, None
