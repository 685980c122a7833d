"""PDUs to bytes and back. It knows nothing of connections, so it also serves to read captures.

    | length | 0 | seq | length | type | to | from | SN CS TS CTS | body | safety code | CRC |
    '--- redundancy ---'---------------- safety and retransmission PDU ----------------'

The whole is called a frame here. Every number is little-endian.
"""

import struct
from collections.abc import Iterator
from enum import Enum

from gateway.protocols import crc
from gateway.protocols.rasta.md4 import md4
from gateway.protocols.rasta.pdu import Pdu, PduType, body_fits
from gateway.protocols.rasta.settings import STANDARD_WORDS, CheckCode, Md4Words, SafetyCode

FRAME = struct.Struct("<H2xI")
HEADER = struct.Struct("<HH6I")
_TYPES = {kind.value: kind for kind in PduType}
SAFETY_SIZES = {SafetyCode.NONE: 0, SafetyCode.HALF: 8, SafetyCode.FULL: 16}
CRCS = {
    CheckCode.A: None,
    CheckCode.B: crc.CRC32_RASTA,
    CheckCode.C: crc.CRC32C,
    CheckCode.D: crc.CRC16_KERMIT,
    CheckCode.E: crc.CRC16_ARC,
}


class Check(Enum):
    """The checks that bytes can fail."""

    LENGTH = "length"
    CHECK_CODE = "check_code"
    SAFETY_CODE = "safety_code"
    TYPE = "type"


class Rejected(ValueError):
    """The bytes are not a PDU under these codes."""

    def __init__(self, check: Check, cause: str) -> None:
        super().__init__(cause)
        self.check = check


def split(datagram: bytes) -> Iterator[bytes]:
    """The frames of a datagram. What cannot be cut comes last, for decoding to reject."""
    at, end = 0, len(datagram)
    while at + 2 <= end and FRAME.size <= (size := datagram[at] | datagram[at + 1] << 8) < end - at:
        yield datagram[at : at + size]
        at += size
    yield datagram[at:]


class Codec:
    """Encodes and decodes frames under one choice of codes."""

    __slots__ = ("_check_size", "_crc", "_md4", "_safety_size", "overhead")

    def __init__(
        self,
        check_code: CheckCode = CheckCode.A,
        safety_code: SafetyCode = SafetyCode.HALF,
        md4_words: Md4Words = STANDARD_WORDS,
    ) -> None:
        self._crc = CRCS[check_code]
        self._check_size = self._crc.size if self._crc else 0
        self._safety_size = SAFETY_SIZES[safety_code]
        self._md4 = md4(md4_words)
        # What a frame holds besides the body.
        self.overhead = FRAME.size + HEADER.size + self._safety_size + self._check_size

    def encode(self, seq: int, pdu: Pdu) -> bytes:
        kind, receiver, sender, sn, cs, ts, cts, body = pdu
        size = HEADER.size + len(body) + self._safety_size
        inner = HEADER.pack(size, kind, receiver, sender, sn, cs, ts, cts) + body
        if self._safety_size:
            inner += self._md4(inner)[: self._safety_size]
        frame = FRAME.pack(self.overhead + len(body), seq) + inner
        if self._crc:
            frame += self._crc.of(frame).to_bytes(self._check_size, "little")
        return frame

    def decode(self, frame: bytes) -> tuple[int, Pdu]:
        """A frame's redundancy sequence number and its PDU. Raises `Rejected`."""
        return self.decode_seq(frame), self.decode_pdu(frame)

    def decode_seq(self, frame: bytes) -> int:
        """The redundancy layer's half of `decode`, which is all that a second copy needs."""
        size = len(frame)
        if size < FRAME.size + self._check_size:
            raise Rejected(Check.LENGTH, f"{size} bytes are too few for a redundancy PDU")
        stated, seq = FRAME.unpack_from(frame)
        if stated != size:
            raise Rejected(Check.LENGTH, f"the length field says {stated} bytes, but {size} came")
        if self._crc:
            end = size - self._check_size
            if self._crc.of(frame[:end]) != int.from_bytes(frame[end:], "little"):
                raise Rejected(Check.CHECK_CODE, "the check code is wrong")
        return int(seq)

    def decode_pdu(self, frame: bytes) -> Pdu:
        """The safety layer's half of `decode`."""
        if len(frame) < self.overhead:
            raise Rejected(Check.LENGTH, f"{len(frame)} bytes leave no room for header and codes")
        end = len(frame) - self._check_size
        body_end = end - self._safety_size
        covered = frame[FRAME.size : body_end]
        if self._safety_size and not self._md4(covered).startswith(frame[body_end:end]):
            raise Rejected(Check.SAFETY_CODE, "the safety code is wrong")
        stated, number, receiver, sender, sn, cs, ts, cts = HEADER.unpack_from(covered)
        kind = _TYPES.get(number)
        if kind is None:
            raise Rejected(Check.TYPE, f"message type {number} is unknown")
        size = end - FRAME.size
        if stated != size:
            raise Rejected(Check.LENGTH, f"the inner length says {stated} bytes, but {size} came")
        body = covered[HEADER.size :]
        if not body_fits(kind, body):
            raise Rejected(Check.LENGTH, f"these {len(body)} bytes are no body for {kind.name}")
        return Pdu(kind, receiver, sender, sn, cs, ts, cts, body)
