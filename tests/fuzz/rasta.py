"""A RaSTA link, as client or server, over datagrams or streams, under every choice of codes.

It never raises, sends only sound PDUs, delivers only while it is up and nothing twice, and goes
down when the peer falls silent.
"""

import struct
from contextlib import suppress
from enum import IntEnum
from functools import cache
from itertools import product

from gateway.protocols.link import Close, Delivered, Down, Transmit, Up
from gateway.protocols.rasta.codec import CRCS, FRAME, SAFETY_SIZES, Codec, Rejected
from gateway.protocols.rasta.link import RastaLink
from gateway.protocols.rasta.md4 import md4
from gateway.protocols.rasta.pdu import U32, Pdu, PduType, pack_connect, pack_message
from gateway.protocols.rasta.settings import STANDARD_WORDS, CheckCode, RastaSettings, SafetyCode
from gateway.protocols.rasta.stream import RastaStreams, pdu_watches
from gateway.times import MS
from tests.fuzz import steps
from tests.vectors.files import vectors

CODES = list(product(CheckCode, SafetyCode))
STREAM, CLIENT, TWO_BEARERS, SMALL_WINDOW = 0x10, 0x20, 0x40, 0x80
TYPES = list(PduType)
_ERRORS = struct.Struct("5b")
_STAMP = b"stamp %d"
_MD4 = md4(STANDARD_WORDS)
_codec = cache(Codec)


class Do(IntEnum):
    RAW = 0
    SEAL = 1  # a frame, with its lengths and codes put right
    SAY = 2  # a PDU that is right but for five small errors in seq, SN, CS, TS and CTS
    REPLAY = 3
    WAIT = 4
    STALL = 5
    SEND = 6
    DROP = 7
    RECONNECT = 8


def _say(kind, body=b"", errors=(0, 0, 0, 0, 0)):
    return Do.SAY, TYPES.index(kind) << 1, _ERRORS.pack(*errors), body


def seeds():
    for vector in vectors("rasta_pdus")["vectors"]:
        config = vector["config"]
        codes = CODES.index((CheckCode(config["check_code"]), SafetyCode(config["safety_code"])))
        frame = bytes.fromhex(vector["hex"])
        yield bytes([codes]) + steps.script((Do.RAW, 0, frame), (Do.SEAL, 0, frame))
    for dialogue in vectors("rasta_dialogues")["dialogues"]:
        sent = [each for each in dialogue["events"] if each.get("direction") == "client->server"]
        yield b"\1" + steps.script(*((Do.SEAL, 0, bytes.fromhex(x["hex"])) for x in sent[:12]))
    for flags in range(0, 0x100, 0x10):
        opening = PduType.CONN_RESP if flags & CLIENT else PduType.CONN_REQ
        yield bytes([flags | (flags >> 4) % len(CODES)]) + steps.script(
            _say(opening, pack_connect("0303", 3 if flags & SMALL_WINDOW else 20)),
            _say(PduType.HB),
            _say(PduType.DATA, b"first"),
            (Do.SEND, 4, b"report"),
            _say(PduType.RETR_REQ, errors=(0, 0, -1, 0, 0)),
            _say(PduType.DATA, b"after a gap", errors=(1, 1, 0, 0, 0)),
            (Do.WAIT, 15),
            _say(PduType.RETR_RESP),
            _say(PduType.RETR_DATA, b"again"),
            _say(PduType.HB),
            (Do.REPLAY, 4),
        )


mutate = steps.mutator(seeds())


def attempt(data):
    """Whether a message was delivered."""
    peer = Peer(data[0] if data else 0)
    for step in steps.read(data[1:], Do):
        peer.take(*step)
    peer.wait(peer.settings.t_max + peer.settings.t_seq * (peer.settings.n_defer_queue_size + 1))
    assert not peer.up, "the link outlived its peer"
    return peer.delivered


class Peer:
    def __init__(self, flags):
        check, safety = CODES[(flags & 0x0F) % len(CODES)]
        ids = (0x60, 0x61) if flags & CLIENT else (0x61, 0x60)
        window = {"n_sendmax": 3, "mwa": 2} if flags & SMALL_WINDOW else {}
        self.settings = RastaSettings(*ids, check_code=check, safety_code=safety, **window)
        self.codec = _codec(check, safety)
        self.bearers = 2 if flags & TWO_BEARERS else 1
        # The clock and both ends' numbers are about to wrap.
        self.now, self.seq, self.sn = (U32 - 200) * MS, 0, U32 - 3
        kind = RastaStreams if flags & STREAM else RastaLink
        self.link = kind(self.settings, self.bearers, lambda: U32 - 3)
        self.watch = pdu_watches(self.settings)() if flags & STREAM else None
        self.up = self.delivered = False
        self.heard, self.said, self.stamps, self.seen = None, [b""], set(), set()
        self.link.start(self.now)
        for bearer in range(self.bearers):
            self.link.opened(bearer, self.now)
        self.listen()

    def take(self, verb, argument, data):
        bearer = argument % self.bearers
        match verb:
            case Do.RAW:
                self.feed(bearer, data, argument >> 1)
            case Do.SEAL:
                self.feed(bearer, self.sealed(data), argument >> 1)
            case Do.SAY:
                self.said.append(self.frame(TYPES[(argument >> 1) % len(TYPES)], data))
                self.feed(bearer, self.said[-1], argument >> 4)
            case Do.REPLAY:
                self.feed(bearer, self.renumbered(self.said[(argument >> 1) % len(self.said)]))
            case Do.WAIT:
                self.wait(argument * 8 * MS)
            case Do.STALL:
                self.now += argument * 8 * MS
            case Do.SEND:
                for _ in range(argument % 32):
                    self.link.send(data[:128] or b"\0", self.now)
            case Do.DROP:
                self.link.drop("dropped", self.now)
            case Do.RECONNECT:
                self.link.closed(bearer, "hung up", self.now)
                self.link.opened(bearer, self.now)
        self.listen()

    def feed(self, bearer, data, piece=0):
        with suppress(Rejected):
            decoded = self.codec.decode(data)
            assert self.codec.decode(self.codec.encode(*decoded)) == decoded
        for part in steps.pieces(data, piece if self.watch else 0):
            if self.watch and self.watch(part):
                self.watch = lambda _: False
            self.link.receive(bearer, part, self.now)

    def frame(self, kind, data):
        seq, sn, cs, ts, cts = _ERRORS.unpack(data[:5].ljust(5, b"\0"))
        body = data[5:]
        if kind in (PduType.DATA, PduType.RETR_DATA):
            self.stamps.add(stamp := _STAMP % len(self.said))
            body = pack_message(stamp) + pack_message(body or b"\0")
        if kind in (PduType.CONN_REQ, PduType.CONN_RESP):
            self.seq = 0
        if self.heard and kind is not PduType.CONN_REQ:
            cs, cts = cs + self.heard.sn, cts * 16 + self.heard.ts
        numbers = (each & U32 for each in (self.sn + sn, cs, self.now // MS + ts * 16, cts))
        pdu = Pdu(kind, self.settings.local_id, self.settings.remote_id, *numbers, body)
        frame = self.codec.encode((self.seq + seq) & U32, pdu)
        self.seq, self.sn = self.seq + 1 + max(seq, 0), self.sn + 1 + max(sn, 0)
        return frame

    def sealed(self, frame):
        crc, safety = CRCS[self.settings.check_code], SAFETY_SIZES[self.settings.safety_code]
        frame = frame.ljust(self.codec.overhead, b"\0")
        end = len(frame) - (crc.size if crc else 0)
        inner = (end - FRAME.size).to_bytes(2, "little") + frame[FRAME.size + 2 : end - safety]
        start = len(frame).to_bytes(2, "little") + frame[2 : FRAME.size]
        frame = start + inner + _MD4(inner)[:safety]
        return frame + crc.of(frame).to_bytes(crc.size, "little") if crc else frame

    def renumbered(self, frame):
        """The safety code does not cover seq, so anybody on the line can do this."""
        self.seq += 1
        return self.sealed(FRAME.pack(0, self.seq - 1) + frame[FRAME.size :])

    def wait(self, duration):
        until = self.now + duration
        for now in steps.times_due(self.link, self.now, until):
            self.link.tick(now)
            self.listen()
        self.now = until

    def listen(self):
        for event in self.link.drain():
            match event:
                case Transmit(_, data):
                    self.heard = self.codec.decode(data)[1]
                case Up() | Down():
                    assert self.up is isinstance(event, Down)
                    self.up, self.seen = not self.up, set()
                case Delivered(message):
                    assert self.up
                    assert message not in self.seen, "a message was delivered twice"
                    self.seen |= {message} & self.stamps
                    self.delivered = True
                case Close(bearer):
                    assert bearer < self.bearers
