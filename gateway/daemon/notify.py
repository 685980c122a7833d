"""Tells systemd that the daemon is ready, alive or stopping. Without systemd it does nothing."""

import os
import select
import socket
from collections.abc import Callable
from contextlib import suppress


class Notifier:
    def __init__(self) -> None:
        self.interval = _watchdog_interval()
        """The seconds between signs of life, if systemd asks for them."""
        self._address = os.environ.get("NOTIFY_SOCKET", "")
        self._notify: Callable[[str], object] | None = None
        if self._address:
            with suppress(ImportError):
                from systemd.daemon import notify

                self._notify = notify

    def tell(self, *states: str) -> bool:
        """False if systemd cannot take it now."""
        if not self._address:
            return True
        try:
            with connected(self._address) as manager:
                # The library waits while the manager's queue is full, so it is not called then.
                if self._notify and has_room(manager):
                    self._notify("\n".join(states))
                else:
                    manager.send("\n".join(states).encode())
        except OSError:
            return False
        return True


def connected(address: str) -> socket.socket:
    """A datagram socket to one of systemd's. A leading @ marks an abstract address."""
    end = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK)
    try:
        end.connect(f"\0{address[1:]}" if address.startswith("@") else address)
    except OSError:
        end.close()
        raise
    return end


def has_room(end: socket.socket | int) -> bool:
    poll = select.poll()
    poll.register(end, select.POLLOUT)
    return bool(poll.poll(0))


def _watchdog_interval() -> float | None:
    timeout, pid = os.environ.get("WATCHDOG_USEC", ""), str(os.getpid())
    if not timeout.isdecimal() or not int(timeout) or os.environ.get("WATCHDOG_PID", pid) != pid:
        return None
    return int(timeout) / 4e6
