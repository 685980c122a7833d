"""Telegrams to bytes and back.

protocol type (1) | message type (2) | sender (20) | receiver (20) | payload (0 to 85)
"""

from collections.abc import Iterable
from functools import cache, lru_cache

from gateway.frozen import frozen
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.dialects import Dialect, Side
from gateway.protocols.sci.messages import ErrorClass, Interface, Message, OfPart, Said, bare
from gateway.protocols.sci.payloads import Payload

IDENTIFIER_SIZE = 20
HEADER_SIZE = 43
MAX_SIZE = 128
_REMEMBERED = 8
_KIND, _SENDER, _RECEIVER = slice(0, 3), slice(3, 23), slice(23, HEADER_SIZE)


@frozen
class Telegram:
    """The names are without their padding."""

    interface: Interface
    sender: str
    receiver: str
    message: Message


class TelegramError(ValueError):
    def __init__(self, error_class: ErrorClass, cause: str) -> None:
        super().__init__(cause)
        self.error_class = error_class
        self.cause = cause


@lru_cache(maxsize=1024)
def identifier(name: str) -> bytes:
    """A name as it travels. Underscores are the padding, so "W1" and "W1_" are the same."""
    if not name.rstrip("_"):
        raise ValueError("an SCI identifier cannot be empty, or underscores alone")
    if len(name) > IDENTIFIER_SIZE:
        raise ValueError(
            f"{name!r} is too long for an SCI identifier: "
            f"{len(name)} characters, where {IDENTIFIER_SIZE} fit"
        )
    for letter in name:
        if letter > "\xff":
            raise ValueError(f"SCI identifier {name!r} has {letter!r}, which is not in Latin-1")
        if letter < " " or "\x7f" <= letter <= "\x9f":
            raise ValueError(f"SCI identifier {name!r} has a control character")
    return name.encode("latin-1").ljust(IDENTIFIER_SIZE, b"_")


def sender_of(data: bytes) -> bytes:
    """The padded sender, or nothing if the header is incomplete."""
    return data[_SENDER] if len(data) >= HEADER_SIZE else b""


def receiver_of(data: bytes) -> bytes:
    """The padded receiver, or nothing if the header is incomplete."""
    return data[_RECEIVER] if len(data) >= HEADER_SIZE else b""


def message_of(data: bytes, dialect: Dialect) -> type[Message] | None:
    """What the first three bytes announce, whatever follows them."""
    reader = _readers(dialect).get(data[_KIND])
    return reader[1].message if reader else None


def encode(telegram: Telegram, dialect: Dialect) -> bytes:
    """Raises ValueError for what the dialect cannot say."""
    interface, message = telegram.interface, type(telegram.message)
    writer = _writers(dialect).get((interface, message))
    if writer is None:
        raise ValueError(f"SCI-{interface.name} has no {message.__name__} in {dialect.name}")
    kind, payload = writer
    data = (
        kind
        + identifier(telegram.sender)
        + identifier(telegram.receiver)
        + payload.write(telegram.message)
    )
    if len(data) > MAX_SIZE:
        raise ValueError(_too_long(data))
    return data


def decode(data: bytes, dialect: Dialect) -> Telegram:
    """Raises TelegramError, and nothing else, whatever the bytes."""
    if len(data) < HEADER_SIZE:
        raise _formal(
            f"a telegram of {len(data)} bytes is shorter than its {HEADER_SIZE}-byte header"
        )
    if len(data) > MAX_SIZE:
        raise _formal(_too_long(data))
    reader = _readers(dialect).get(data[_KIND])
    if reader is None:
        raise _formal(_unknown(data[_KIND], dialect))
    interface, payload = reader
    size = HEADER_SIZE + payload.size
    if payload.counted and len(data) >= size:
        size += data[size - 1]
    if len(data) != size:
        raise _formal(
            f"{payload.message.__name__} has {len(data)} bytes, where {dialect.name} needs {size}"
        )
    sender, receiver = _name(data[_SENDER]), _name(data[_RECEIVER])
    try:
        return Telegram(interface, sender, receiver, payload.read(data[HEADER_SIZE:]))
    except ValueError as error:
        raise TelegramError(ErrorClass.CONTENT, f"{payload.message.__name__}: {error}") from None


class Endpoint:
    """One end of one PDI connection: it addresses what it sends, and checks what it is sent.

    `parts` are the further identifiers of the element, whichever end this is.
    """

    def __init__(
        self,
        side: Side,
        interface: Interface,
        name: str,
        peer: str,
        dialect: Dialect,
        parts: Iterable[str] = (),
    ) -> None:
        self._side = side
        self._interface = interface
        self._name = _name(identifier(name))
        self._peer = _name(identifier(peer))
        self._dialect = dialect
        self._parts = {_name(identifier(part)): part for part in parts}
        # An element says and hears the same few telegrams over and over.
        self.write = lru_cache(_REMEMBERED)(self._write)
        self.read = lru_cache(_REMEMBERED)(self._read)

    def _write(self, said: Said) -> bytes:
        sender, receiver = self._names(said.part if isinstance(said, OfPart) else None)
        return encode(Telegram(self._interface, sender, receiver, bare(said)), self._dialect)

    def _read(self, data: bytes) -> Said:
        telegram = decode(data, self._dialect)
        message = telegram.message
        element = telegram.receiver if self._side is Side.ELEMENT else telegram.sender
        # The connection is the element's, so no part may open or close it.
        part = element if element in self._parts and not isinstance(message, m.Generic) else None
        name, peer = self._names(part)
        if telegram.receiver != name:
            raise _formal(f"the receiver is {telegram.receiver!r}, not {name!r}")
        if telegram.sender != peer:
            raise _formal(f"the sender is {telegram.sender!r}, not {peer!r}")
        if telegram.interface is not self._interface:
            raise _formal(
                f"the telegram is SCI-{telegram.interface.name}, not SCI-{self._interface.name}"
            )
        ours = self._dialect.layouts[type(message)].sent_by is self._side
        # Adjacent systems send StatusReportCompleted both ways, so it has no wrong direction.
        if ours and not isinstance(message, m.StatusReportCompleted):
            raise _formal(f"only the {self._side.value} may send {type(message).__name__}")
        return message if part is None else OfPart(self._parts[part], message)

    def _names(self, part: str | None) -> tuple[str, str]:
        """This end's and the other's, with a part standing in for its element."""
        if self._side is Side.ELEMENT:
            return part or self._name, self._peer
        return self._name, part or self._peer


@cache
def _writers(dialect: Dialect) -> dict[tuple[Interface, type[Message]], tuple[bytes, Payload]]:
    """For each message, a telegram's first three bytes and its payload."""
    return {
        (interface, message): (
            bytes([interface.value]) + layout.message_type.to_bytes(2, dialect.byte_order),
            layout.payload,
        )
        for message, layout in dialect.layouts.items()
        for interface in layout.interfaces
    }


@cache
def _readers(dialect: Dialect) -> dict[bytes, tuple[Interface, Payload]]:
    """By a telegram's first three bytes: a message type means different things per interface."""
    return {
        kind: (interface, payload) for (interface, _), (kind, payload) in _writers(dialect).items()
    }


@lru_cache(maxsize=1024)
def _name(padded: bytes) -> str:
    name = padded.rstrip(b"_").decode("latin-1")
    try:
        identifier(name)
    except ValueError as error:
        raise _formal(str(error)) from None
    return name


def _formal(cause: str) -> TelegramError:
    return TelegramError(ErrorClass.FORMAL, cause)


def _too_long(data: bytes) -> str:
    return f"a telegram of {len(data)} bytes is longer than the {MAX_SIZE} allowed"


def _unknown(kind: bytes, dialect: Dialect) -> str:
    try:
        interface = Interface(kind[0])
    except ValueError:
        return f"protocol type 0x{kind[0]:02X} is not served"
    number = int.from_bytes(kind[1:], dialect.byte_order)
    cause = f"SCI-{interface.name} has no message type 0x{number:04X} in {dialect.name}"
    if bytes((kind[0], kind[2], kind[1])) in _readers(dialect):
        cause += "; its two bytes look reversed, so check the link's dialect"
    return cause
