"""`fieldgate clear`: a maintainer's request to the running daemon."""

import json
import os
import socket
from pathlib import Path

from drivers.wire_format import address
from gateway.config.state import CLEAR_SOCKET, state_folder

PATIENCE = 10
"""In seconds. The daemon answers once the state file is written, and gives that 5."""


def ask_to_clear(config: Path, block: int) -> str | None:
    """Returns why the block was not cleared, or None if it was."""
    path = state_folder(config) / CLEAR_SOCKET
    user = os.environ.get("SUDO_USER") or os.environ.get("USER", "")
    try:
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(PATIENCE)
            with address(path) as name:
                connection.connect(name)
            connection.sendall(json.dumps({"clear": block, "user": user}).encode() + b"\n")
            with connection.makefile("rb") as lines:
                for message in map(json.loads, lines):
                    if "error" in message and message.get("block", block) == block:
                        return None if message["error"] is None else str(message["error"])
    except PermissionError:
        return f"no permission for {path}; only the daemon's user and root may clear a block"
    except (FileNotFoundError, ConnectionRefusedError):
        return f"no daemon with a broken_rail section is running for {config}"
    except TimeoutError:
        return f"the daemon has not answered in {PATIENCE} s; its log tells the outcome"
    except OSError as error:
        return f"cannot use {path}: {error.strerror}"
    return "the daemon ended without an answer; its log tells the outcome"
