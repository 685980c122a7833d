"""A pty that stands in for a USB-RS485 adapter, under a link that stands in for its by-id path."""

import os
import tty
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from selectors import EVENT_READ, BaseSelector


class PtyAdapter:
    """`hear` is given what the program at `path` writes."""

    def __init__(self, path: Path, selector: BaseSelector, hear: Callable[[bytes], None]) -> None:
        self.path = path
        self._selector = selector
        self._hear = hear
        self._ends: tuple[int, int] | None = None

    def plug(self) -> None:
        """Raises `OSError` if anything is at the path already."""
        if self._ends is not None:
            return
        # The slave is held open too, or the master would be readable whenever no program has it.
        master, slave = os.openpty()
        try:
            tty.setraw(slave)
            os.set_blocking(master, False)
            self.path.symlink_to(os.ttyname(slave))
        except BaseException:
            os.close(master)
            os.close(slave)
            raise
        self._ends = master, slave
        self._selector.register(master, EVENT_READ, self._read)

    def unplug(self) -> None:
        if self._ends is not None:
            # The link first: once the pty is closed, its number may go to someone's terminal.
            self.path.unlink(missing_ok=True)
            self._selector.unregister(self._ends[0])
            for end in self._ends:
                os.close(end)
            self._ends = None

    def send(self, data: bytes) -> None:
        """What finds no room is lost, as in an adapter that nobody reads."""
        if self._ends is not None:
            with suppress(BlockingIOError):
                os.write(self._ends[0], data)

    def _read(self) -> None:
        if self._ends is not None:
            with suppress(BlockingIOError):
                self._hear(os.read(self._ends[0], 65536))
