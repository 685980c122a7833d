"""`fieldgate status`."""

import shutil
import sys
import time
from contextlib import suppress
from json import dumps
from pathlib import Path

from gateway.client.status import Status, look
from gateway.client.status_text import status_text
from gateway.commands.exits import BAD_INPUT, FAILED, NOT_KNOWN, NOT_RUNNING
from gateway.state.outputs import state_folder
from gateway.text import printable

EVERY = 0.5
_EXITS = {"healthy": 0, "faulty": FAILED, "not running": NOT_RUNNING, "not known": NOT_KNOWN}
_CLEAR_SCREEN = "\x1b[H\x1b[J"


def main(config: Path, *, json: bool, watch: bool) -> int:
    status = look(config)
    stopped = status["health"] == "not running"
    if stopped and not (config.is_file() or state_folder(config).exists()):
        print(f"{config}: there is no such file", file=sys.stderr)
        return BAD_INPUT
    with suppress(KeyboardInterrupt):
        _show(status, json=json, watch=watch)
        while watch:
            time.sleep(EVERY)
            _show(status := look(config), json=json, watch=watch)
    return _EXITS[status["health"]]


def _show(status: Status, *, json: bool, watch: bool) -> None:
    if json:
        text = dumps(status)
    elif "cause" in status:
        text = printable(f"{status['health']}: {status['cause']}")
    else:
        text = status_text(status)
    if watch and not json and sys.stdout.isatty():
        # The alarms come first, and must not scroll out of sight.
        width, height = shutil.get_terminal_size()
        lines = text.split("\n")
        rows = [line[at : at + width] for line in lines for at in range(0, len(line) or 1, width)]
        if len(rows) >= height:
            rows[height - 2 :] = ["(more below: run it without --watch)"]
        text = _CLEAR_SCREEN + "\n".join(rows)
    print(text, flush=True)
