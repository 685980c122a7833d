"""The judge's own reading of SCI. A mistake in the gateway's codec would otherwise cancel out."""

from collections.abc import Mapping
from enum import Enum
from typing import NamedTuple

Type = tuple[int, int]
"""The protocol's number, and the message's."""


class Meaning(Enum):
    REQUEST = 0x21
    COMPLETED = 0x23
    CLOSE = 0x27
    RELEASE = 0x28
    NOT_AVAILABLE = 0x2A
    RESET = 0x2B
    COMMAND = "command"
    REPORT = "report"
    OTHER = "other"


_GENERIC: dict[object, Meaning] = {each.value: each for each in Meaning}
ENDINGS = Meaning.CLOSE, Meaning.RELEASE, Meaning.NOT_AVAILABLE, Meaning.RESET


class Telegram(NamedTuple):
    meaning: Meaning
    type: Type
    sender: str
    receiver: str
    payload: bytes
    """From byte 43 on."""
    swapped: bool


def read(data: bytes, dialect: str, own: Mapping[Type, Meaning]) -> Telegram:
    """`own` has the commands and reports of every kind of element."""
    swapped, payload = dialect == "swapped", data[43:]
    number = int.from_bytes(data[1:3], "big" if swapped else "little")
    key = data[0] if data else 0, number
    meaning = _GENERIC.get(number) or (own.get(key) if payload else None) or Meaning.OTHER
    sender, receiver = (data[n : n + 20].decode("latin-1").rstrip("_") for n in (3, 23))
    return Telegram(meaning, key, sender, receiver, payload, swapped)
