"""RaSTA PDUs whose codes are not known beforehand.

The two length fields give the size of the check code, and the body that of the safety code.
"""

import re
from dataclasses import replace
from functools import lru_cache

from gateway.decode.reading import Code, Fields, Proof, Protocol, Reading, cut_off
from gateway.decode.sci import read_message
from gateway.protocols.rasta import pdu
from gateway.protocols.rasta.codec import CRCS, FRAME, HEADER, SAFETY_SIZES, Check, Codec, Rejected
from gateway.protocols.rasta.pdu import PduType
from gateway.protocols.rasta.settings import STANDARD_WORDS, CheckCode, Md4Words, SafetyCode
from gateway.protocols.rasta.stream import LONGEST, SHORTEST

PUBLISHED_WORDS = (STANDARD_WORDS, (0xAFB16782, 0x304C59DE, 0x98BADCFE, 0x10325476))
"""MD4's own initial words, and those of the worked example in the RaSTA standard."""

TELLTALE = FRAME.size + 4
"""The bytes that tell a frame from anything else: up to its message type."""

_NAMES: dict[int, str] = {
    kind: "HB" if kind is PduType.HB else kind.name.title().replace("_", "") for kind in PduType
}
_TYPE = b"|".join(re.escape(kind.to_bytes(2, "little")) for kind in PduType)
START = re.compile(b"(?s).(?=.\0\0.{6}(?:%s))" % _TYPE)
_CHECK_SIZES = {option: crc.size if crc else 0 for option, crc in CRCS.items()}
_UNVERIFIED = Code(Proof.UNVERIFIED)

_codec = lru_cache(maxsize=32)(Codec)


def frame_size(data: bytes) -> int | None:
    """The size that a redundancy PDU claims, if one begins here. One field may be damaged."""
    if len(data) < TELLTALE:
        return None
    size = _u16(data, 0)
    signs = (
        _u16(data, 2) == 0,
        _check_size(data, size) is not None,
        _u16(data, FRAME.size + 2) in _NAMES,
    )
    if sum(signs) < 2:
        return None
    return size if SHORTEST <= size <= LONGEST else None


def safety_pdu_size(data: bytes) -> int | None:
    """The same for a safety PDU without its redundancy layer."""
    size = _u16(data, 0)
    return size if _u16(data, 2) in _NAMES and HEADER.size <= size <= LONGEST else None


def fills(data: bytes) -> bool:
    """Whether these bytes are one frame by their inner length, whatever the outer one says."""
    return bool(START.match(data)) and _check_size(data, len(data)) is not None


def read_frame(data: bytes, words: tuple[Md4Words, ...]) -> Reading:
    """`data` holds at least `TELLTALE` bytes."""
    stated, seq = FRAME.unpack_from(data)
    inner = _u16(data, FRAME.size)
    check_size = _check_size(data, stated)
    check, problem = _UNVERIFIED, None
    if check_size is None or len(data) > stated:
        problem = f"the lengths disagree: {stated} outside, {inner} inside, and {len(data)} came"
    elif len(data) < stated:
        problem = cut_off(len(data), stated)
    else:
        check = _check_code(data, check_size)
    reading = _safety_layer(data[FRAME.size : FRAME.size + max(inner, HEADER.size)], words)
    reading = replace(
        reading,
        data=data,
        fields={"seq": seq, **reading.fields},
        codes={"check_code": check, **reading.codes},
    )
    return reading.with_problem(problem) if problem else reading


def read_safety_pdu(data: bytes, words: tuple[Md4Words, ...]) -> Reading:
    reading, stated = _safety_layer(data, words), _u16(data, 0)
    return reading.with_problem(cut_off(len(data), stated)) if len(data) < stated else reading


def _safety_layer(data: bytes, words: tuple[Md4Words, ...]) -> Reading:
    """A length that is not met is left for the caller to report."""
    name = _NAMES.get(_u16(data, 2))
    reading = Reading(Protocol.RASTA, data, name, codes={"safety_code": _UNVERIFIED})
    if len(data) < HEADER.size:
        return reading
    stated, number, receiver, sender, sn, cs, ts, cts = HEADER.unpack_from(data)
    fields = {"sender": sender, "receiver": receiver, "sn": sn, "cs": cs, "ts": ts, "cts": cts}
    kind = PduType(number) if name else None
    code = _safety_code(data, kind, words) if stated == len(data) else _UNVERIFIED
    body = data[HEADER.size : len(data) - len(code.value)]
    reading = replace(reading, fields=fields, codes={"safety_code": code})
    if code.proof is Proof.WRONG and words == PUBLISHED_WORDS:
        reading = reading.with_note("if this network has its own MD4 words, give --md4-words")
    if kind and stated == len(data) and pdu.body_fits(kind, body):
        messages = pdu.unpack_messages(body) if kind in pdu.CARRY_MESSAGES else []
        carried = tuple(map(read_message, messages))
        return replace(reading, fields={**fields, **_body(kind, body)}, carries=carried)
    reading = replace(reading, fields={**fields, "body": body.hex()})
    if kind is None:
        return reading.with_problem(f"message type {number} is unknown")
    if stated == len(data):
        return reading.with_problem(f"these {len(body)} bytes are no body for {name}")
    return reading


def _body(kind: PduType, body: bytes) -> Fields:
    if kind in (PduType.CONN_REQ, PduType.CONN_RESP):
        version, n_sendmax = pdu.unpack_connect(body)
        return {"version": version, "n_sendmax": n_sendmax}
    if kind is PduType.DISC_REQ:
        detail, reason = pdu.unpack_disconnect(body)
        return {"reason": reason, "detail": detail, "cause": pdu.explain_reason(reason)}
    return {}


def _check_code(frame: bytes, size: int) -> Code:
    if not size:
        return Code(Proof.NONE)
    fits = tuple(
        option.value
        for option in CheckCode
        if _CHECK_SIZES[option] == size and _passes(_codec(option), frame, Check.CHECK_CODE)
    )
    return Code(Proof.GOOD if fits else Proof.WRONG, frame[-size:], fits)


def _safety_code(data: bytes, kind: PduType | None, words: tuple[Md4Words, ...]) -> Code:
    frame = FRAME.pack(FRAME.size + len(data), 0) + data
    sizes = {code: size for code, size in SAFETY_SIZES.items() if HEADER.size + size <= len(data)}
    for tried in words:
        for code, size in sizes.items():
            if size and _passes(_codec(CheckCode.A, code, tried), frame, Check.SAFETY_CODE):
                return Code(Proof.GOOD, data[-size:], (_setting(code, tried),))
    for size in sizes.values():
        if kind and pdu.body_fits(kind, data[HEADER.size : len(data) - size]):
            return Code(Proof.WRONG, data[-size:]) if size else Code(Proof.NONE)
    return _UNVERIFIED if len(sizes) > 1 else Code(Proof.NONE)


def _setting(code: SafetyCode, words: Md4Words) -> str:
    if words == STANDARD_WORDS:
        return code.value
    return f"{code.value} with MD4 words {','.join(f'{word:08x}' for word in words)}"


def _passes(codec: Codec, frame: bytes, check: Check) -> bool:
    """The codec tests a layer's code before the rest of that layer."""
    try:
        (codec.decode_seq if check is Check.CHECK_CODE else codec.decode_pdu)(frame)
    except Rejected as rejected:
        return rejected.check is not check
    return True


def _check_size(data: bytes, size: int) -> int | None:
    """What is left for the check code in a frame of that size, if any option takes so much."""
    inner = _u16(data, FRAME.size)
    left = size - FRAME.size - inner
    return left if inner >= HEADER.size and left in _CHECK_SIZES.values() else None


def _u16(data: bytes, at: int) -> int:
    return int.from_bytes(data[at : at + 2], "little")
