"""Stations on a simulated pair and a simulated clock."""

import zlib
from collections import Counter
from contextlib import suppress
from random import Random

from gateway.protocols.cab_bus import line
from gateway.protocols.cab_bus.frames import Kind, Record, Role, decode
from gateway.protocols.cab_bus.settings import ENVELOPE, BusSettings
from gateway.protocols.cab_bus.station import Refused, Station
from gateway.protocols.envelope import Framer
from gateway.times import MS, earliest
from hil_rig.peers.cab_bus.pair import Pair


class Fleet:
    """With `busy`, every queue is kept full of records that carry their own check."""

    def __init__(self, *roles, seed=0, latency=(0, 16 * MS), busy=False, **settings):
        self.now = 0
        self.random = Random(seed)
        self.stations = {}
        self.started = {}
        self.delivered = Counter()
        self.cycles = 0
        self._settings = settings
        self._latency = latency
        self._busy = busy
        self.pair = Pair(BusSettings(Role.ATP1, **settings).baud, seed)
        sizes = range(BusSettings(Role.ATP1, **settings).longest_value - 7)
        bodies = [self.random.randbytes(self.random.choice(sizes)) for _ in range(64)]
        self._records = [Record(0x80, body + checksum(body)) for body in bodies]
        for role in roles:
            self.start(role)

    def start(self, role):
        self.stations[role.name] = Station(BusSettings(role, **self._settings), tuple)
        self.pair.attach(role.name, self._latency, echo=self.random.random() < 0.5)
        self.stations[role.name].start(self.now)
        self.started[role] = self.now

    def kill(self, role):
        del self.stations[role.name]
        self.pair.detach(role.name, self.now)

    def run(self, ms):
        ends = self.now + int(ms * MS)
        while True:
            self.now = earliest(ends, self.pair.wake, *(s.wake for s in self.stations.values()))
            for name, data in self.pair.advance(self.now):
                self.stations[name].receive(data, self.now)
            for name, station in self.stations.items():
                if station.wake == self.now:
                    station.tick(self.now)
                self._serve(name, station)
            if self.now == ends:
                return

    def frames(self, kind=None, since=0):
        """(start in ms, frame) of each transmission's frames."""
        return [
            (each.start / MS, frame)
            for each in self.pair.transmissions
            for found in Framer(ENVELOPE).feed(each.data)
            if each.start >= since and (frame := decode(found.body)).kind is (kind or frame.kind)
        ]

    @property
    def states(self):
        return {name.lower(): station.state for name, station in self.stations.items()}

    def _serve(self, name, station):
        for event in station.drain():
            if isinstance(event, line.Write):
                self.pair.write(name, event.data, self.now)
                self.cycles += event.data[4] == Kind.BP
                self._top_up(station)
            elif isinstance(event, line.Received):
                for record in event.records:
                    assert record.value[-4:] == checksum(record.value[:-4]), "a damaged record"
                    self.delivered[name] += 1
            else:
                assert not isinstance(event, line.Double), "an echo was taken for another station"

    def _top_up(self, station):
        with suppress(Refused):
            while self._busy:
                station.offer(self.random.choice(self._records))


def checksum(data):
    return zlib.adler32(data).to_bytes(4, "little")
