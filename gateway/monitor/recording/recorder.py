"""Keeps the recording going through a full disk, a damaged file and a restart."""

import shutil
import sqlite3
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from itertools import count, islice

from gateway.monitor.follower import Batch, Lost, News
from gateway.monitor.recording.schema import Damaged, RecordingError, TooNew, beside, recording_path
from gateway.monitor.recording.scribe import Scribe
from gateway.monitor.recording.store import Store
from gateway.settings.cabinet import CabinetSettings
from gateway.settings.monitor import MB

HELD = 2048
"""Batches that wait in memory while the disk takes none. Each has up to 16 events."""
AT_A_TIME = 64
RESERVE = 5 * MB
"""Left free on the disk, where the daemon must still be able to store a closed block."""
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CONSTRAINT)


@dataclass(frozen=True, slots=True)
class Health:
    trouble: str | None = None
    """Why nothing is being recorded."""
    lost: int = 0
    """Events that were let go for want of a disk, since the monitor started."""
    set_aside: tuple[str, ...] = ()
    """The names of the damaged recordings that lie in the folder."""


class Recorder:
    """The scribe is made anew from the file after any failure, so that the two always agree."""

    def __init__(self, settings: Callable[[], CabinetSettings], say: Callable[[str], None]) -> None:
        self._settings = settings
        self._say = say
        first = settings()
        self._path = recording_path(first.state)
        self._max_size = first.monitor.max_size
        self._waiting: deque[News] = deque()
        self._store: Store | None = None
        self._scribe: Scribe | None = None
        self._checked = False
        self._trouble: str | None = None
        self._lost = 0

    @property
    def health(self) -> Health:
        """Any thread may ask."""
        damaged = sorted(each.name for each in self._path.parent.glob("damaged-*.sqlite"))
        return Health(self._trouble, self._lost, tuple(damaged))

    @property
    def blind(self) -> bool:
        """Whether all is written, and the levels are not known since a gap."""
        return bool(self._scribe and self._scribe.levels.blind and not self._waiting)

    @property
    def crowded(self) -> bool:
        """Whether to commit early, so that a sound disk loses nothing in a flood."""
        return len(self._waiting) >= HELD // 2 and self._trouble is None

    def take(self, news: News) -> None:
        self._waiting.append(news)
        if len(self._waiting) > HELD:
            oldest = self._waiting.popleft(), self._waiting.popleft()
            events = sum(len(each.events) for each in oldest if isinstance(each, Batch))
            self._lost += events
            earlier = sum(each.count for each in oldest if isinstance(each, Lost))
            self._waiting.appendleft(Lost(earlier + events))

    def commit(self) -> None:
        """Write what waits, or keep it for the next call. Raises only `TooNew`."""
        trouble = self._attempt()
        if trouble != self._trouble:
            self._say(trouble or f"recording again; {self._lost} events lost so far")
        self._trouble = trouble

    def close(self) -> None:
        if self._store:
            self._store.close()
        self._store = self._scribe = None

    def _attempt(self) -> str | None:
        try:
            try:
                self._write()
            except (Damaged, sqlite3.DatabaseError) as error:
                code = getattr(error, "sqlite_errorcode", None)
                # Of SQLite's errors, only that of a text that is not UTF-8 has no code.
                if code is not None and code & 0xFF not in _DAMAGE:
                    raise
                self._set_aside(error)
                self._write()
        except TooNew:
            self.close()
            raise
        except (RecordingError, sqlite3.Error, OSError) as error:
            self.close()
            return f"cannot write {self._path}: {getattr(error, 'strerror', None) or error}"
        return None

    def _write(self) -> None:
        if not self._path.exists():
            self.close()  # someone has moved it away, which is how a new recording is begun
        if shutil.disk_usage(self._path.parent).free < RESERVE:
            raise RecordingError("the disk is full")
        if self._store is None or self._scribe is None:
            self._store = Store(self._path, self._max_size)
            self._store.prepare(check=not self._checked)
            self._checked = True
            try:
                self._scribe = Scribe(self._settings, *self._store.resume())
            except (ValueError, KeyError, TypeError) as error:
                raise Damaged(f"an entry cannot be read: {error}") from error
        while self._waiting:
            news = list(islice(self._waiting, AT_A_TIME))
            if (entries := self._scribe.write(news)).events:
                self._store.add(entries)
            for _ in news:
                self._waiting.popleft()

    def _set_aside(self, error: Exception) -> None:
        names = (self._path.with_name(f"damaged-{number}.sqlite") for number in count(1))
        aside = next(each for each in names if not each.exists())
        # Before it is closed, which would write the log into it or delete the log.
        for suffix in "-wal", "-shm", "":
            with suppress(FileNotFoundError):
                beside(self._path, suffix).rename(beside(aside, suffix))
        self.close()
        self._say(f"{self._path} is damaged ({error}); it is kept as {aside.name}")
