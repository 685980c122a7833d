"""python-can's slcan bus, made never to wait. Imported only when such an adapter is configured."""

import errno
import os
import re
from contextlib import suppress

from can.interfaces.slcan import slcanBus

_LONGEST_LINE = 256
_FRAME = re.compile(r"t[0-7][0-9a-f]{2}([0-8])([0-9a-f]*)\r", re.IGNORECASE)
_TIMESTAMP = 4  # digits, which an adapter may add


class Slcan(slcanBus):
    """The library drains the port after each write, which blocks while the adapter is stuck."""

    def __init__(self, channel: str, bitrate: int | None) -> None:
        try:
            super().__init__(channel, bitrate=bitrate, sleep_after_open=0, timeout=0)
        except BaseException:
            self._is_shutdown = True
            if hasattr(self, "serialPortOrig"):
                self.discard()
            raise

    def discard(self) -> None:
        """Close without a parting word: the kernel would wait for whatever is still unsent."""
        with suppress(Exception):
            self.serialPortOrig.reset_output_buffer()
        with suppress(Exception):
            self.serialPortOrig.close()

    def shutdown(self) -> None:
        try:
            super().shutdown()
        finally:
            self.serialPortOrig.close()  # an unplugged adapter keeps its name while it is open

    def _write(self, string: str) -> None:
        if not self.serialPortOrig.exclusive:
            self.serialPortOrig.exclusive = True
        data = string.encode() + self.LINE_TERMINATOR
        if os.write(self.fileno(), data) < len(data):
            raise OSError(errno.ENOBUFS, os.strerror(errno.ENOBUFS))

    def _read(self, timeout: float | None) -> str | None:
        if len(self._buffer) > _LONGEST_LINE:
            raise ValueError("a line without an end")
        line = super()._read(timeout)
        if line and line.startswith("t") and not _is_whole(line):
            raise ValueError("a frame that has lost or gained characters")
        return line


def _is_whole(line: str) -> bool:
    """After an overrun the library would take the end of one frame for the inputs of another."""
    match = _FRAME.fullmatch(line)
    return match is not None and len(match[2]) - 2 * int(match[1]) in (0, _TIMESTAMP)
