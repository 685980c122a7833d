"""The PDUs of the safety and retransmission layer, and what their bodies hold."""

import struct
from enum import IntEnum
from typing import NamedTuple

# Sequence numbers and timestamps wrap: mask every sum and difference, and compare only differences.
U32 = 0xFFFFFFFF
HALF_WAY = 1 << 31

_CONNECT = struct.Struct("<4sH8x")
_DISCONNECT = struct.Struct("<HH")


class PduType(IntEnum):
    CONN_REQ = 6200
    CONN_RESP = 6201
    RETR_REQ = 6212
    RETR_RESP = 6213
    DISC_REQ = 6216
    HB = 6220
    DATA = 6240
    RETR_DATA = 6241


CARRY_MESSAGES = frozenset({PduType.DATA, PduType.RETR_DATA})
_BODY_SIZES = {
    PduType.CONN_REQ: _CONNECT.size,
    PduType.CONN_RESP: _CONNECT.size,
    PduType.DISC_REQ: _DISCONNECT.size,
}


class Reason(IntEnum):
    """Why a DiscReq was sent. A peer may give a number that is not here."""

    USER_REQUEST = 0
    UNEXPECTED_TYPE = 2
    SET_UP_SEQUENCE = 3
    TIMEOUT = 4
    SERVICE_NOT_ALLOWED = 5
    VERSION = 6
    CANNOT_RETRANSMIT = 7
    PROTOCOL_SEQUENCE = 8


_REASON_WORDS: dict[int, str] = {
    Reason.USER_REQUEST: "closed on request",
    Reason.UNEXPECTED_TYPE: "a PDU came that was not expected",
    Reason.SET_UP_SEQUENCE: "a sequence number was wrong during set-up",
    Reason.TIMEOUT: "timeout",
    Reason.SERVICE_NOT_ALLOWED: "service not allowed in this state",
    Reason.VERSION: "protocol version refused",
    Reason.CANNOT_RETRANSMIT: "a PDU to be retransmitted is no longer held",
    Reason.PROTOCOL_SEQUENCE: "a confirmed timestamp was out of sequence",
}


class Pdu(NamedTuple):
    """A tuple, because one is made for every packet and a frozen dataclass is slower to make."""

    type: PduType
    receiver: int
    sender: int
    sn: int  # sequence number
    cs: int  # confirmed sequence number: the last SN that the sender accepted
    ts: int  # the sender's clock, in milliseconds
    cts: int  # confirmed timestamp: the TS of the last PDU that the sender accepted
    body: bytes = b""


def body_fits(kind: PduType, body: bytes) -> bool:
    """Whether a body has the size and form of its type. Only such a body may be unpacked."""
    end = len(body)
    if kind not in CARRY_MESSAGES:
        return end == _BODY_SIZES.get(kind, 0)
    at = 0
    while at + 2 < end and (size := body[at] | body[at + 1] << 8):
        at += 2 + size
    return at == end > 0


def pack_message(message: bytes) -> bytes:
    """The body of a Data or RetrData with one message. Such bodies may be joined."""
    return len(message).to_bytes(2, "little") + message


def unpack_messages(body: bytes) -> list[bytes]:
    messages = []
    at = 0
    while at < len(body):
        start = at + 2
        at = start + (body[at] | body[at + 1] << 8)
        messages.append(body[start:at])
    return messages


def pack_connect(version: str, n_sendmax: int) -> bytes:
    """The body of a ConnReq or ConnResp."""
    return _CONNECT.pack(version.encode("ascii"), n_sendmax)


def unpack_connect(body: bytes) -> tuple[str, int]:
    """The sender's version, which need not be digits, and its N_sendmax."""
    version, n_sendmax = _CONNECT.unpack(body)
    return version.decode("latin-1"), n_sendmax


def pack_disconnect(detail: int, reason: int) -> bytes:
    return _DISCONNECT.pack(detail, reason)


def unpack_disconnect(body: bytes) -> tuple[int, int]:
    """The detail, which is the application's own, and the reason."""
    detail, reason = _DISCONNECT.unpack(body)
    return detail, reason


def explain_reason(reason: int, detail: int = 0) -> str:
    """A DiscReq in a maintainer's words: "timeout (reason 4)"."""
    numbers = f"reason {reason:d}, detail {detail}" if detail else f"reason {reason:d}"
    return f"{_REASON_WORDS.get(reason, 'no known cause')} ({numbers})"
