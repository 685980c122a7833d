"""Keeps a device in service: reads it, notices its loss, turns it off and takes it again.

A driver supplies only a `Connection`, which lasts from one taking of the device to its first fault.
"""

from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack, suppress
from datetime import timedelta
from typing import Protocol

from drivers.device import BadKey, DeviceError, Handle, Listener, Loop

RETRY = timedelta(milliseconds=100)
POLL = timedelta(milliseconds=10)


class Connection(Protocol):
    """A device that was taken with every output off. Any exception means that it is lost."""

    def fileno(self) -> int | None:
        """A descriptor that turns readable when there is news, or None to be polled only."""
        return None

    def read(self) -> Iterable[Mapping[str, bool]]:
        """Levels seen since the last call, oldest first. Does a bounded amount of work."""

    def write(self, line: str, on: bool) -> None: ...

    def close(self) -> None:
        """Turn off every output that can still be reached, and let go."""


class Supervisor:
    """The `Device` of every driver. `connect` raises `DeviceError` only if waiting cannot help.

    `poll` is None for a device whose descriptor tells of every change, and of its loss.
    """

    def __init__(
        self,
        name: str,
        connect: Callable[[], Connection],
        poll: timedelta | None,
        loop: Loop,
        listener: Listener,
    ) -> None:
        self._name = name
        self._connect = connect
        self._poll_period = poll
        self._loop = loop
        self._listener = listener
        self._connection: Connection | None = None
        self._descriptor: int | None = None
        self._reported: dict[str, bool] | None = None  # None until the listener knows it works
        self._outage_reported = False
        self._next: Handle | None = None
        try:
            self._take()
        except DeviceError:
            raise
        except Exception as fault:
            self._lose(fault)

    def write(self, line: str, on: bool) -> None:
        # A listener that was told of a loss counts every output as off until it hears otherwise.
        if self._connection is None or self._outage_reported:
            return
        try:
            self._connection.write(line, on)
        except Exception as fault:
            self._lose(fault)

    def close(self) -> None:
        if self._next is not None:
            self._next.cancel()
        if self._descriptor is not None:
            self._loop.remove_reader(self._descriptor)
        if self._connection is not None:
            with suppress(Exception):
                self._connection.close()
        self._next = self._descriptor = self._connection = self._reported = None

    def _take(self) -> None:
        self._connection = self._connect()
        self._descriptor = self._connection.fileno()
        if self._descriptor is not None:
            self._loop.add_reader(self._descriptor, self._read)
        self._next = self._loop.call_soon(self._poll)

    def _retry(self) -> None:
        try:
            self._take()
        except Exception as fault:
            self._lose(fault)

    def _poll(self) -> None:
        if self._poll_period:
            self._next = self._loop.call_later(self._poll_period.total_seconds(), self._poll)
        self._read()

    def _read(self) -> None:
        connection = self._connection
        assert connection is not None
        # The listener is called only afterwards, so that its faults are not taken for the device's.
        try:
            readings = list(connection.read())
        except Exception as fault:
            self._lose(fault)
            return
        for levels in readings:
            if self._connection is connection:  # the listener may close the device, or lose it
                self._report(levels)

    def _report(self, levels: Mapping[str, bool]) -> None:
        first = self._reported is None
        known = self._reported or {}
        changes = {name: level for name, level in levels.items() if known.get(name) != level}
        known |= changes
        self._reported = known
        self._outage_reported = False
        if changes or first:
            self._listener.sensed(changes)

    def _lose(self, fault: Exception) -> None:
        self.close()
        self._next = self._loop.call_soon(self._report_loss, _explain(self._name, fault))

    def _report_loss(self, cause: str) -> None:
        self._next = self._loop.call_later(RETRY.total_seconds(), self._retry)
        if not self._outage_reported:
            self._outage_reported = True
            self._listener.lost(cause)


def turn_off(connection: Connection, outputs: Iterable[str]) -> None:
    """Each of them, even if another fails."""
    with ExitStack() as steps:
        for line in outputs:
            steps.callback(connection.write, line, False)


def take_and_release(name: str, connections: Iterable[Callable[[], Connection]]) -> None:
    """`make_safe` for every driver. One connection that fails does not hold up the others."""
    causes = []
    for connect in connections:
        try:
            connect().close()
        except Exception as fault:
            causes.append(_explain(name, fault))
    if causes:
        raise DeviceError("; ".join(dict.fromkeys(causes)))


def check_poll(poll: timedelta) -> None:
    if not timedelta(milliseconds=1) <= poll <= timedelta(milliseconds=100):
        raise BadKey("poll", "must be from 1ms to 100ms")


def _explain(name: str, fault: Exception) -> str:
    return f"{name}: {getattr(fault, 'strerror', None) or str(fault) or type(fault).__name__}"
