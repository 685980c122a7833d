"""Word of a long check's progress, no more often than a user would want it."""

import time
from collections.abc import Callable

_SECONDS = 10


def paced(tell: Callable[..., None]) -> Callable[..., None]:
    last = time.monotonic()

    def sometimes(*news: object) -> None:
        nonlocal last
        if time.monotonic() - last >= _SECONDS:
            last = time.monotonic()
            tell(*news)

    return sometimes
