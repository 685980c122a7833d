"""Typed text to values. Each function raises `ValueError` with the cause."""

import re
from collections.abc import Callable
from dataclasses import MISSING, fields
from enum import Enum
from typing import Any, TypeVar

from gateway.problems import listed, quoted
from gateway.times import MS, SECOND

E = TypeVar("E", bound=Enum)

_UNITS = {"ms": MS, "s": SECOND, "min": 60 * SECOND}
_LONGEST = 24 * 60 * _UNITS["min"]
_BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def integer(text: str) -> int:
    """Decimal, even after a leading zero, or hexadecimal after 0x."""
    if re.fullmatch(r"[0-9]{1,20}", text):
        return int(text)
    if re.fullmatch(r"0[xX][0-9a-fA-F]{1,16}", text):
        return int(text, 16)
    raise ValueError(f"{quoted(text)} is not a whole number from 0 up, such as 97 or 0x61")


def byte(text: str) -> int:
    if (number := integer(text)) > 0xFF:
        raise ValueError(f"{text} does not fit in a byte (0 to 255)")
    return number


def between(
    convert: Callable[[str], int], least: int, most: int, bounds: str = ""
) -> Callable[[str], int]:
    def bounded(text: str) -> int:
        if not least <= (number := convert(text)) <= most:
            raise ValueError(f"{text} is not between {bounds or f'{least} and {most}'}")
        return number

    return bounded


def boolean(text: str) -> bool:
    if text.lower() not in _BOOLEANS:
        raise ValueError(f"{quoted(text)} is neither true nor false")
    return _BOOLEANS[text.lower()]


def duration(text: str) -> int:
    match = re.fullmatch(r"([0-9]{1,12}(?:\.[0-9]{1,9})?) *([a-z]*)", text.lower())
    if match and not match[2]:
        raise ValueError(f"{text} has no unit; write {text}ms or {text}s")
    if not match or match[2] not in _UNITS:
        raise ValueError(f"{quoted(text)} is not a time, such as 500ms, 1.5s or 2min")
    whole, _, fraction = match[1].partition(".")
    nanoseconds: int = int(whole + fraction) * _UNITS[match[2]] // 10 ** len(fraction)
    if nanoseconds > _LONGEST:
        raise ValueError(f"{text} is longer than the limit of 24 hours")
    return nanoseconds


def hex_bytes(text: str) -> bytes:
    try:
        return bytes.fromhex(text.lower().removeprefix("0x"))
    except ValueError:
        raise ValueError(f"{quoted(text)} is not hex with two digits to a byte") from None


def member_of(kind: type[E]) -> Callable[[str], E]:
    """Reads a member of an enumeration by its name, in any case."""
    members = {member.name.lower(): member for member in kind}

    def convert(text: str) -> E:
        if text.lower() not in members:
            raise ValueError(f"{quoted(text)} is not {listed(members)}")
        return members[text.lower()]

    return convert


def defaults_of(settings: Any) -> dict[str, Any]:
    """The defaults of a dataclass, which are written there and nowhere else."""
    return {each.name: each.default for each in fields(settings) if each.default is not MISSING}
