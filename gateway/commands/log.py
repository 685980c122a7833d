"""`fieldgate log`."""

import sys
from collections.abc import Collection
from datetime import UTC, datetime
from itertools import chain
from pathlib import Path

from gateway.commands.exits import BAD_INPUT, FAILED
from gateway.monitor.recording.events import local_time
from gateway.monitor.recording.exports import write_csv, write_pcapng, write_text
from gateway.monitor.recording.lock import is_written
from gateway.monitor.recording.reader import Recording
from gateway.monitor.recording.schema import RecordingError
from gateway.monitor.recording.typed_times import period
from gateway.problems import listed, quoted
from gateway.state.outputs import state_folder
from gateway.text import printable


def main(
    config: Path,
    element: list[str],
    since: str | None,
    until: str | None,
    *,
    csv: bool,
    pcapng: bool,
) -> int:
    """Needs no readable configuration, only its path."""
    recording = Recording(state_folder(config))
    try:
        times = period(since, until, datetime.now(UTC))
        if pcapng and sys.stdout.isatty():
            raise ValueError("a capture is not for a terminal; add > FILE.pcapng")
        if not (known := recording.subjects()):
            if not config.is_file():
                raise ValueError(f"{config}: there is no such file")
            raise RecordingError(f"nothing is recorded in {recording.path}; run fieldgate monitor")
        events = recording.events([_subject(each, known) for each in element], *times)
        if first := next(events, None):
            events = chain([first], events)
        else:
            print("nothing is recorded for that time", file=sys.stderr)
        if csv or pcapng:
            (write_csv if csv else write_pcapng)(events, sys.stdout.buffer)
        else:
            write_text(events, sys.stdout)
        sys.stdout.flush()
        _warn_of_the_end(recording, times[1])
    except (ValueError, RecordingError) as error:
        print(printable(str(error)), file=sys.stderr)
        return FAILED if isinstance(error, RecordingError) else BAD_INPUT
    return 0


def _warn_of_the_end(recording: Recording, until: int | None) -> None:
    """A log that simply stops would be read as a cabinet in which nothing more happened."""
    if is_written(recording.path.parent) is False:
        for last in recording.latest(1):
            if until is None or until > last.wall:
                known = f"nothing is known after {local_time(last.wall)}"
                print(f"no monitor is running, so {known}", file=sys.stderr)


def _subject(typed: str, known: Collection[str]) -> str:
    alike = [each for each in known if each.casefold() == typed.casefold()]
    if typed not in known and len(alike) != 1:
        raise ValueError(f"nothing is recorded of {quoted(typed)}, only of {listed(known, 'and')}")
    return typed if typed in known else alike[0]
