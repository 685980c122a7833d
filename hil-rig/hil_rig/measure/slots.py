"""How well what was seen on the pair keeps to its cycle, and each frame to its sender's slot."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import median

from gateway.protocols.cab_bus import CYCLE, SLOT, BusSettings, Kind, decode
from gateway.protocols.envelope import Frame, Framer
from hil_rig.measure.report import percentile
from hil_rig.peers.cab_bus.pair import Transmission


@dataclass(frozen=True, slots=True)
class Beat:
    median: int
    """Like `p99` and `worst`, of the period's error. A skipped beat is an error of a cycle."""
    p99: int
    worst: int
    slope: float
    """The time lost against the grid, for each unit of time."""
    drift: float
    """What that slope comes to over the whole run."""
    skipped: int


def beat_of(times: Sequence[int]) -> Beat:
    """Needs three instants or more."""
    periods = [later - earlier for earlier, later in pairwise(times)]
    errors = [abs(period - CYCLE) for period in periods]
    usual, p99 = percentile(errors, 50), percentile(errors, 99)
    cycles = [round(period / CYCLE) for period in periods]
    grid = [number * CYCLE for number in accumulate(cycles, initial=0)]
    offsets = [time - times[0] - due for time, due in zip(times, grid, strict=True)]
    # Between the medians of the first and last third, so that one late beat is not a drift.
    third = len(times) // 3
    lost = median(offsets[-third:]) - median(offsets[:third])
    slope = lost / max(median(grid[-third:]) - median(grid[:third]), CYCLE)
    skipped = sum(count - 1 for count in cycles if count)
    return Beat(usual, p99, max(errors), slope, slope * grid[-1], skipped)


class Slots:
    """Counts from the first BP on."""

    def __init__(self, settings: BusSettings) -> None:
        self.beats: list[int] = []
        """When each BP began."""
        self.outside = 0
        self.requests = 0
        """CR frames, which mean that the connection was lost."""
        self._settings = settings
        self._framers: dict[str, Framer] = defaultdict(lambda: Framer(settings.envelope))
        self._unframed: Counter[str] = Counter()

    def see(self, seen: Transmission) -> None:
        settings, name = self._settings, seen.name
        self._unframed[name] += len(seen.data)
        for found in self._framers[name].feed(seen.data):
            if isinstance(found, Frame):
                size = len(found.body) + settings.envelope.overhead
                # From the start of the write, so that a BP's time is the very one that was read.
                before = len(seen.data) - self._unframed[name]
                start = seen.start + settings.wire_time(before)
                self._judge(found, start, start + settings.wire_time(size))
            else:
                size = len(found.data)
            self._unframed[name] -= size

    def _judge(self, found: Frame, start: int, end: int) -> None:
        frame = decode(found.body)
        if frame.kind is Kind.BP:
            self.beats.append(start)
        elif self.beats and frame.kind is Kind.CR:
            self.requests += 1
        elif self.beats and frame.kind is Kind.DATA:
            opens, closes = (0, SLOT) if frame.source.is_atp else (SLOT, CYCLE)
            self.outside += start < self.beats[-1] + opens or end > self.beats[-1] + closes
