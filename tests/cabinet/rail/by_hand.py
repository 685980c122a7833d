"""A line of blocks whose detectors speak, and whose writes end, when the test says so."""

from gateway.cabinet.cabinet import Cabinet
from gateway.cabinet.effects import Send, Store
from gateway.config.load import load
from gateway.protocols.broken_rail import ENVELOPE, NORMAL, Finding, Report, decode, encode
from gateway.protocols.envelope import Framer, any_body
from gateway.times import SECOND
from tests.rail_site import line
from tests.sites import site


class ByHand:
    def __init__(self, folder, stored, **keys):
        self.cabinet = Cabinet(load(site(folder, **line(**keys))), int)
        self.now, self.effects = 0, []
        self.cabinet.recall(stored)
        self.effects += self.cabinet.start(0)
        for name in "down", "up":
            self.effects += self.cabinet.opened(name, 0, 0)
        self.on_disk = stored

    @property
    def closed(self):
        return self.cabinet.rail.blocks.closed

    def taken(self, kind):
        taken = [each for each in self.effects if isinstance(each, kind)]
        self.effects = [each for each in self.effects if not isinstance(each, kind)]
        return taken

    def write(self, error=None):
        (store,) = self.taken(Store)
        self.on_disk = self.on_disk if error else store.closures
        self.effects += self.cabinet.stored(error, self.now)

    def report(self, *faults, seconds=1):
        for _ in range(seconds):
            self.now += SECOND
            for name, found in ("down", faults), ("up", ()):
                self.hear(name, *found)
            self.effects += self.cabinet.tick(self.now)

    def clear(self, block):
        self.effects += self.cabinet.clear(block, "kim", self.now)

    def hear(self, detector, *faults):
        frame = ENVELOPE.wrap(0, encode(Report(41, faults or (Finding(NORMAL),))))
        self.effects += self.cabinet.received(detector, 0, frame, self.now)

    def wait(self, duration):
        """With a tick only when the cabinet asks for one."""
        ends = self.now + duration
        while self.cabinet.wake <= ends:
            self.now = max(self.now, self.cabinet.wake)
            self.effects += self.cabinet.tick(self.now)
        self.now = ends

    def frames(self, peer):
        """Those sent to it since the last look at any peer."""
        sent = b"".join(each.data for each in self.taken(Send) if each.link == peer)
        return list(Framer(ENVELOPE, any_body).feed(sent))

    def told(self, peer):
        return [decode(frame.body) for frame in self.frames(peer)]
