"""Where log entries go: standard error, or the journal with its searchable fields."""

import os
from collections.abc import Callable
from contextlib import suppress
from syslog import LOG_ERR, LOG_INFO, LOG_NOTICE

from gateway.cabinet.effects import Alarm, Note
from gateway.daemon.notify import connected, has_room
from gateway.text import printable

JOURNAL = "/run/systemd/journal/socket"
LONGEST = 1000
"""Characters of a line. Even in UTF-8 that is under PIPE_BUF, which a writable pipe takes whole."""

Sink = Callable[[Note | Alarm], bool]
"""Never waits. False means that the reader has stalled: offer the entry again later."""


def sink_for(descriptor: int) -> Sink:
    if not _goes_to_journal(descriptor):
        return stream(descriptor)
    with suppress(ImportError, OSError):
        return _journal()
    return stream(descriptor, priorities=True)


def stream(descriptor: int, *, priorities: bool = False) -> Sink:
    def write(entry: Note | Alarm) -> bool:
        # The descriptor stays in blocking mode, because a shell may share it.
        if not has_room(descriptor):
            return False
        prefix = f"<{_priority(entry)}>" if priorities else ""
        with suppress(OSError):
            os.write(descriptor, f"{prefix}{_line(entry)}\n".encode())
        return True

    return write


def _journal() -> Sink:
    from systemd.journal import sendv

    # The library waits for a stalled journal, and holds the interpreter lock meanwhile. It opens
    # its one socket at the first call, under the lowest free number, which is how we get at it.
    with connected(JOURNAL) as probe:
        if not has_room(probe):
            raise BlockingIOError
        lowest_free = probe.fileno()
    sendv("MESSAGE=logging to the journal", "PRIORITY=7", "SYSLOG_IDENTIFIER=fieldgate")
    os.set_blocking(lowest_free, False)

    def write(entry: Note | Alarm) -> bool:
        try:
            sendv(*_fields(entry))
        except OSError as error:
            return not isinstance(error, BlockingIOError)
        return True

    return write


def _fields(entry: Note | Alarm) -> list[str]:
    fields = [
        f"MESSAGE={_line(entry)}",
        f"PRIORITY={_priority(entry)}",
        "SYSLOG_IDENTIFIER=fieldgate",
        f"ELEMENT={printable(entry.subject)}",
    ]
    if isinstance(entry, Alarm):
        fields += f"ALARM={entry.kind}", *(f"CHANNEL={each}" for each in entry.channels)
    return fields


def _line(entry: Note | Alarm) -> str:
    level = "ALARM " if isinstance(entry, Alarm) and entry.active else ""
    return level + printable(str(entry)[:LONGEST])[:LONGEST]


def _priority(entry: Note | Alarm) -> int:
    if isinstance(entry, Note):
        return LOG_INFO
    return LOG_ERR if entry.active else LOG_NOTICE


def _goes_to_journal(descriptor: int) -> bool:
    try:
        status = os.fstat(descriptor)
    except OSError:
        return False
    return os.environ.get("JOURNAL_STREAM") == f"{status.st_dev}:{status.st_ino}"
