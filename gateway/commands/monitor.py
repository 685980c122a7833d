"""`fieldgate monitor`."""

import sys
from pathlib import Path

from gateway.commands.exits import BAD_INPUT, FAILED
from gateway.monitor.process import run
from gateway.monitor.recording.lock import MonitorError
from gateway.monitor.recording.schema import TooNew


def main(config: Path) -> int:
    try:
        run(config)
    except (MonitorError, TooNew) as error:
        print(error, file=sys.stderr)
        return BAD_INPUT if isinstance(error, TooNew) else FAILED
    return 0
