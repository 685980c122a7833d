"""A half-duplex multi-drop pair and the adapters on it, with no I/O and no clock.

The pair knows bytes, not frames, so that it can judge the stations that use it.
"""

import heapq
import itertools
import math
import random
from collections import deque
from dataclasses import dataclass
from typing import NamedTuple

from gateway.times import MS, SECOND

BITS_PER_BYTE = 10  # 8N1
KEPT_TRANSMISSIONS = 10_000


class Transmission(NamedTuple):
    """What one write put on the wire, before any damage."""

    name: str
    start: int
    end: int
    data: bytes


@dataclass(eq=False, slots=True)
class _Tap:
    name: str
    latency: tuple[int, int]
    echo: bool
    pieces: bool
    sending_until: int = 0
    last_delivery: int = 0


@dataclass(eq=False, slots=True)
class _Burst:
    """Bytes on their way. A later writer may still garble them."""

    writer: _Tap
    start: int
    end: int
    data: bytearray


class Pair:
    def __init__(self, baud: int, seed: int = 0) -> None:
        self.byte_time = BITS_PER_BYTE * SECOND // baud
        self.noise = 0.0
        """The chance that a byte arrives damaged, drawn for each receiver apart."""
        self.collisions = 0
        self.transmissions: deque[Transmission] = deque(maxlen=KEPT_TRANSMISSIONS)
        self._random = random.Random(seed)
        self._taps: dict[str, _Tap] = {}
        self._cuts: set[str | None] = set()
        self._on_wire: list[_Burst] = []
        self._deliveries: list[tuple[int, int, _Tap, _Burst, int, int]] = []
        self._order = itertools.count()

    def attach(
        self, name: str, latency: tuple[int, int] = (0, MS), echo: bool = False, pieces: bool = True
    ) -> None:
        """Add an adapter that hands each byte over within `latency` of its end on the wire.

        Without `pieces` it hands over each write whole, that long after the last byte.
        """
        if name in self._taps:
            raise ValueError(f"{name} is on the pair already")
        if not 0 <= latency[0] <= latency[1]:
            raise ValueError(f"the latency of {name} must be (least, most), and not negative")
        self._taps[name] = _Tap(name, latency, echo, pieces)

    def detach(self, name: str, now: int) -> None:
        """Take an adapter away. Unsent bytes are lost."""
        tap = self._taps.pop(name)
        for burst in self._on_wire:
            if burst.writer is tap and burst.end > now:
                self._cut_short(burst, now)

    def cut(self, name: str | None = None) -> None:
        """Part one adapter from the others, or all from each other. Each still hears its echo."""
        self._cuts.add(name)

    def mend(self, name: str | None = None) -> None:
        self._cuts.discard(name)

    def write(self, name: str, data: bytes, now: int) -> None:
        if not data:
            return
        writer = self._taps[name]
        start = max(now, writer.sending_until)
        end = writer.sending_until = start + len(data) * self.byte_time
        burst = _Burst(writer, start, end, bytearray(data))
        self._on_wire = [other for other in self._on_wire if other.end > now]
        for other in self._on_wire:
            since, until = max(start, other.start), min(end, other.end)
            if since < until and self._joined(writer, other.writer):
                self._garble(burst, since, until)
                self._garble(other, since, until)
                self.collisions += 1
        self._on_wire.append(burst)
        for tap in self._taps.values():
            if tap is not writer or tap.echo:
                self._plan_delivery(burst, tap)
        self.transmissions.append(Transmission(name, start, end, bytes(data)))

    @property
    def wake(self) -> int | None:
        return self._deliveries[0][0] if self._deliveries else None

    def advance(self, now: int) -> list[tuple[str, bytes]]:
        """What each adapter has handed over by now, oldest first."""
        arrived = []
        while self._deliveries and self._deliveries[0][0] <= now:
            _, _, tap, burst, first, stop = heapq.heappop(self._deliveries)
            piece = burst.data[first:stop]
            if piece and self._taps.get(tap.name) is tap and self._joined(burst.writer, tap):
                if self.noise:
                    self._add_noise(piece)
                arrived.append((tap.name, bytes(piece)))
        return arrived

    def _plan_delivery(self, burst: _Burst, tap: _Tap) -> None:
        """Like a USB adapter: once a byte has waited long enough, hand over all that has come."""
        least, most = tap.latency
        size, first = len(burst.data), 0
        while first < size:
            ended = burst.start + (first + 1) * self.byte_time if tap.pieces else burst.end
            wait = least + int(self._random.random() * (most - least))
            at = min(max(ended + wait, tap.last_delivery), ended + most)
            stop = min(size, (at - least - burst.start) // self.byte_time)
            heapq.heappush(self._deliveries, (at, next(self._order), tap, burst, first, stop))
            tap.last_delivery = max(tap.last_delivery, at)
            first = stop

    def _joined(self, one: _Tap, other: _Tap) -> bool:
        return one is other or self._cuts.isdisjoint((None, one.name, other.name))

    def _garble(self, burst: _Burst, since: int, until: int) -> None:
        first = (since - burst.start) // self.byte_time
        last = (until - 1 - burst.start) // self.byte_time
        for index in range(first, last + 1):
            burst.data[index] ^= self._random.randrange(1, 256)

    def _add_noise(self, piece: bytearray) -> None:
        index = self._clean_run()
        while index < len(piece):
            piece[index] ^= 1 << self._random.randrange(8)
            index += 1 + self._clean_run()

    def _clean_run(self) -> int:
        """How many bytes pass before the next damaged one: one draw, not one for each byte."""
        if self.noise >= 1:
            return 0
        return int(math.log1p(-self._random.random()) / math.log1p(-self.noise))

    def _cut_short(self, burst: _Burst, now: int) -> None:
        sent = max(0, (now - burst.start) // self.byte_time)
        del burst.data[sent:]
        burst.end = burst.start + sent * self.byte_time
        for index in reversed(range(len(self.transmissions))):
            whole = self.transmissions[index]
            if (whole.name, whole.start) == (burst.writer.name, burst.start):
                del self.transmissions[index]
                if sent:
                    short = whole._replace(end=burst.end, data=whole.data[:sent])
                    self.transmissions.insert(index, short)
                return
