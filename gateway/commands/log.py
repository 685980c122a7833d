"""`fieldgate log`."""

import sys
from collections.abc import Collection
from datetime import UTC, datetime
from io import TextIOWrapper
from itertools import chain
from pathlib import Path

from gateway.commands.exits import BAD_INPUT, FAILED
from gateway.config.problems import listed, quoted
from gateway.config.state import state_folder
from gateway.monitor.exports import write_csv, write_pcapng, write_text
from gateway.monitor.period import period
from gateway.monitor.recording import Recording
from gateway.monitor.schema import RecordingError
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
            if isinstance(sys.stdout, TextIOWrapper):
                sys.stdout.reconfigure(errors="backslashreplace")
            write_text(events, sys.stdout)
        sys.stdout.flush()
    except (ValueError, RecordingError) as error:
        print(printable(str(error)), file=sys.stderr)
        return FAILED if isinstance(error, RecordingError) else BAD_INPUT
    except BrokenPipeError:
        raise
    except OSError as error:
        print(f"cannot write the log: {error.strerror}", file=sys.stderr)
        return FAILED
    return 0


def _subject(typed: str, known: Collection[str]) -> str:
    alike = [each for each in known if each.casefold() == typed.casefold()]
    if typed not in known and len(alike) != 1:
        raise ValueError(f"nothing is recorded of {quoted(typed)}, only of {listed(known, 'and')}")
    return typed if typed in known else alike[0]
