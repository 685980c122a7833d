"""`hil-rig explore`."""

import sys
from functools import partial
from pathlib import Path

from gateway.commands.exits import BAD_INPUT, FAILED
from gateway.config.load import load
from hil_rig.safety.explore.cabinet import explore_cabinet


def main(config: Path) -> int:
    progress = partial(print, "explore:", file=sys.stderr, flush=True)
    tally = explore_cabinet(load(config), partial(print, flush=True), progress)
    if tally.violated:
        return FAILED
    return BAD_INPUT if tally.refused or not tally.safe else 0
