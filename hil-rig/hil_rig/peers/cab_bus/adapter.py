"""A pty that stands in for a USB-RS485 adapter, under a link that stands in for its by-id path."""

import ctypes
import os
import tty
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial
from io import FileIO
from pathlib import Path
from selectors import EVENT_READ, BaseSelector

Hear = Callable[[bytes], None]

_MOST_READS = 32
"""Enough to empty a full pty, since a watch tells of a write only once."""
_IN_MODIFY = 0x2
_libc = ctypes.CDLL(None, use_errno=True)


class PtyAdapter:
    """`hear` is given what the program at `path` writes.

    If `timed`, `selector` wakes at the write itself, and not when the bytes have crossed.
    """

    def __init__(
        self, path: Path, selector: BaseSelector, hear: Hear, *, timed: bool = False
    ) -> None:
        self.path = path
        self._timed = timed
        self._selector = selector
        self._hear = hear
        self._master: int | None = None
        self._undo = ExitStack()

    def plug(self) -> None:
        """Raises `OSError` if anything is at the path already."""
        if self._master is not None:
            return
        with ExitStack() as undo:
            # The slave is held open too, or the pty would hang up whenever no program has it.
            master, slave = os.openpty()
            undo.callback(os.close, master)
            undo.callback(os.close, slave)
            tty.setraw(slave)
            os.set_blocking(master, False)
            watch = _write_watch(os.ttyname(slave), undo) if self._timed else None
            self._selector.register(watch or master, EVENT_READ, partial(self._read, watch))
            undo.callback(self._selector.unregister, watch or master)
            self.path.symlink_to(os.ttyname(slave))
            # The link goes first: once the pty is closed, its number may go to someone's terminal.
            undo.callback(self.path.unlink, missing_ok=True)
            self._master, self._undo = master, undo.pop_all()

    def unplug(self) -> None:
        self._master = None
        self._undo.close()

    def send(self, data: bytes) -> None:
        """What finds no room is lost, as in an adapter that nobody reads."""
        if self._master is not None:
            with suppress(BlockingIOError):
                os.write(self._master, data)

    def _read(self, watch: FileIO | None) -> None:
        if self._master is not None:
            with suppress(BlockingIOError):
                if watch:
                    os.read(watch.fileno(), 65536)
                for _ in range(_MOST_READS if watch else 1):
                    self._hear(os.read(self._master, 65536))


def _write_watch(terminal: str, undo: ExitStack) -> FileIO:
    """Readable from the moment when a program writes to the terminal, until it is read.

    The bytes themselves cross a pty in a kernel thread, which can wait milliseconds for a core.
    """
    watch = undo.enter_context(FileIO(_checked(_libc.inotify_init1(os.O_NONBLOCK | os.O_CLOEXEC))))
    _checked(_libc.inotify_add_watch(watch.fileno(), os.fsencode(terminal), _IN_MODIFY))
    return watch


def _checked(result: int) -> int:
    if result < 0:
        raise OSError(number := ctypes.get_errno(), f"inotify: {os.strerror(number)}")
    return result
