"""`fieldgate run`."""

import sys
from pathlib import Path

from gateway.commands.exits import FAILED
from gateway.config.load import load
from gateway.daemon import daemon
from gateway.daemon.errors import StartError


def main(config: Path) -> int:
    try:
        return daemon.run(load(config))
    except StartError as error:
        print(error, file=sys.stderr)
        return FAILED
