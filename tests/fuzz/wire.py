"""The wire driver's lines.

Only a line that is too long is refused. The lines are the same however the stream is cut, a level
comes only from a line that gives it, and a name that may be configured arrives as it was sent.
"""

from drivers import wire_format
from gateway.config.load import load
from gateway.reading.shipped import ETC
from tests.fuzz.steps import pieces


def seeds():
    for example in "north-throat", "generic-io", "track-sections":
        lines = load(ETC / f"{example}.yaml").devices["plant"].inputs
        yield b"\7" + b"".join(wire_format.encode(x.name, bool(n % 2)) for n, x in enumerate(lines))
    yield b"\1" + " a = 1\r\n\nb=2\nc\n선로=0\n".encode()
    yield b"\x40" + b"n" * (wire_format.LONGEST_LINE - 2) + b"=1\n"


def attempt(data):
    """Whether a level was read."""
    size, stream = sum(data[:1]), data[1:]
    found = _lines([stream])
    assert _lines(pieces(stream, size)) == found
    assert (found is None) == (max(map(len, stream.split(b"\n"))) > wire_format.LONGEST_LINE)
    if found is None:
        return False
    whole = [line for line in stream.split(b"\n")[:-1] if line.strip()]
    for line, (name, level) in zip(whole, found, strict=True):
        if level is not None:
            assert line.count(b"=") == 1
            assert line.decode(errors="replace").rstrip().endswith(f"{level:d}")
        _round_trip(name)
    _round_trip(stream.decode(errors="replace"))
    return any(level is not None for _, level in found)


def _lines(parts):
    parser = wire_format.Parser()
    try:
        return [line for part in parts for line in parser.feed(part)]
    except ValueError:
        return None


def _round_trip(name):
    try:
        wire_format.check_name(name)
    except ValueError:
        return
    for level in False, True:
        assert _lines([wire_format.encode(name, level)]) == [(name, level)]
