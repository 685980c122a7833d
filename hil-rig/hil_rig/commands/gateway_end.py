"""`hil-rig gateway-end`."""

import sys
from pathlib import Path

from gateway.commands.exits import BAD_INPUT, FAILED
from gateway.config.load import load
from hil_rig.physical.gateway_end import lend_lines


def main(config: Path) -> int:
    if sys.stdin.isatty():
        print("this is for `hil-rig check-wiring --via` to start, with no tty", file=sys.stderr)
        return BAD_INPUT
    return 0 if lend_lines(load(config)) else FAILED
