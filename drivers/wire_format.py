"""The wire driver's own format, for both ends of the socket: lines of `name=0` or `name=1`."""

LONGEST_LINE = 256
LONGEST_NAME = 200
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
