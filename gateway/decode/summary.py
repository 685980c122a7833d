"""A reading as one line for a person."""

import json
from collections.abc import Iterator

from gateway.decode.reading import Code, Fields, Proof, Protocol, Reading
from gateway.text import printable

SHOWN_BYTES = 32

_TITLES = {
    Protocol.RASTA: "RaSTA",
    Protocol.SCI: "SCI",
    Protocol.TLS: "TLS",
    Protocol.UNKNOWN: "not decoded",
}
_ADDRESSING = ("interface", "sender", "receiver")
# The bytes of an aspect at which 0xFF means dark or not applicable, as most of them mostly are.
_INDICATORS = (
    *("extension", "speed", "speed_announcement", "direction", "direction_announcement"),
    *("downgrade", "route"),
)


def reading_words(reading: Reading, *, titled: bool = True) -> str:
    """Without what it carries and, unless `titled`, its protocol and its parties."""
    heading = _heading(reading) if titled else _spaced(reading.type or _TITLES[reading.protocol])
    details = ", ".join(_details(reading))
    parts = [f"{heading}: {details}" if details else heading]
    parts += [_code(name, code) for name, code in reading.codes.items()]
    if reading.dialects:
        parts.append(f"dialect {' or '.join(reading.dialects)}")
    parts += [f"FAULT: {problem}" for problem in reading.problems]
    return printable("; ".join((*parts, *reading.notes)))


def _heading(reading: Reading) -> str:
    fields = reading.fields
    words = [_TITLES.get(reading.protocol) or _spaced(reading.protocol)]
    if "interface" in fields:
        words[0] += f"-{fields['interface']}"
    if reading.type:
        words.append(_spaced(reading.type))
    if "sender" in fields:
        words.append(f"from {_party(fields['sender'])} to {_party(fields['receiver'])}")
    return " ".join(words)


def _party(name: object) -> str:
    """RaSTA ids are configured in hex, and Wireshark shows them in decimal."""
    return f"{name} ({name:#x})" if isinstance(name, int) else _name(str(name))


def _name(name: str) -> str:
    """Quoted if it could be taken for more of the line than it is."""
    plain = name.replace("_", "").replace("-", "").replace(".", "").replace("/", "").isalnum()
    return name if plain else json.dumps(name, ensure_ascii=False)


def _details(reading: Reading) -> Iterator[str]:
    data = reading.data
    if data and reading.protocol is Protocol.UNKNOWN:
        more = " ..." if len(data) > SHOWN_BYTES else ""
        yield f"{len(data)} bytes, {data[:SHOWN_BYTES].hex(' ')}{more}"
    yield from _pairs(reading.fields)


def _pairs(fields: Fields) -> Iterator[str]:
    for key, value in fields.items():
        if key in _ADDRESSING or value in ("", []) or (key in _INDICATORS and value == 0xFF):
            continue
        if isinstance(value, int) and "basic_aspect" in fields and key != "dark":
            value = f"0x{value:02X}"
        yield f"{_spaced(key)} {_name(str(value)) if key == 'name' else _value(value)}"


def _value(value: object) -> str:
    match value:
        case None:
            return "unknown"
        case bool():
            return "yes" if value else "no"
        case dict():
            return f"({', '.join(_pairs(value))})"
        case list():
            return f"[{', '.join(map(_value, value))}]"
    return _spaced(str(value))


def _code(name: str, code: Code) -> str:
    name = "CRC" if name == "crc" else _spaced(name)
    return {
        Proof.GOOD: f"{name} good ({' or '.join(code.fits)})",
        Proof.WRONG: f"{name} WRONG ({code.value.hex()})",
        Proof.NONE: f"no {name}",
        Proof.UNVERIFIED: f"{name} not verified",
    }[code.proof]


def _spaced(key: str) -> str:
    return key.replace("_", " ")
