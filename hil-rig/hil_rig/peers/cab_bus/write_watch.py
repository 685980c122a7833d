"""Word from the kernel at the moment when a program writes to a terminal.

The bytes themselves cross a pty in a kernel thread, which can wait milliseconds for a core.
"""

import ctypes
import os

_IN_MODIFY = 0x2
_libc = ctypes.CDLL(None, use_errno=True)


class WriteWatch:
    """Its descriptor is readable from a write until `clear`."""

    def __init__(self, terminal: str) -> None:
        self._descriptor = _checked(_libc.inotify_init1(os.O_NONBLOCK | os.O_CLOEXEC))
        try:
            _checked(_libc.inotify_add_watch(self._descriptor, os.fsencode(terminal), _IN_MODIFY))
        except OSError:
            self.close()
            raise

    def fileno(self) -> int:
        return self._descriptor

    def clear(self) -> None:
        os.read(self._descriptor, 65536)

    def close(self) -> None:
        os.close(self._descriptor)


def _checked(result: int) -> int:
    if result < 0:
        raise OSError(number := ctypes.get_errno(), f"inotify: {os.strerror(number)}")
    return result
