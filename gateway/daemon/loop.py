"""An asyncio loop whose timers keep to a fraction of a millisecond."""

import asyncio
import select
import selectors
from collections.abc import Callable

from gateway.cabinet.effects import Effect

Apply = Callable[[list[Effect]], None]
"""How what runs in the loop has the cabinet's effects carried out."""


class _FineSelector(selectors.EpollSelector):
    def select(self, timeout: float | None = None) -> list[tuple[selectors.SelectorKey, int]]:
        # epoll rounds its timeout up to whole milliseconds, and select() does not. An epoll
        # descriptor is readable whenever one of those that it watches is ready.
        if timeout is not None and timeout > 0:
            if not select.select([self], [], [], timeout)[0]:
                return []
            timeout = 0
        return super().select(timeout)


class Loop(asyncio.SelectorEventLoop):
    def __init__(self, selector: selectors.EpollSelector) -> None:
        super().__init__(selector)
        self._watched = select.poll()
        self._watched.register(selector, select.POLLIN)

    def has_input(self) -> bool:
        """Whether the next pass has a descriptor to serve."""
        return bool(self._watched.poll(0))


def new_loop(*, fine: bool = True) -> Loop:
    """Fine timers cost a second system call at each wake-up. The others are up to 1 ms late."""
    return Loop(_FineSelector() if fine else selectors.EpollSelector())
