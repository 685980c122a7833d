"""Work that any caller can ask for, done one step in each pass of the loop."""

from asyncio import AbstractEventLoop
from collections.abc import Callable
from time import thread_time

REST = 3
"""After a heavy step, none is taken for this many times as long as it took."""


class Turns:
    """Accepting and shaking hands share one queue, so callers are let in no faster than served."""

    def __init__(self, loop: AbstractEventLoop) -> None:
        self.loop = loop
        self._waiting: dict[Callable[[], None], bool] = {}
        self._busy = False

    @property
    def waiting(self) -> bool:
        return bool(self._waiting)

    def ask(self, step: Callable[[], None], *, heavy: bool = False) -> None:
        self._waiting[step] = heavy
        if not self._busy:
            self._busy = True
            self.loop.call_soon(self._take_turn)

    def withdraw(self, step: Callable[[], None]) -> None:
        self._waiting.pop(step, None)

    def _take_turn(self) -> None:
        self._busy = bool(self._waiting)
        if self._busy:
            step, began = next(iter(self._waiting)), thread_time()
            rest = REST if self._waiting.pop(step) else 0
            step()
            self.loop.call_later(rest * (thread_time() - began), self._take_turn)
