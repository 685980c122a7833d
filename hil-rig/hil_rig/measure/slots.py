"""Holds each frame that was seen on the pair against its sender's slot."""

from collections import Counter, defaultdict

from gateway.protocols.cab_bus import CYCLE, SLOT, BusSettings, Kind, decode
from gateway.protocols.envelope import Frame, Framer
from hil_rig.peers.cab_bus.pair import Transmission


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
