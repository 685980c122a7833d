"""`fieldgate check`."""

import sys
from pathlib import Path

from gateway.config.load import load
from gateway.config.schedule.wiring_table import wiring_table


def main(config: Path) -> int:
    settings = load(config)
    print(wiring_table(settings), flush=True)
    for warning in settings.warnings:
        print(warning, file=sys.stderr)
    return 0
