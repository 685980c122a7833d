"""A CAN interface through python-can, with every fault put in the user's words."""

import errno
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

from drivers.canopen.frames import Frame
from drivers.library import needing

if TYPE_CHECKING:
    from can import BusABC, Message

SOCKETCAN, SLCAN = "socketcan", "slcan"

_BAUD = 115200  # python-can's, for a channel without @BAUD
_MOST_FRAMES = 64  # for one turn of the loop, so that a busy bus cannot starve it
_BUS_OFF, _RESTARTED, _CONTROLLER = 0x40, 0x100, 0x04  # in an error frame's identifier
_OVERFLOW = 0x03  # in its second byte
_FULL = "the send queue is full; check the cable, its terminators and the bit rate"
_GONE = "there is no such interface"
_CAUSES = {
    errno.ENOBUFS: _FULL,
    errno.EAGAIN: _FULL,
    errno.ENETDOWN: "the link is down",
    errno.ENODEV: _GONE,
    errno.ENXIO: _GONE,
    errno.ENOENT: _GONE,
    errno.EIO: "the adapter was unplugged",
    errno.EAFNOSUPPORT: "this kernel has no SocketCAN",
}


class PortError(Exception):
    """The port must be closed. Opening it again may help."""


@dataclass(frozen=True, slots=True)
class Address:
    interface: str
    channel: str
    bitrate: int | None

    @property
    def bus(self) -> str:
        """The same for every name of one adapter."""
        name = self.channel.partition("@")[0]
        return os.path.realpath(name) if self.interface == SLCAN else name

    @property
    def baud(self) -> int:
        """Of a serial adapter's own line."""
        return int(self.channel.partition("@")[2] or _BAUD)


class Port:
    """Never waits. Raises `PortError`, or `DeviceError` if python-can is missing."""

    def __init__(self, address: Address) -> None:
        with needing("python-can"):
            import logging

            import can

            from drivers.canopen.slcan import Slcan
        # It would write each failed attempt to standard error, which may block.
        logging.getLogger("can").setLevel(logging.CRITICAL)
        self._message = can.Message
        self._discard: Callable[[], None] = lambda: None
        self._bus: BusABC
        with _explained():
            if address.interface == SLCAN:
                self._bus = adapter = Slcan(address.channel, address.bitrate)
                self._discard = adapter.discard
            else:
                self._bus = can.Bus(address.channel, SOCKETCAN, ignore_config=True)

    def fileno(self) -> int:
        return self._bus.fileno()

    def send(self, frame: Frame) -> None:
        message = self._message(
            arbitration_id=frame.identifier, data=frame.data, is_extended_id=False
        )
        with _explained():
            self._bus.send(message)

    def receive(self) -> Iterator[Frame]:
        for _ in range(_MOST_FRAMES):
            with _explained():
                message = self._bus.recv(0)
            if message is None:
                return
            if message.is_error_frame:
                _check(message)
            elif not (message.is_extended_id or message.is_remote_frame or message.is_fd):
                yield Frame(message.arbitration_id, bytes(message.data))

    def close(self, *, discard: bool = False) -> None:
        if discard:
            self._discard()
        with suppress(Exception):
            self._bus.shutdown()


def _check(error: "Message") -> None:
    """Lesser errors are the controller's to mend, and the heartbeats show whether it does."""
    if error.arbitration_id & (_BUS_OFF | _RESTARTED):
        raise PortError("bus-off; check the cable, its terminators and the bit rate")
    if error.arbitration_id & _CONTROLLER and len(error.data) > 1 and error.data[1] & _OVERFLOW:
        raise PortError("the CAN controller overflowed and lost frames")


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except Exception as fault:
        raise PortError(_explain(fault)) from fault


def _explain(fault: BaseException) -> str:
    """The libraries wrap a fault in their own errors; the outermost number says most."""
    if "exclusively lock" in str(fault):
        return "another program has the adapter open"
    if "buffer full" in str(fault):
        return _FULL
    if isinstance(fault, ValueError | IndexError):
        return "the adapter sent something that is not slcan"
    if number := getattr(fault, "errno", None) or getattr(fault, "error_code", None):
        return _CAUSES.get(number) or os.strerror(number)
    if fault.__cause__:
        return _explain(fault.__cause__)
    return str(fault) or type(fault).__name__
