"""The recording's file: where it lies, its tables, and their rows as objects."""

import json
from pathlib import Path
from sqlite3 import Connection
from typing import Any

from gateway.monitor.recording.events import Event
from gateway.monitor.recording.levels import Levels
from gateway.monitor.recording.throws import Outcome, Throw, Trend

VERSION = 1
APPLICATION = int.from_bytes(b"fgat")

TABLES = f"""
CREATE TABLE events (
    id INTEGER PRIMARY KEY, run TEXT NOT NULL, mono INTEGER NOT NULL, wall INTEGER NOT NULL,
    kind TEXT NOT NULL, subject TEXT NOT NULL, detail TEXT NOT NULL,
    next INTEGER NOT NULL  -- the number, in its run, of the feed's next event
);
CREATE INDEX events_by_wall ON events (wall);
CREATE TABLE subjects (name TEXT PRIMARY KEY) WITHOUT ROWID;
CREATE TABLE levels (before INTEGER PRIMARY KEY, levels TEXT NOT NULL);
CREATE TABLE throws (
    id INTEGER PRIMARY KEY, last INTEGER NOT NULL, point TEXT NOT NULL, target TEXT NOT NULL,
    wall INTEGER NOT NULL, duration INTEGER, outcome TEXT NOT NULL, cause TEXT, times TEXT NOT NULL
);
CREATE INDEX throws_by_point ON throws (point);
CREATE INDEX throws_under_way ON throws (id) WHERE outcome = 'under way';
CREATE TABLE trends (
    point TEXT, machine TEXT, target TEXT, first TEXT NOT NULL, latest TEXT NOT NULL,
    PRIMARY KEY (point, machine, target)
) WITHOUT ROWID;
CREATE TABLE tallies (
    name TEXT, subject TEXT, count INTEGER NOT NULL, PRIMARY KEY (name, subject)
) WITHOUT ROWID;
PRAGMA application_id = {APPLICATION};
PRAGMA user_version = {VERSION};
"""
THROWS, FAILED_THROWS, GAPS, MISSED, UNKNOWN_ENDS = "throws", "failed", "gaps", "missed", "ends"
"""The tallies, which no pruning lowers."""

Row = tuple[Any, ...]


class RecordingError(Exception):
    """The text is for the user."""


class Damaged(RecordingError):
    pass


class TooNew(RecordingError):
    pass


def recording_path(state: Path) -> Path:
    """In a folder of its own, so that the monitor needs to write nowhere else."""
    return state / "recording" / "recording.sqlite"


def beside(path: Path, suffix: str) -> Path:
    return path.with_name(path.name + suffix)


def has_tables(db: Connection, path: Path) -> bool:
    """False for an empty file. Raises `TooNew` or `Damaged`."""
    application, version, tables = db.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_master)"
        " FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if tables and application != APPLICATION:
        raise Damaged("it is not a recording")
    if version > VERSION:
        raise TooNew(
            f"{path} is a recording of version {version}, and this fieldgate knows only "
            f"version {VERSION}; upgrade, or move the file away"
        )
    return bool(tables)


def levels_before(db: Connection, event: int) -> tuple[int, Levels] | None:
    """The last record of the levels that is not later than an event, with its place."""
    row = db.execute(
        "SELECT * FROM levels WHERE before <= ? ORDER BY before DESC LIMIT 1", (event,)
    ).fetchone()
    return (row[0], Levels().fill(json.loads(row[1]))) if row else None


def packed(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def event_of(row: Row) -> Event:
    number, run, mono, wall, kind, subject, detail, _ = row
    return Event(number, run, mono, wall, kind, subject, json.loads(detail))


def throw_of(row: Row) -> Throw:
    first, last, point, target, wall, took, outcome, cause, times = row
    return Throw(first, last, point, target, wall, took, Outcome(outcome), cause, json.loads(times))


def trend_of(row: Row) -> Trend:
    point, machine, target, first, latest = row
    return Trend(point, machine, target, tuple(json.loads(first)), tuple(json.loads(latest)))
