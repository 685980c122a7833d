"""`fieldgate clear`."""

import sys
from pathlib import Path

from gateway.client.clear import ask_to_clear
from gateway.commands.exits import FAILED


def main(config: Path, block: int) -> int:
    if refusal := ask_to_clear(config, block):
        print(f"block {block} was not cleared: {refusal}", file=sys.stderr)
        return FAILED
    print(f"block {block} is open; its signals stay at stop until the interlocking clears them")
    return 0
