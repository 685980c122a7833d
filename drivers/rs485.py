"""A half-duplex RS-485 port, usually a USB adapter that may be pulled out at any moment."""

import os
import termios
from asyncio import AbstractEventLoop, Handle
from contextlib import suppress
from pathlib import Path
from typing import Protocol

from serial import Serial
from serial.rs485 import RS485Settings

RETRY = 0.25
TTYS = Path("/sys/class/tty")
_READ_SIZE = 4096
_MOST_READS = 16
_FAULTS = (OSError, termios.error, ValueError)


class PortListener(Protocol):
    """Calls come from the event loop, never from inside a call to the port."""

    def opened(self) -> None: ...

    def received(self, data: bytes) -> None: ...

    def lost(self, cause: str) -> None:
        """Told once for each outage, and again if its cause changes."""


class Port:
    """pyserial opens and sets up the port. Its reads and writes can block or spin, so ours are raw.

    Nothing waits for the end of a frame, since no adapter tells it truly: callers compute it.
    """

    def __init__(
        self,
        path: Path,
        baud: int,
        loop: AbstractEventLoop,
        listener: PortListener,
        *,
        kernel_rs485: bool = False,
    ) -> None:
        self._path = path
        self._baud = baud
        self._kernel_rs485 = kernel_rs485
        self._loop = loop
        self._listener = listener
        self._serial: Serial | None = None
        self._cause: str | None = None
        self._next: Handle = loop.call_soon(self._open)

    def write(self, data: bytes) -> None:
        if self._serial is None:
            return
        try:
            if os.write(self._serial.fileno(), data) < len(data):
                raise BlockingIOError
        except BlockingIOError:
            # What is queued would go out in someone else's slot.
            self._lose("it has stopped sending")
        except OSError as error:
            self._lose(_explain(error))

    def latency_timer(self) -> int | None:
        """The milliseconds for which the adapter may hold bytes back, if it tells."""
        try:
            name = self._path.resolve().name
            return int((TTYS / name / "device/latency_timer").read_text())
        except (OSError, ValueError):
            return None

    def close(self) -> None:
        self._next.cancel()
        serial, self._serial = self._serial, None
        if serial is not None:
            self._loop.remove_reader(serial.fileno())
            with suppress(*_FAULTS):
                serial.reset_output_buffer()  # or closing waits for it to drain
            with suppress(*_FAULTS):
                serial.close()

    def _open(self) -> None:
        serial = Serial(baudrate=self._baud, timeout=0, exclusive=True)
        serial.port = str(self._path)
        if self._kernel_rs485:
            serial.rs485_mode = RS485Settings()
            serial.rts = False  # or opening raises it, and the line driver jams the pair
        try:
            serial.open()
        except _FAULTS as error:
            self._lose(_explain(error))
            return
        # Only some adapters have a latency timer, and they forget the setting when unplugged.
        with suppress(ValueError):
            serial.set_low_latency_mode(True)
        self._serial, self._cause = serial, None
        self._loop.add_reader(serial.fileno(), self._read, serial.fileno())
        self._listener.opened()

    def _read(self, descriptor: int) -> None:
        # A backlog is taken whole, so that an old frame is not mistaken for the latest.
        data = b""
        try:
            for _ in range(_MOST_READS):
                data += (piece := os.read(descriptor, _READ_SIZE))
                if len(piece) < _READ_SIZE - 1:  # a terminal's buffer holds one byte less
                    break
        except BlockingIOError:
            if not data:
                return
        except OSError as error:
            self._lose(_explain(error))
            return
        if data:
            self._listener.received(data)
        else:
            self._lose("it was unplugged")

    def _lose(self, cause: str) -> None:
        # At once: an unplugged port stays readable for ever, and holds on to its name.
        self.close()
        self._next = self._loop.call_soon(self._report, f"{self._path}: {cause}")

    def _report(self, cause: str) -> None:
        self._next = self._loop.call_later(RETRY, self._open)
        if cause != self._cause:
            self._cause = cause
            self._listener.lost(cause)


def _explain(error: Exception) -> str:
    if isinstance(error, OSError) and error.errno:
        in_use = isinstance(error.__context__, BlockingIOError)
        return "another program has it open" if in_use else os.strerror(error.errno)
    return str(error)
