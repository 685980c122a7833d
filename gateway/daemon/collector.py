"""Garbage collection that keeps clear of the cab bus, since one can take 10 ms."""

import gc
from asyncio import AbstractEventLoop
from time import monotonic_ns
from typing import TYPE_CHECKING

from gateway.times import MS, due

if TYPE_CHECKING:
    from gateway.cabinet.cab.station import Cab

LOOK_EVERY = 0.25
"""In seconds. It drifts against the cycle of the bus, so that a look soon falls into a gap."""
ROOM = 50 * MS


def begin_collecting(loop: AbstractEventLoop, cab: "Cab | None") -> None:
    """Call once everything is open. What exists by then lasts, and is never looked through."""
    gc.freeze()
    if cab:
        gc.disable()
        _look(loop, cab)
    else:
        gc.enable()


def _look(loop: AbstractEventLoop, cab: "Cab") -> None:
    loop.call_later(LOOK_EVERY, _look, loop, cab)
    counts = zip(gc.get_count(), gc.get_threshold(), strict=True)
    ripe = [generation for generation, (count, most) in enumerate(counts) if count > most]
    if ripe and not due(cab.next_frame, monotonic_ns() + ROOM):
        gc.collect(ripe[-1])
