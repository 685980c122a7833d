"""Reading the recording, from any thread or process, with no right to write."""

import sqlite3
from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from gateway.monitor.recording import schema
from gateway.monitor.recording.events import OWN_KINDS, Event
from gateway.monitor.recording.levels import Levels
from gateway.monitor.recording.schema import Damaged, RecordingError, Row, beside
from gateway.monitor.recording.throws import Throw, Trend

SPAN = 5000
LOOK_BACK = 100_000
WINDOW = 2000
"""Events looked at in one transaction. A long one would hold up the recorder's log."""
_LARGEST = 2**63 - 1
_LEVEL_KINDS = ("coil", "contact", "link", "alarm", *OWN_KINDS)


@dataclass(frozen=True, slots=True)
class Span:
    before: Levels
    """Of the whole cabinet."""
    events: list[Event]
    whole: bool
    """False if there were more than `SPAN` events."""


class Recording:
    """Each call may raise `RecordingError`. With no file, all is empty."""

    def __init__(self, state: Path) -> None:
        self.path = schema.recording_path(state)

    def events(
        self, subjects: Collection[str] = (), since: int | None = None, until: int | None = None
    ) -> Iterator[Event]:
        """In their true order, by the wall time that each was given. Gaps concern every subject."""
        times = _held(-_LARGEST if since is None else since), _held(until)
        ends = "SELECT (SELECT min(id) FROM events), (SELECT max(id) FROM events)", ()
        timed = "SELECT min(id), max(id) FROM events WHERE wall BETWEEN ? AND ?", times
        with self._reading() as db:
            first, last = db.execute(*(ends if since is until is None else timed)).fetchone()
        about, names = _about(subjects)
        query = f"SELECT * FROM events WHERE id BETWEEN ? AND ? AND +wall BETWEEN ? AND ? {about}"
        for start in () if first is None else range(first, last + 1, WINDOW):
            with self._reading() as db:
                if not db.execute("SELECT 1 FROM events WHERE id = ?", (start,)).fetchall():
                    raise RecordingError("the oldest events were pruned while they were being read")
                window = start, min(start + WINDOW - 1, last)
                rows = db.execute(f"{query} ORDER BY id", (*window, *times, *names))
                events = list(map(schema.event_of, rows))
            yield from events

    def latest(self, limit: int, subject: str | None = None) -> list[Event]:
        """The newest first, from among the last `LOOK_BACK` of the whole cabinet."""
        about, names = _about(() if subject is None else (subject,))
        query = f"SELECT * FROM events WHERE id > (SELECT max(id) FROM events) - ? {about}"
        with self._reading() as db:
            rows = db.execute(f"{query} ORDER BY id DESC LIMIT ?", (LOOK_BACK, *names, limit))
            return list(map(schema.event_of, rows))

    def span(self, first: int, last: int, subject: str | None = None) -> Span | None:
        """The events from one id to another, with the levels before them. None once pruned."""
        first, last = _held(first), _held(last)
        about, names = _about(() if subject is None else (subject,))
        with self._reading() as db:
            if (kept := schema.levels_before(db, first)) is None:
                return None
            start, levels = kept
            between = f"SELECT * FROM events WHERE id >= ? AND id < ? AND kind IN {_LEVEL_KINDS}"
            for row in db.execute(f"{between} ORDER BY id", (start, first)):
                levels.apply(schema.event_of(row))
            rows = db.execute(
                f"SELECT * FROM events WHERE id BETWEEN ? AND ? {about} ORDER BY id LIMIT ?",
                (first, last, *names, SPAN + 1),
            ).fetchall()
            return Span(levels, list(map(schema.event_of, rows[:SPAN])), len(rows) <= SPAN)

    def throws(
        self, point: str | None = None, limit: int = 100, before: int | None = None
    ) -> list[Throw]:
        """The newest first. `before` is the id of a throw."""
        about, names = ("", ()) if point is None else ("AND point = ?", (_text(point),))
        query = f"SELECT * FROM throws WHERE id < ? {about} ORDER BY id DESC LIMIT ?"
        with self._reading() as db:
            return list(map(schema.throw_of, db.execute(query, (_held(before), *names, limit))))

    def throw(self, number: int) -> Throw | None:
        found = self.throws(limit=1, before=number + 1)
        return found[0] if found and found[0].id == number else None

    def subjects(self) -> list[str]:
        """All that any event has ever been about."""
        with self._reading() as db:
            return [name for (name,) in db.execute("SELECT name FROM subjects")]

    def trends(self) -> list[Trend]:
        with self._reading() as db:
            return list(map(schema.trend_of, db.execute("SELECT * FROM trends")))

    def tallies(self) -> dict[tuple[str, str], int]:
        with self._reading() as db:
            return {(name, x): count for name, x, count in db.execute("SELECT * FROM tallies")}

    @contextmanager
    def _reading(self) -> Iterator[sqlite3.Connection]:
        try:
            # Never by opening it: closing any descriptor would end this process's locks on it.
            if self.path.exists():
                with closing(self._connect()) as db:
                    db.execute("BEGIN")
                    if schema.has_tables(db, self.path):
                        yield db
                        return
            with closing(sqlite3.connect(":memory:")) as db:
                db.executescript(schema.TABLES)
                yield db
        except OSError as error:
            raise RecordingError(f"cannot read {self.path}: {error.strerror}") from error
        except (sqlite3.Error, Damaged, ValueError, KeyError, TypeError) as error:
            raise RecordingError(f"cannot read {self.path}: {error}") from error

    def _connect(self) -> sqlite3.Connection:
        # With no log there is no writer, and SQLite would try to make a log in order to read.
        mode = "mode=ro" if beside(self.path, "-wal").exists() else "immutable=1"
        return sqlite3.connect(f"{self.path.as_uri()}?{mode}", uri=True, isolation_level=None)


def _about(subjects: Collection[str]) -> tuple[str, Row]:
    if not subjects:
        return "", ()
    marks = ", ".join("?" * len(subjects))
    condition = f"AND (subject IN ({marks}) OR kind IN {OWN_KINDS})"
    return condition, tuple(map(_text, subjects))


def _held(number: int | None) -> int:
    """Within SQLite's integers. None is no upper limit."""
    return _LARGEST if number is None else max(-_LARGEST, min(number, _LARGEST))


def _text(name: str) -> str:
    """A command line may hold bytes that are no text."""
    return name.encode(errors="replace").decode()
