"""The lock on the recording's folder, which the one monitor holds for as long as it runs."""

import fcntl
import os
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from gateway.state.outputs import FOLDER_MODE

GLANCE = 0.2
"""In seconds. `is_written` holds the lock for a moment, which must not keep a monitor out."""


class MonitorError(Exception):
    """The monitor cannot start or go on. The text says why."""


@contextmanager
def sole_writer(folder: Path) -> Iterator[None]:
    with ExitStack() as stack:
        try:
            for each in folder.parent, folder:
                each.mkdir(FOLDER_MODE, exist_ok=True)
            lock = os.open(folder, os.O_RDONLY)
            stack.callback(os.close, lock)
        except OSError as error:
            raise MonitorError(f"cannot record in {folder}: {error.strerror}") from error
        if not _taken(lock, fcntl.LOCK_EX):
            time.sleep(GLANCE)
            if not _taken(lock, fcntl.LOCK_EX):
                raise MonitorError(f"another monitor is already recording in {folder}")
        yield


def is_written(folder: Path) -> bool | None:
    """Whether a monitor records there, or None if that cannot be told."""
    with suppress(OSError), ExitStack() as stack:
        lock = os.open(folder, os.O_RDONLY)
        stack.callback(os.close, lock)
        return not _taken(lock, fcntl.LOCK_SH)
    return None


def _taken(lock: int, kind: int) -> bool:
    try:
        fcntl.flock(lock, kind | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
