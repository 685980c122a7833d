"""Word of a long check's progress, no more often than a user would want it."""

import sys
import time
from collections.abc import Callable

_SECONDS = 10


def paced(template: str) -> Callable[..., None]:
    last = time.monotonic()

    def sometimes(*news: object) -> None:
        nonlocal last
        if time.monotonic() - last >= _SECONDS:
            last = time.monotonic()
            print(template.format(*news), file=sys.stderr, flush=True)

    return sometimes
