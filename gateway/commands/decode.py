"""`fieldgate decode`."""

import gzip
import os
import re
import sys
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack
from io import BufferedIOBase
from pathlib import Path
from typing import cast

from gateway.commands.exits import BAD_INPUT, FAILED
from gateway.config.stanzas.rasta import md4_word
from gateway.decode import output
from gateway.decode.capture import is_capture, packets
from gateway.decode.hex_text import NotHex, read_hex
from gateway.decode.rasta import PUBLISHED_WORDS
from gateway.decode.reading import Sighting, Verdict
from gateway.decode.traffic import read_capture, read_paste
from gateway.protocols.rasta.settings import Md4Words
from gateway.reading.file_text import MAX_BYTES, as_text
from gateway.text import printable

_GZIP = b"\x1f\x8b"


class _Refused(Exception):
    """The input is neither hex nor a capture."""


def main(given: list[str], *, json: bool, md4_words: str | None) -> int:
    show = output.as_json if json else output.as_text
    verdicts: Counter[Verdict] = Counter()
    try:
        with ExitStack() as files:
            for place, reading in _sightings(given, _words(md4_words), files):
                print(show(place, reading), flush=True)
                # A capture has other traffic too, but what is pasted was meant to be read.
                stray = reading.verdict is Verdict.UNKNOWN and place.packet is None
                verdicts[Verdict.FAULTY if stray else reading.verdict] += 1
    except _Refused as error:
        print(printable(str(error)), file=sys.stderr)
        return BAD_INPUT
    if not verdicts:
        print("the capture holds no data", file=sys.stderr)
    return FAILED if verdicts[Verdict.FAULTY] or set(verdicts) <= {Verdict.UNKNOWN} else 0


def _words(option: str | None) -> tuple[Md4Words, ...]:
    if option is None:
        return PUBLISHED_WORDS
    match re.findall(r"[^\s,\[\]]+", option):
        case [a, b, c, d]:
            try:
                return ((md4_word(a), md4_word(b), md4_word(c), md4_word(d)),)
            except ValueError as error:
                raise _Refused(f"--md4-words: {error}") from None
    raise _Refused("--md4-words: give four words, such as 67452301,efcdab89,98badcfe,10325476")


def _sightings(
    given: list[str], words: tuple[Md4Words, ...], files: ExitStack
) -> Iterator[Sighting]:
    from_stdin = given in ([], ["-"])
    # Path.exists would raise for hex that is too long to be a name.
    if not from_stdin and not (len(given) == 1 and os.path.exists(given[0])):  # noqa: PTH110
        return _arguments(given, words)
    name = "standard input" if from_stdin else given[0]
    try:
        file = _stdin() if from_stdin else files.enter_context(_opened(name))
        if file.peek(2).startswith(_GZIP):  # type: ignore[attr-defined]
            file = files.enter_context(gzip.GzipFile(fileobj=file))
        magic = file.read(4)
        if is_capture(magic):
            return read_capture(packets(magic, file.read), words)
        data = magic + file.read(MAX_BYTES) if len(magic) == 4 else magic
    except (OSError, EOFError, zlib.error) as error:
        raise _Refused(f"{name}: {getattr(error, 'strerror', None) or error}") from None
    if len(data) > MAX_BYTES:
        raise _Refused(f"{name}: not a capture, and hex is limited to {MAX_BYTES >> 20} MiB")
    try:
        runs = read_hex(as_text(data))
    except NotHex as error:
        raise _Refused(f"{name}:{error.line}: neither a capture nor hex: {error}") from None
    if not runs:
        raise _Refused(f"{name}: there is nothing to decode")
    return read_paste(runs, words)


def _opened(name: str) -> BufferedIOBase:
    """It may be a pipe."""
    return Path(name).open("rb")


def _stdin() -> BufferedIOBase:
    if sys.stdin is None:
        raise _Refused("standard input is closed; give hex or a file")
    if sys.stdin.isatty():
        print("Paste hex, then press Ctrl-D.", file=sys.stderr)
    return cast(BufferedIOBase, sys.stdin.buffer)


def _arguments(given: list[str], words: tuple[Md4Words, ...]) -> Iterator[Sighting]:
    try:
        runs = read_hex(as_text(os.fsencode("\n".join(given))))
    except NotHex as error:
        if len(given) == 1 and "\n" not in given[0]:
            raise _Refused(f"{given[0][:80]}: there is no such file, and {error}") from None
        raise _Refused(f"give hex or one file: {error}") from None
    if not runs:
        raise _Refused("there is nothing to decode")
    return read_paste(runs, words)
