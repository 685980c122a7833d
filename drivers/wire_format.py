"""The wire driver's own format, for both ends of the socket: lines of `name=0` or `name=1`."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

LONGEST_LINE = 256
LONGEST_NAME = 200
_LONGEST_ADDRESS = 107  # sun_path has 108 bytes, and the last is for a terminator
_LONGEST_FILE_NAME = 80  # what fits after /proc/self/fd/N/
_LEVELS = {"0": False, "1": True}


def check_name(name: str) -> None:
    """Raise `ValueError` for a name that would not arrive as it was sent."""
    if not name or "=" in name or " " in name or not name.isprintable():
        raise ValueError(f"{name!r} cannot name a wire: use printable text without spaces or '='")
    if len(name.encode()) > LONGEST_NAME:
        raise ValueError(f"the name of a wire is at most {LONGEST_NAME} bytes long")


def encode(name: str, on: bool) -> bytes:
    return f"{name}={on:d}\n".encode()


class Parser:
    """Turns the bytes of one connection, however they are cut up, into names and levels."""

    def __init__(self) -> None:
        self._unfinished = b""

    def feed(self, data: bytes) -> list[tuple[str, bool | None]]:
        """The lines that `data` completes, in order. The level is None unless it is 0 or 1.

        Raises `ValueError` at a line that is too long; the connection should then be closed.
        """
        lines = (self._unfinished + data).split(b"\n")
        if max(map(len, lines)) > LONGEST_LINE:
            raise ValueError(f"a line is longer than {LONGEST_LINE} bytes")
        self._unfinished = lines.pop()
        fields = (line.decode(errors="replace").partition("=") for line in lines if line.strip())
        return [(name.strip(), _LEVELS.get(level.strip())) for name, _, level in fields]


@contextmanager
def address(path: Path) -> Iterator[str]:
    """An address for `connect` or `bind`, valid inside the block, however long the path is.

    A socket with a very long file name can be connected to, but not bound.
    """
    if len(os.fsencode(path)) <= _LONGEST_ADDRESS:
        yield str(path)
        return
    anchor = path.parent if len(os.fsencode(path.name)) <= _LONGEST_FILE_NAME else path
    descriptor = os.open(anchor, os.O_PATH)
    try:
        yield str(f"/proc/self/fd/{descriptor}" / path.relative_to(anchor))
    finally:
        os.close(descriptor)
