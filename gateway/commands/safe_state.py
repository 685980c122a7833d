"""`fieldgate safe-state`."""

import sys
from pathlib import Path

from gateway.commands.exits import FAILED
from gateway.daemon.safe_state import make_safe, outputs_of


def main(config: Path) -> int:
    # Every device is tried before a word is printed, since printing can fail.
    warnings: list[str] = []
    doubts: list[str] = []
    try:
        outcomes = list(make_safe(outputs_of(config, warnings.append, doubts.append)))
    finally:
        for warning in warnings:
            print(warning, file=sys.stderr)
    outcomes += ((False, doubt) for doubt in doubts)
    for safe, text in outcomes:
        print(text, file=sys.stdout if safe else sys.stderr)
    return 0 if all(safe for safe, _ in outcomes) else FAILED
