"""One direction of a TCP connection, put back in order."""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count

from gateway.decode.cutter import Cutter
from gateway.decode.network import Segment
from gateway.decode.reading import Place, Sighting, unknown
from gateway.protocols.rasta.settings import Md4Words

MAX_EARLY_SEGMENTS = 64
MAX_EARLY_BYTES = 64 * 1024
"""So much may wait behind a gap before the gap is taken to be for ever."""

_WRAP = 1 << 32


class Stream:
    """A PDU is placed at the packet that holds its last byte."""

    def __init__(self, origin: int, words: tuple[Md4Words, ...]) -> None:
        self.origin = origin
        self._words = words
        self._cutter = Cutter(words)
        self._done = 0
        self._place = Place()
        self._early: list[tuple[int, int, Place, Segment]] = []
        self._arrivals = count()

    def receive(self, seq: int, place: Place, segment: Segment) -> Iterator[Sighting]:
        ahead = (seq - self.origin - self._done + _WRAP // 2) % _WRAP - _WRAP // 2
        start = self._done + ahead
        if start < 0:
            # From before the capture joined the stream, so it cannot be a repeat.
            before = Cutter(self._words).finish(segment.data[:-start])
            yield from ((place, reading) for reading in before)
        heappush(self._early, (start, next(self._arrivals), place, segment))
        while self._early and (self._early[0][0] <= self._done or self._full()):
            yield from self._take()

    def finish(self) -> Iterator[Sighting]:
        while self._early:
            yield from self._take()
        yield from self._rest()

    def _full(self) -> bool:
        size = sum(len(segment.data) for *_, segment in self._early)
        return len(self._early) > MAX_EARLY_SEGMENTS or size > MAX_EARLY_BYTES

    def _take(self) -> Iterator[Sighting]:
        start, _, place, segment = heappop(self._early)
        yield from self._skip_to(start, place)
        if fresh := segment.data[self._done - start :]:
            self._place = place
            self._done += len(fresh)
            yield from ((place, reading) for reading in self._cutter.feed(fresh))
        yield from self._skip_to(start + len(segment.data) + segment.missing, place)
        if segment.closes:
            yield from self._rest()

    def _skip_to(self, offset: int, place: Place) -> Iterator[Sighting]:
        if offset > self._done:
            yield from self._rest()
            gap, cause = unknown(), f"the capture lacks {offset - self._done} bytes of this stream"
            yield place, gap.with_problem(cause) if self._cutter.found_pdu else gap.with_note(cause)
            self._done = offset

    def _rest(self) -> Iterator[Sighting]:
        return ((self._place, reading) for reading in self._cutter.finish())
