"""The frame of every protocol here but RaSTA. The values of STX and ETX are our own.

STX | length of the body, u16 | sequence number, u8 | body | CRC | ETX
"""

from collections.abc import Callable
from dataclasses import replace
from enum import Enum
from struct import Struct
from typing import NamedTuple

from gateway.frozen import frozen
from gateway.protocols import crc
from gateway.protocols.crc import Crc
from gateway.protocols.link import Watch

STX, ETX = 0x02, 0x03
CRCS = {
    "crc32": crc.CRC32,
    "crc32-low16": crc.CRC32_LOW16,
    "crc16-arc": crc.CRC16_ARC,
    "crc16-ccitt": crc.CRC16_CCITT,
}
HEADER = Struct("<BHB")


class Covers(Enum):
    """What the CRC covers. The value is the offset at which that begins."""

    ALL = 1
    BODY = HEADER.size


class Frame(NamedTuple):
    sequence: int
    body: bytes


class Damage(NamedTuple):
    """A run of bytes that is no part of a good frame."""

    data: bytes
    bad_crc: bool = False
    """Whether a frame begins in it that has its length and ETX right, and its CRC wrong."""


@frozen
class Envelope:
    crc: Crc
    covers: Covers
    max_body: int

    @property
    def overhead(self) -> int:
        return HEADER.size + self.crc.size + 1

    def within(self, frame: int) -> "Envelope":
        """The same, with the longest body that a frame of so many bytes has room for."""
        return replace(self, max_body=frame - self.overhead)

    def wrap(self, sequence: int, body: bytes) -> bytes:
        if len(body) > self.max_body:
            raise ValueError(f"a body of {len(body)} bytes is over the limit of {self.max_body}")
        start = HEADER.pack(STX, len(body), sequence % 256) + body
        return start + self.ending(start)

    def ending(self, start: bytes) -> bytes:
        """The CRC and ETX that belong after a header and its body."""
        code = self.crc.of(start[self.covers.value :])
        return code.to_bytes(self.crc.size, "little") + bytes([ETX])


Awaits = Callable[[bytes], bool]
"""Whether a frame whose body begins so is waited for, and not looked past."""


def any_body(_: bytes) -> bool:
    return True


class Framer:
    """Finds frames in a stream. It holds less than one frame between calls.

    An unfinished frame may be a false start, so the search goes on behind it. That can take a
    frame out of another's payload, unless `awaits` tells the two apart.
    """

    def __init__(self, envelope: Envelope, awaits: Awaits | None = None) -> None:
        self._envelope = envelope
        self._awaits = awaits
        self._held = b""

    @property
    def in_frame(self) -> bool:
        return bool(self._held)

    def feed(self, data: bytes) -> list[Frame | Damage]:
        stream = self._held + data
        found: list[Frame | Damage] = []
        used, unfinished = 0, len(stream)
        start = stream.find(STX)
        while start >= 0:
            end = self._claimed_end(stream, start)
            if end is not None and end > len(stream):
                unfinished = min(unfinished, start)
                if self._awaits and self._awaits(stream[start + HEADER.size :]):
                    break
            elif end is not None and (frame := self._checked(stream[start:end])):
                if used < start:
                    found.append(self._damage(stream[used:start], start - used))
                found.append(frame)
                used, unfinished, start = end, len(stream), end - 1
            start = stream.find(STX, start + 1)
        if used < unfinished:
            found.append(self._damage(stream[used:], unfinished - used))
        self._held = stream[unfinished:]
        return found

    def _damage(self, stream: bytes, size: int) -> Damage:
        """The first `size` bytes. A frame that begins in them may end in the rest."""
        ends = (self._claimed_end(stream, at) for at in range(size) if stream[at] == STX)
        bad_crc = any(end and end <= len(stream) and stream[end - 1] == ETX for end in ends)
        return Damage(stream[:size], bad_crc)

    def _claimed_end(self, stream: bytes, start: int) -> int | None:
        """None if no frame can be that long. A length cut short gives the least it can be."""
        length = int.from_bytes(stream[start + 1 : start + 3], "little")
        envelope = self._envelope
        return start + length + envelope.overhead if length <= envelope.max_body else None

    def _checked(self, data: bytes) -> Frame | None:
        split = -self._envelope.crc.size - 1
        if data[-1] != ETX or data[split:] != self._envelope.ending(data[:split]):
            return None
        return Frame(data[HEADER.size - 1], data[HEADER.size : split])


def watch_for_frame(envelope: Envelope, awaits: Awaits | None = None) -> Watch:
    framer = Framer(envelope, awaits)
    return lambda data: any(isinstance(found, Frame) for found in framer.feed(data))
