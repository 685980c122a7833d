"""Loops that only write to a pty once a cycle: what this machine gives with no gateway at all.

Run as `python -m hil_rig.measure.bare_timers LOOP PORT ORIGIN`. It ends when the pty does.
"""

import asyncio
import os
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from itertools import count

from gateway.protocols.cab_bus import CYCLE
from gateway.times import SECOND


def _asyncio(port: int, deadlines: Iterator[int]) -> None:
    async def beat() -> None:
        for deadline in deadlines:
            await asyncio.sleep((deadline - time.monotonic_ns()) / SECOND)
            os.write(port, b"\0")

    asyncio.run(beat())


def _sleep(port: int, deadlines: Iterator[int]) -> None:
    for deadline in deadlines:
        time.sleep(max(0, deadline - time.monotonic_ns()) / SECOND)
        os.write(port, b"\0")


LOOPS = {"plain asyncio": _asyncio, "bare sleep": _sleep}


def main(loop: str, port: str, origin: str) -> None:
    now = time.monotonic_ns()
    first = now + (int(origin) - now) % CYCLE + CYCLE
    with suppress(OSError, KeyboardInterrupt):
        LOOPS[loop](os.open(port, os.O_WRONLY | os.O_NOCTTY), count(first, CYCLE))


if __name__ == "__main__":
    main(*sys.argv[1:])
