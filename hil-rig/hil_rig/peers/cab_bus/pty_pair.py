"""The pair in real time, with a pty for each program on it."""

from functools import partial
from pathlib import Path
from selectors import SelectSelector
from time import monotonic_ns

from gateway.times import SECOND
from hil_rig.peers.cab_bus.adapter import PtyAdapter
from hil_rig.peers.cab_bus.pair import Pair


class PtyPair:
    """Bytes move only in `serve`. The times in `pair` are those of the monotonic clock."""

    def __init__(self, pair: Pair) -> None:
        self.pair = pair
        # Not epoll, which rounds a time-out up to whole milliseconds.
        self.selector = SelectSelector()
        """Others may register here, with a function to call as the data."""
        self.adapters: dict[str, PtyAdapter] = {}
        self._woke = 0
        self._stamped: set[str] = set()

    def plug(self, name: str, path: Path) -> None:
        """Make a pty for an adapter that is attached to the pair."""
        adapter = PtyAdapter(path, self.selector, partial(self._write, name), timed=True)
        adapter.plug()
        self.adapters[name] = adapter

    def serve(self, longest: int) -> None:
        """Wait for one thing to happen, and deal with it."""
        if (wake := self.pair.wake) is not None:
            longest = min(longest, wake - monotonic_ns())
        ready = self.selector.select(longest / SECOND)
        self._woke, self._stamped = monotonic_ns(), set()
        for key, _ in ready:
            key.data()
        for name, data in self.pair.advance(self._woke):
            self.adapters[name].send(data)

    def close(self) -> None:
        for adapter in self.adapters.values():
            adapter.unplug()
        self.selector.close()

    def _write(self, name: str, data: bytes) -> None:
        # Only the first piece is known to have been written before this wake.
        self.pair.write(name, data, monotonic_ns() if name in self._stamped else self._woke)
        self._stamped.add(name)
