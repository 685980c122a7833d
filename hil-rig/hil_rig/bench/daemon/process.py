"""`fieldgate run` as a child process, and its log."""

import os
import subprocess
import sys
from collections import deque
from pathlib import Path
from selectors import EVENT_READ, BaseSelector

from hil_rig.bench.log import MAX_LOG_LINES

_OF_SYSTEMD = ("NOTIFY_SOCKET", "WATCHDOG_USEC", "WATCHDOG_PID", "JOURNAL_STREAM")


class DaemonProcess:
    """Starts at once. The log grows while the owner of `selector` calls the data of its events."""

    def __init__(self, config: Path, selector: BaseSelector, log: deque[str] | None = None) -> None:
        self.log = deque(maxlen=MAX_LOG_LINES) if log is None else log
        self.ready = False
        self.log_ended = False
        self.child = subprocess.Popen(
            [sys.executable, "-m", "gateway", "run", str(config)],
            stdin=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            env={name: value for name, value in os.environ.items() if name not in _OF_SYSTEMD},
        )
        assert self.child.stderr is not None
        self._pipe = self.child.stderr.fileno()
        self._selector = selector
        self._unfinished = b""
        selector.register(self._pipe, EVENT_READ, self._read_log)

    def close(self) -> None:
        """Kill the daemon, if it still runs."""
        self._end_log()
        with self.child:
            self.child.kill()

    def _read_log(self) -> None:
        data = os.read(self._pipe, 65536)
        *lines, self._unfinished = (self._unfinished + (data or b"\n")).split(b"\n")
        self.log.extend(line.decode(errors="replace") for line in lines if line)
        self.ready = self.ready or any(line.endswith(b": ready") for line in lines)
        if not data:
            self._end_log()

    def _end_log(self) -> None:
        if not self.log_ended:
            self._selector.unregister(self._pipe)
            self.log_ended = True
