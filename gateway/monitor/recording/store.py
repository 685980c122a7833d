"""Writing the recording, within its size. Each method may raise `sqlite3.Error` or `OSError`."""

import sqlite3
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from gateway.monitor.recording import schema
from gateway.monitor.recording.events import GAP, START, Event
from gateway.monitor.recording.levels import Levels
from gateway.monitor.recording.schema import Damaged, RecordingError, beside, packed
from gateway.monitor.recording.scribe import Entries
from gateway.monitor.recording.throws import Outcome, Throw, Trend
from gateway.settings.monitor import MB

PAGE = 4096
LOG = 1 * MB
"""The write-ahead log is emptied into the file when it is this long."""
HEADROOM = 4 * MB
"""Of the size: for the log, for one commit in it, and for that commit in the file."""
BYTES_A_THROW = 2000
"""Of the size, for each throw that is kept. A throw takes about a fifteenth of that."""
LEAD = 256
"""Events. A command may be recorded well before the throw that it begins."""
_FILE_PAGES, _FREE_PAGES = "PRAGMA page_count", "PRAGMA freelist_count"


class Store:
    def __init__(self, path: Path, max_size: int) -> None:
        self._path = path
        self._pages = (max_size - HEADROOM) // PAGE
        self._most_throws = max_size // BYTES_A_THROW
        self._db = sqlite3.connect(path, timeout=0.2, isolation_level=None)

    def prepare(self, *, check: bool) -> None:
        """`check` reads the whole file. Raises `TooNew` before any write, or `Damaged`."""
        db = self._db
        known = schema.has_tables(db, self._path)
        if check and (verdict := self._one("PRAGMA quick_check(1)")) != "ok":
            raise Damaged(" ".join(str(verdict).split()))
        if not known:
            db.executescript(f"PRAGMA page_size = {PAGE}; PRAGMA auto_vacuum = INCREMENTAL")
        db.executescript(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA secure_delete = OFF;"
            f"PRAGMA wal_autocheckpoint = {LOG // PAGE}; PRAGMA journal_size_limit = {LOG};"
        )
        if not known:
            db.executescript(f"BEGIN; {schema.TABLES} COMMIT;")

    def close(self) -> None:
        self._db.close()

    def resume(self) -> tuple[Levels, Iterator[tuple[Event, int]]]:
        """What a scribe needs to go on, from before any throw that is still under way."""
        last = self._one("SELECT max(id) FROM events") or 0
        moving = self._one("SELECT min(id) FROM throws WHERE outcome = 'under way'")
        wanted = min(last - LEAD, last if moving is None else moving)
        oldest = self._one("SELECT min(id) FROM events") or 0
        first, levels = schema.levels_before(self._db, max(wanted, oldest)) or (0, Levels())
        rows = self._db.execute("SELECT * FROM events WHERE id >= ? ORDER BY id", (first,))
        return levels, ((schema.event_of(row), row[-1]) for row in rows)

    def add(self, entries: Entries) -> None:
        """All of it, or nothing."""
        self._make_room()
        with self._db as db:
            db.execute("BEGIN IMMEDIATE")
            db.executemany(
                "INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                (
                    (x.id, x.run, x.mono, x.wall, x.kind, x.subject, packed(x.detail), number)
                    for x, number in entries.events
                ),
            )
            for subject in {event.subject for event, _ in entries.events}:
                db.execute("INSERT OR IGNORE INTO subjects VALUES (?)", (subject,))
            for before, levels in entries.levels.items():
                db.execute("INSERT INTO levels VALUES (?, ?)", (before, packed(levels)))
            for throw in entries.throws.values():
                self._add_throw(throw)
            for event, _ in entries.events:
                if event.kind in (START, GAP):
                    self._add_break(event)

    def _add_throw(self, throw: Throw) -> None:
        row = self._db.execute("SELECT * FROM throws WHERE id = ?", (throw.id,)).fetchone()
        before = schema.throw_of(row) if row else None
        if before is None:
            self._tally(schema.THROWS, throw.point)
        if throw.outcome is Outcome.FAILED and not (before and before.outcome is Outcome.FAILED):
            self._tally(schema.FAILED_THROWS, throw.point)
        if not (before and before.times):
            for machine, time in throw.times.items():
                self._add_stroke((throw.point, machine, throw.target), time)
        about = throw.id, throw.last, throw.point, throw.target, throw.wall, throw.duration
        self._db.execute(
            "REPLACE INTO throws VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (*about, throw.outcome.value, throw.cause, packed(throw.times)),
        )

    def _add_stroke(self, key: tuple[str, str, str], time: int) -> None:
        query = "SELECT * FROM trends WHERE (point, machine, target) = (?, ?, ?)"
        row = self._db.execute(query, key).fetchone()
        trend = (schema.trend_of(row) if row else Trend(*key)).after(time)
        self._db.execute(
            "REPLACE INTO trends VALUES (?, ?, ?, ?, ?)",
            (*key, packed(trend.first), packed(trend.latest)),
        )

    def _add_break(self, event: Event) -> None:
        self._db.execute(
            "UPDATE throws INDEXED BY throws_under_way SET outcome = ?"
            " WHERE outcome = 'under way' AND id < ?",
            (Outcome.UNKNOWN.value, event.id),
        )
        if event.kind == GAP and event.detail["missed"] is None:
            self._tally(schema.UNKNOWN_ENDS)
        elif event.kind == GAP:
            self._tally(schema.GAPS)
            self._tally(schema.MISSED, count=event.detail["missed"])

    def _tally(self, name: str, subject: str = "", count: int = 1) -> None:
        self._db.execute(
            "INSERT INTO tallies VALUES (?, ?, ?)"
            " ON CONFLICT (name, subject) DO UPDATE SET count = count + excluded.count",
            (name, subject, count),
        )

    def _make_room(self) -> None:
        """In small commits, since each passes through the log."""
        self._bound_log()
        while self._one(_FILE_PAGES) - self._one(_FREE_PAGES) > self._pages and self._prune():
            self._bound_log()
        # Free pages are used again. They are given back only when the size has been lowered.
        while self._one(_FILE_PAGES) > self._pages + LOG // PAGE and self._one(_FREE_PAGES):
            self._db.executescript(f"PRAGMA incremental_vacuum({LOG // PAGE // 4})")
            self._bound_log()

    def _prune(self) -> bool:
        """Take out some surplus throws, or else the oldest stretch of events."""
        surplus = self._one("SELECT count(*) FROM throws") - self._most_throws
        cut = self._one("SELECT before FROM levels ORDER BY before LIMIT 1 OFFSET 1")
        with self._db as db:
            db.execute("BEGIN IMMEDIATE")
            if surplus > 0:
                db.execute(
                    "DELETE FROM throws WHERE id IN (SELECT id FROM throws ORDER BY id LIMIT ?)",
                    (min(surplus, 1000),),
                )
            elif cut is not None:
                db.execute("DELETE FROM events WHERE id < ?", (cut,))
                db.execute("DELETE FROM levels WHERE before < ?", (cut,))
        return surplus > 0 or cut is not None

    def _bound_log(self) -> None:
        """A reader that never ends its transaction would let the log grow without end."""
        overlong = beside(self._path, "-wal").stat().st_size > 1.5 * LOG
        if overlong and self._one("PRAGMA wal_checkpoint(TRUNCATE)"):
            raise RecordingError("another program keeps it open in a transaction")

    def _one(self, query: str) -> Any:
        rows = self._db.execute(query).fetchall()
        return rows[0][0] if rows else None
