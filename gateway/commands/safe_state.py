"""`fieldgate safe-state`."""

import sys
from pathlib import Path

from gateway.commands.exits import FAILED
from gateway.daemon.safe_state import make_safe


def main(config: Path) -> int:
    # Every device is tried before a word is printed, since printing can fail.
    warnings: list[str] = []
    try:
        outcomes = list(make_safe(config, warnings.append))
    finally:
        for warning in warnings:
            print(warning, file=sys.stderr)
    for safe, text in outcomes:
        print(text, file=sys.stdout if safe else sys.stderr)
    return 0 if all(safe for safe, _ in outcomes) else FAILED
