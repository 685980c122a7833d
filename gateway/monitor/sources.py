"""All that the page and the metrics may look at. Any thread may call, and none can command."""

from collections.abc import Callable
from pathlib import Path
from threading import Lock
from time import monotonic

from gateway.client.status import Status, look
from gateway.monitor.recording.reader import Recording
from gateway.monitor.recording.recorder import Health
from gateway.settings.cabinet import CabinetSettings

FRESH = 0.2
"""In seconds. However many are watching, the daemon is asked no more often."""


class Sources:
    def __init__(
        self, config: Path, settings: CabinetSettings, recorder: Callable[[], Health] = Health
    ) -> None:
        self.cabinet = settings.name
        self.settings = settings.monitor
        self.recording = Recording(settings.state)
        self.recorder = recorder
        self._config = config
        self._lock = Lock()
        self._status: Status = {}
        self._stale_at = 0.0

    def status(self) -> Status:
        """As `fieldgate status --json` gives it. It is shared, so nobody may change it."""
        with self._lock:
            if monotonic() >= self._stale_at:
                self._status = look(self._config)
                self._stale_at = monotonic() + FRESH
            return self._status
