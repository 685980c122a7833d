"""`fieldgate clear`: a maintainer's request to the running daemon."""

import os
from pathlib import Path

from gateway.client.connection import Unreachable, asking
from gateway.state.outputs import CLEAR_SOCKET, state_folder

PATIENCE = 10
"""In seconds. The daemon answers once the state file is written, and gives that 5."""


def ask_to_clear(config: Path, block: int) -> str | None:
    """Returns why the block is not known to be cleared, or None if it is."""
    request = {"clear": block, "user": os.environ.get("SUDO_USER") or os.environ.get("USER", "")}
    try:
        with asking(state_folder(config) / CLEAR_SOCKET, request, PATIENCE) as answers:
            refusal = next(each for each in answers if each.get("block", block) == block)["error"]
    except Unreachable as error:
        return str(error)
    return None if refusal is None else str(refusal)
