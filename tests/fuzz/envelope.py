"""The framer, and a cabinet behind it: on a framed link, ktcs, the cab bus or a detector's LANs.

The framer accounts for every byte and holds less than a frame. Told to await each frame, it finds
the same ones however the stream is cut. The cabinet never raises, and sends only sound frames.
"""

from enum import IntEnum
from functools import cache

from gateway.cabinet.effects import BusNews, BusWrite, HangUp, Send, Store, Telegram
from gateway.protocols import broken_rail
from gateway.protocols.cab_bus import records
from gateway.protocols.cab_bus.frames import BusFrame, Kind, Record, Role, pack
from gateway.protocols.envelope import CRCS, Frame, Framer, any_body
from gateway.protocols.ktcs.frames import Op
from gateway.times import MS
from tests.carriers import framed, ktcs
from tests.fuzz import steps
from tests.fuzz.cabinets import Running, settings_of
from tests.rail_site import BREAK, line
from tests.sites import element, generic_io
from tests.vectors.files import vectors

_LINK = {"interlocking": "IXL_NORTH"}


class Behind(IntEnum):
    FRAMED = 0
    KTCS = 1
    ATP = 2
    MMI = 3
    RAIL = 4


class Do(IntEnum):
    RAW = 0
    NEXT = 1  # a body in a sound frame, with the next number
    NUMBERED = 2  # the same, with the first byte for its number
    SPOILT = 3  # the same as NEXT, with one byte changed
    WAIT = 4
    STALL = 5
    RECONNECT = 6


@cache
def _settings(behind, crc):
    point = {"W12": element("ns")}
    match behind:
        case Behind.FRAMED:
            return settings_of(links={"ixl": framed(heartbeat="1s", crc=crc, **_LINK)}, **point)
        case Behind.KTCS:
            return settings_of(links={"ixl": ktcs(lans=2, crc=crc, **_LINK)}, **point)
        case Behind.ATP:
            bus = {"role": "atp1", "first_search": "1s", "points": ["W12"], "crc": crc}
            button = generic_io(inputs=[{"name": "ack", "wire": "cab_bus/ack"}])
            return settings_of(cab_bus=bus, IO=button, **point)
        case Behind.MMI:
            return settings_of(cab_bus={"role": "mmi1", "crc": crc, "buttons": {"ack": "plant/a"}})
    return settings_of(**line(crc=crc))


def _bodies():
    """For each protocol, a peer that does as it should."""
    known = vectors("sci_telegrams")["vectors"]
    sci = [bytes.fromhex(each["hex"]) for each in known if each["header"]["receiver"] == "W12"][:4]
    yield Behind.FRAMED, [b"", *sci]
    yield Behind.KTCS, [bytes([Op.POLL]), *(bytes([Op.TELEGRAM]) + each for each in sci)]
    states = records.SignalState("S1", 4, 90), records.PointState("W1"), records.ButtonState("ack")
    data = Kind.DATA, pack([*map(records.encode, states), Record(0x80, b"local")])
    for behind, ends, said in [
        (Behind.ATP, (Role.ATP1, Role.MMI1), [(Kind.CC, b""), data] * 4),
        (Behind.MMI, (Role.MMI1, Role.ATP1), [(Kind.CR, b""), (Kind.BP, b""), data]),
    ]:
        yield behind, [BusFrame(kind, *ends, payload).encode() for kind, payload in said]
    findings = [broken_rail.Finding(broken_rail.NORMAL), BREAK, broken_rail.Finding(1, None, 2500)]
    yield Behind.RAIL, [broken_rail.encode(broken_rail.Report(41, (each,))) for each in findings]


def seeds():
    for behind, bodies in _bodies():
        said = [step for body in bodies for step in [(Do.NEXT, 0, body), (Do.WAIT, 3)]]
        first = [(Do.WAIT, 65)] if behind is Behind.ATP else []
        ending = (
            (Do.NUMBERED, 0, bytes([0, Op.ACK])),
            (Do.SPOILT, 9, bodies[-1]),
            (Do.RAW, 0, b"\2"),
        )
        for crc in range(len(CRCS)):
            yield bytes([crc * len(Behind) + behind]) + steps.script(*first, *said, *ending)


mutate = steps.mutator(seeds())


def attempt(data):
    """Whether the cabinet acted on what a frame held."""
    crc, behind = divmod(data[0] if data else 0, len(Behind))
    peer = Peer(Behind(behind), list(CRCS)[crc % len(CRCS)])
    for step in steps.read(data[1:], Do):
        peer.take(*step)
    whole = _frames(peer.envelope, [b"".join(peer.stream)], any_body)
    assert _frames(peer.envelope, peer.stream, any_body) == whole
    _frames(peer.envelope, peer.stream, None)
    return any(isinstance(effect, Telegram | BusNews | Store) for effect in peer.effects)


def _frames(envelope, pieces, awaits):
    framer, stream = Framer(envelope, awaits), b"".join(pieces)
    found = [each for piece in pieces for each in framer.feed(piece)]
    used = b"".join(envelope.wrap(*x) if isinstance(x, Frame) else x.data for x in found)
    assert stream.startswith(used)
    assert len(stream) - len(used) < envelope.max_body + envelope.overhead
    assert framer.in_frame == (len(used) < len(stream))
    return [each for each in found if isinstance(each, Frame)]


class Peer(Running):
    def __init__(self, behind, crc):
        settings = _settings(behind, crc)
        self.name = {Behind.FRAMED: "ixl", Behind.KTCS: "ixl"}.get(behind)
        if settings.cab:
            self.envelope = settings.cab.bus.envelope
        elif settings.rail:
            self.envelope = settings.rail.envelope
            self.name = next(name for name in settings.bearers if "down" in name)
        else:
            self.envelope = settings.links["ixl"].protocol.envelope
        self.lans = len(settings.bearers[self.name]) if self.name else 1
        self.connected, self.sequence, self.stream = set(), 0, []
        super().__init__(settings)
        self.connect(0)

    def take(self, verb, argument, data):
        lan, body = argument % self.lans, data[: self.envelope.max_body]
        match verb:
            case Do.RAW:
                self.feed(lan, data, argument >> 1)
            case Do.NEXT | Do.SPOILT:
                frame = bytearray(self.envelope.wrap(self.sequence, body))
                frame[argument % len(frame)] ^= verb is Do.SPOILT
                self.sequence += 1
                self.feed(lan, bytes(frame), argument >> 1)
            case Do.NUMBERED:
                self.feed(lan, self.envelope.wrap(sum(body[:1]), body[1:]), argument >> 1)
            case Do.WAIT:
                self.wait(argument * 16 * MS)
            case Do.STALL:
                self.now += argument * 16 * MS
            case Do.RECONNECT if lan in self.connected:
                self.connected.remove(lan)
                self.tell(*(("closed", self.name, lan) if self.name else ("bus_lost",)), "gone")

    def connect(self, lan):
        if lan not in self.connected:
            self.connected.add(lan)
            self.tell(*(("opened", self.name, lan) if self.name else ("bus_opened",)))

    def feed(self, lan, data, size):
        self.connect(lan)
        for piece in steps.pieces(data, size and max(size, len(data) // 16)):
            self.stream.append(piece)
            if lan in self.connected:
                self.tell(
                    *(("received", self.name, lan) if self.name else ("bus_received",)), piece
                )

    def tell(self, event, *arguments):
        for effect in super().tell(event, *arguments):
            match effect:
                case HangUp(self.name, lan):
                    self.connected.discard(lan)
                case Send(self.name, _, data) | BusWrite(data):
                    found = Framer(self.envelope, any_body).feed(data)
                    assert b"".join(self.envelope.wrap(*frame) for frame in found) == data
