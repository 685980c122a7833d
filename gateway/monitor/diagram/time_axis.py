"""A time axis on which a relay's 40 ms and a minute of waiting can both be read.

The longest spells in which nothing changes are cut short. All the rest shares one scale.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count, pairwise
from math import sqrt

from gateway.times import MS

CUT_WIDTH = 52
"""At the least."""
FINEST = 1.5 / MS
"""Beside cuts, a finer scale would show no more of a relay, so the room goes to the cuts."""
MARGIN = 6
"""Between a cut and the change on either side of it."""


@dataclass(frozen=True, slots=True)
class Stretch:
    start: int
    end: int
    left: float
    right: float
    cut: bool


class TimeAxis:
    def __init__(
        self, instants: Iterable[int], start: int, end: int, left: float, right: float
    ) -> None:
        end = max(end, start + 1)
        times = sorted({start, end, *(each for each in instants if start < each < end)})
        cuts = _worth_cutting(times, right - left)
        to_scale = end - start - sum(after - before for before, after in cuts)
        room = right - left - len(cuts) * CUT_WIDTH
        self._scale = min(room / to_scale, FINEST) if cuts else room / to_scale
        weights = {cut: sqrt(cut[1] - cut[0]) for cut in cuts}
        spare = (room - to_scale * self._scale) / (sum(weights.values()) or 1)
        self.stretches: list[Stretch] = []
        for gap in pairwise(sorted({start, end, *(time for cut in cuts for time in cut)})):
            length = gap[1] - gap[0]
            width = CUT_WIDTH + spare * weights[gap] if gap in cuts else length * self._scale
            self.stretches.append(Stretch(*gap, left, left + width, gap in cuts))
            left += width
        self._starts = [each.start for each in self.stretches]

    def x(self, time: int) -> float:
        part = self.stretches[max(bisect_right(self._starts, time) - 1, 0)]
        share = min(max((time - part.start) / (part.end - part.start), 0), 1)
        return part.left + share * (part.right - part.left)

    def ticks(self, spacing: float) -> Iterator[int]:
        """The start of each stretch and, where it is to scale, round times `spacing` apart."""
        steps = (digit * 10**power * MS for power in count() for digit in (1, 2, 5))
        step = next(each for each in steps if each * self._scale >= spacing)
        for part in self.stretches:
            yield part.start
            if not part.cut:
                yield from range((part.start // step + 1) * step, part.end, step)


def _worth_cutting(times: list[int], width: float) -> set[tuple[int, int]]:
    """The longest gaps, as far as each would be drawn much wider than its cut."""
    gaps = sorted(pairwise(times), key=lambda gap: gap[0] - gap[1])
    most = min(max(int(width * 0.55 // CUT_WIDTH), 3), len(gaps) - 1)
    cuts: set[tuple[int, int]] = set()
    remaining = times[-1] - times[0]
    for number, (before, after) in enumerate(gaps[:most]):
        # Judged at the scale that the gaps up to this one would leave, since equal gaps each look
        # small until all of them are cut.
        remaining -= after - before
        scale = (width - (number + 1) * CUT_WIDTH) / remaining
        if after - before >= 200 * MS and (after - before) * scale > 2 * CUT_WIDTH:
            cuts = set(gaps[: number + 1])
    return cuts
