"""Puts off an element's `tick` where it is the very last thing that an event does.

Many events differ only in what they do before it, so the search can run the tick once for them all.
"""

import dis
import sys
from collections.abc import Callable
from functools import cache
from types import CodeType, FrameType
from typing import Any

from hil_rig.safety.explore.stand_ins import NOW

_IDLE = {"NOP", "POP_TOP", "LOAD_CONST"}


def but_for_tick(element: Any, event: Callable[[], object]) -> bool:
    """Lets the event befall the element. True if its tick is still to come."""
    real, put_off = element.tick, False

    def tick(now: object) -> None:
        nonlocal put_off
        own = but_for_tick.__code__
        frame: FrameType | None = sys._getframe(1)
        while frame and frame.f_code is not own and _only_returns(frame.f_code, frame.f_lasti):
            frame = frame.f_back
        put_off = frame is not None and frame.f_code is own and now is NOW
        if not put_off:
            real(now)

    element.tick = tick
    event()
    del element.tick
    return put_off


@cache
def _only_returns(code: CodeType, after: int) -> bool:
    rest = (each.opname for each in dis.get_instructions(code) if each.offset > after)
    return next((x for x in rest if x not in _IDLE), "") in ("RETURN_VALUE", "RETURN_CONST")
