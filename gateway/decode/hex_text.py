"""Hex as people paste it: plain, with any separators, or as a dump with offsets and text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from gateway.reading.file_text import MAX_BYTES

_ROW = re.compile(r"\s*(?:0x)?([0-9a-f]{4,16})(:?)(\s+)((?:[0-9a-f]{2})+)(?!\S)", re.IGNORECASE)
_GROUP = re.compile(r"\s*((?:[0-9a-f]{2})+)(?!\S)", re.IGNORECASE)
_COMMENT = re.compile(r"/\*[^*]*\*/|(?:#|//).*")
_SEPARATORS = re.compile(r"""(?:\bb['"]|[\s,:;|.\-'"`()\[\]{}])+|(?=\\x|0x)""")
_DIGITS = re.compile("[0-9a-f]+")
_MAX_ROW = 1200  # xxd at its widest
_BARE_OFFSET = 7
"""The digits of an offset from `hexdump` and `od` as they come, whose words are little-endian."""


class Run(NamedTuple):
    """Bytes that belong together, and the offsets at which a line began."""

    data: bytes
    breaks: frozenset[int] = frozenset()


class NotHex(ValueError):
    def __init__(self, line: int, cause: str) -> None:
        super().__init__(cause)
        self.line = line


def read_hex(text: str) -> list[Run]:
    """Raises `NotHex`."""
    lines = text.split("\n")
    runs = _dumps(lines) if any(map(_is_surely_row, lines)) else [_plain(lines)]
    return [run for run in runs if run.data]


def _plain(lines: list[str]) -> Run:
    digits: list[str] = []
    breaks, size, odd_line = set(), 0, 0
    for number, line in enumerate(lines, 1):
        words = _words(line)
        breaks.add(size // 2)
        # Only an unbroken string can have been wrapped in the middle of a byte.
        unbroken = len(words) == 1
        for word in words:
            found = _digits(word, number, may_be_odd=unbroken and (len(word) > 8 or size % 2 == 1))
            if size % 2 and not unbroken:
                raise NotHex(odd_line, "there is an odd number of hex digits")
            digits.append(found)
            size += len(found)
            odd_line = number if len(found) % 2 else odd_line
    if size % 2:
        raise NotHex(odd_line, "there is an odd number of hex digits")
    return Run(bytes.fromhex("".join(digits)), frozenset(breaks))


def _words(line: str) -> list[str]:
    line = _COMMENT.sub(" ", line.lower())
    declared, _, values = line.partition("=")
    if values.lstrip().startswith("{") and declared.rstrip().endswith("]"):
        line = values  # an array in C
    return [word for word in _SEPARATORS.split(line) if word]


def _digits(word: str, line: int, *, may_be_odd: bool) -> str:
    digits = word[2:] if word.startswith(("0x", "\\x")) else word
    shown = repr(word if len(word) <= 24 else f"{word[:24]}...")
    if not _DIGITS.fullmatch(digits):
        raise NotHex(line, f"{shown} is not hex")
    if len(digits) == 1 and digits != word:
        return f"0{digits}"
    if len(digits) % 2 and not may_be_odd:
        raise NotHex(line, f"{shown} has an odd number of hex digits")
    return digits


def _is_surely_row(line: str) -> bool:
    """Whether the first word is an offset, and not merely the first group of digits."""
    row = _ROW.match(line)
    if row is None:
        return False
    offset, colon, gap, group = row.groups()
    if not int(offset, 16):
        return bool(colon) or len(offset) != len(group)
    round_number = offset.startswith("0") and offset.endswith(("0", "8"))
    return round_number and (bool(colon) or (len(gap) > 1 and len(group) == 2))


@dataclass(slots=True)
class _Dump:
    first: str
    data: bytearray = field(default_factory=bytearray)
    radixes: tuple[int, ...] = (16, 8, 10)

    def distances(self, offset: str) -> dict[int, int]:
        """From the first row, in each radix that the offsets may still be in."""
        highest = int(max(offset + self.first), 16)
        return {r: int(offset, r) - int(self.first, r) for r in self.radixes if highest < r}

    def continues_at(self, offset: str) -> bool:
        fitting = tuple(r for r, far in self.distances(offset).items() if far == len(self.data))
        self.radixes = fitting or self.radixes
        return bool(fitting)


def _dumps(lines: list[str]) -> Iterator[Run]:
    """A row whose offset does not follow on begins another run. Headings are passed over."""
    dump, row, repeats, total = _Dump("0"), b"", False, 0
    for number, line in enumerate(lines, 1):
        word = line.strip().lower()
        match = _ROW.match(line)
        is_end = len(word) == len(dump.first) and bool(_DIGITS.fullmatch(word))
        if not (match or is_end):
            if _is_plain(line):
                raise NotHex(number, "this line has no offset, as the others have")
            repeats = repeats or word == "*"
            continue
        if len(line) > _MAX_ROW:
            raise NotHex(number, f"a row is over the limit of {_MAX_ROW} characters")
        offset = match[1].lower() if match else word
        far = next(iter(dump.distances(offset).values()), 0)
        if repeats and row and far > len(dump.data):
            if total + far > MAX_BYTES:
                raise NotHex(number, f"the dump is over the limit of {MAX_BYTES >> 20} MiB")
            dump.data += row * ((far - len(dump.data)) // len(row))
        repeats = False
        if match is None:
            if far == len(dump.data) - 1:
                del dump.data[far:]  # the last word's padding
            continue
        if not (dump.data and dump.continues_at(offset)):
            yield Run(bytes(dump.data))
            dump, total = _Dump(offset), total + len(dump.data)
        swapped = len(offset) == _BARE_OFFSET and not match[2] and len(match[4]) == 4
        row = _row(line[match.start(4) :], swapped=swapped)
        dump.data += row
    yield Run(bytes(dump.data))


def _is_plain(line: str) -> bool:
    return bool(re.fullmatch(r"[0-9a-fA-F\s]{2,}", line.strip()))


def _row(text: str, *, swapped: bool) -> bytes:
    """The text column may itself look like hex, so it is known by showing the bytes before it."""
    data, at, cuts = b"", 0, []
    while group := _GROUP.match(text, at):
        data += bytes.fromhex(group[1])[:: -1 if swapped else 1]
        at = group.end()
        if text.startswith("  ", at) or text.startswith("\t", at):
            cuts.append((data, text[at:]))
    for before, rest in cuts:
        if rest.strip() and _letters(rest) == _letters(before.decode("latin-1")):
            return before
    # Someone may have changed the bytes and left the text.
    wide = (before for before, rest in cuts if rest.startswith("   ") or len(before) == 16)
    return next(wide, data) if text[at:].strip() else data


def _letters(text: str) -> str:
    return "".join(each for each in text if each.isascii() and each.isalnum())
