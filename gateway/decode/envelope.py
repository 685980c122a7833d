"""Frames in the envelope, whose CRC and its cover are not known beforehand."""

from dataclasses import replace

from gateway.decode.bodies import read_body
from gateway.decode.reading import Code, Proof, Protocol, Reading, cut_off
from gateway.protocols import broken_rail
from gateway.protocols.envelope import CRCS, ETX, HEADER, STX, Covers, Envelope

MAX_BODY = broken_rail.ENVELOPE.max_body
"""The longest of any protocol."""

# Widest first: one crc32 in 256 has ETX as its third byte, and then holds a good crc32-low16.
_ENVELOPES = {
    f"{name} over {covers.name.lower()}": Envelope(crc, covers, MAX_BODY)
    for name, crc in sorted(CRCS.items(), key=lambda each: -each[1].size)
    for covers in Covers
}
_CRC_SIZES = sorted({crc.size for crc in CRCS.values()}, reverse=True)


def longest_frame(data: bytes) -> int | None:
    """The most bytes that the frame which begins here can have, if one can begin here."""
    end = _body_end(data)
    return None if end is None else end + _CRC_SIZES[0] + 1


def sound_frame(data: bytes) -> Reading | None:
    """The frame that begins here, if its CRC and ETX are right."""
    end = _body_end(data)
    if end is None:
        return None
    for size in _closed_sizes(data, end):
        if fits := _fits(data, end, size):
            return _read(data[: end + size + 1], Code(Proof.GOOD, data[end : end + size], fits))
    return None


def may_be_unfinished(data: bytes) -> bool:
    """Whether more bytes could yet make a sound frame of these."""
    end = _body_end(data)
    if end is None or len(data) <= end:
        return end is not None or (len(data) < HEADER.size and data[0] == STX)
    return any(
        len(data) <= end + each.crc.size and each.ending(data[:end]).startswith(data[end:])
        for each in _ENVELOPES.values()
    )


def damaged_frame(data: bytes) -> Reading | None:
    """The frame that begins here and is not sound, if ETX or the CRC shows where it ends."""
    end = _body_end(data)
    if end is None:
        return None
    for size in _CRC_SIZES:
        if len(data) > end + size and (fits := _fits(data, end, size)):
            code = Code(Proof.GOOD, data[end : end + size], fits)
            return _read(data[: end + size + 1], code).with_problem("no ETX follows the CRC")
    for size in _closed_sizes(data, end):
        return _read(data[: end + size + 1], Code(Proof.WRONG, data[end : end + size]))
    return None


def open_frame(data: bytes) -> Reading | None:
    """A frame with no end to be found. Only its body can tell it from bytes that begin with 2."""
    end = _body_end(data)
    if end is None:
        return None
    reading = _read(data, Code(Proof.UNVERIFIED))
    telling = reading.protocol is not Protocol.ENVELOPE and min(end, len(data)) > HEADER.size
    if not (telling or len(data) < end <= 0xFF):
        return None
    if len(data) < end:
        # What is left of a telegram may look like a whole one of another dialect.
        body = data[HEADER.size :]
        fields = {"sequence": reading.fields["sequence"], "body": body.hex()}
        problem = f"the body is {cut_off(len(body), end - HEADER.size)}"
        return Reading(Protocol.ENVELOPE, data, None, fields, reading.codes, problems=(problem,))
    return reading.with_problem("no CRC and ETX stand where the length puts them")


def _read(frame: bytes, code: Code) -> Reading:
    _, length, sequence = HEADER.unpack_from(frame)
    body = read_body(frame[HEADER.size : HEADER.size + length], len(frame))
    fields = {"sequence": sequence, **body.fields}
    return replace(body, data=frame, fields=fields, codes={"crc": code})


def _body_end(data: bytes) -> int | None:
    if len(data) < HEADER.size:
        return None
    start, length, _ = HEADER.unpack_from(data)
    return HEADER.size + length if start == STX and length <= MAX_BODY else None


def _closed_sizes(data: bytes, end: int) -> list[int]:
    """The sizes of CRC that ETX follows."""
    return [size for size in _CRC_SIZES if len(data) > end + size and data[end + size] == ETX]


def _fits(data: bytes, end: int, size: int) -> tuple[str, ...]:
    return tuple(
        name
        for name, each in _ENVELOPES.items()
        if each.crc.size == size and each.ending(data[:end])[:size] == data[end : end + size]
    )
