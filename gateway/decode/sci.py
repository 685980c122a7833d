"""One SCI telegram, in whichever dialects can read it."""

import dataclasses
import re
from collections.abc import Iterable
from enum import Enum
from functools import cache

from gateway.decode.reading import Fields, Protocol, Reading, unknown
from gateway.decode.summary import reading_words
from gateway.protocols.sci import codec
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.dialects import DIALECTS, Dialect

_INTERFACES = {bytes([interface.value]): interface.name for interface in m.Interface}
START = re.compile(b"[%s](?=\0[^\0]|[^\0]\0)" % re.escape(b"".join(_INTERFACES)))
"""A protocol type, then a message type in either byte order."""

_CONTROLS = bytes((*range(0x20), *range(0x7F, 0xA0)))
_ASPECT = "basic_aspect extension speed speed_announcement direction direction_announcement"
# By the size of the payload. The codec fills these in, but a shorter layout never said them.
_NOT_SENT: dict[tuple[type[m.Message], int], tuple[str, ...]] = {
    (m.PointPosition, 1): ("degraded",),
    (m.IndicateAspect, 9): ("national",),
    (m.IndicatedAspect, 7): ("downgrade", "route", "national"),
    (m.OccupancyStatus, 5): ("disturbance", "trigger"),
    (m.CommandRejected, 0): ("reason",),
}


def telegram_words(data: bytes, dialect: str) -> str:
    """One printable line for any bytes. `dialect` is a key of `DIALECTS`; another tries all."""
    dialects = [DIALECTS[dialect]] if dialect in DIALECTS else DIALECTS.values()
    return reading_words(dataclasses.replace(read_telegram(data, dialects), dialects=()))


def resembles_telegram(data: bytes) -> bool:
    """Whether it begins as a telegram does. A damaged or wrongly padded name still passes."""
    names = data[3 : codec.HEADER_SIZE]
    halves = names[: codec.IDENTIFIER_SIZE], names[codec.IDENTIFIER_SIZE :]
    names = b"".join(name.rstrip(b"\0") for name in halves)
    letters = len(names.translate(None, _CONTROLS))
    return bool(START.match(data) and names) and letters >= 0.9 * len(names)


def read_message(data: bytes) -> Reading:
    """What a link carried, which need not be SCI."""
    return read_telegram(data) if resembles_telegram(data) else unknown(data)


def read_telegram(data: bytes, dialects: Iterable[Dialect] = DIALECTS.values()) -> Reading:
    telegrams: dict[str, codec.Telegram] = {}
    refusals: list[tuple[type[m.Message] | None, codec.TelegramError]] = []
    for dialect in dialects:
        try:
            telegrams[dialect.name] = codec.decode(data, dialect)
        except codec.TelegramError as error:
            refusals.append((codec.message_of(data, dialect), error))
    if telegrams:
        # Dialects that accept the same bytes agree on what they mean.
        message = next(iter(telegrams.values())).message
        fields = {**_header(data), **_payload(message, len(data) - codec.HEADER_SIZE)}
        told = _name(type(message).__name__)
        return Reading(Protocol.SCI, data, told, fields, dialects=tuple(telegrams))
    # The dialect that got furthest names the cause best.
    kind, refusal = max(
        refusals, key=lambda each: (each[1].error_class is m.ErrorClass.CONTENT, bool(each[0]))
    )
    fields = {**_header(data), "payload": data[codec.HEADER_SIZE :].hex()}
    name = _name(kind.__name__) if kind else None
    return Reading(Protocol.SCI, data, name, fields, problems=(refusal.cause,))


def _header(data: bytes) -> Fields:
    fields = {"interface": _INTERFACES[data[:1]]} if data[:1] in _INTERFACES else {}
    for key, padded in ("sender", codec.sender_of(data)), ("receiver", codec.receiver_of(data)):
        if padded:
            fields[key] = padded.rstrip(b"_").decode("latin-1")
    return fields


def _payload(message: m.Message, size: int) -> Fields:
    fields: dict[str, object]
    if isinstance(message, m.IndicateAspect | m.IndicatedAspect):
        aspect = message.aspect
        fields = dict(zip(_ASPECT.split(), aspect.code, strict=True))
        fields |= {"downgrade": aspect.downgrade, "route": aspect.route}
        fields |= {"dark": aspect.is_dark, "national": aspect.national}
    else:
        fields = {each.name: getattr(message, each.name) for each in dataclasses.fields(message)}
    not_sent = _NOT_SENT.get((type(message), size), ())
    return {key: _plain(value) for key, value in fields.items() if key not in not_sent}


def _plain(value: object) -> object:
    match value:
        case Enum():
            return value.name.lower()
        case bytes():
            return value.hex()
        case tuple():
            return [_plain(each) for each in value]
    return value


@cache
def _name(class_name: str) -> str:
    return re.sub("(?<=.)(?=[A-Z])", "_", class_name).lower()
