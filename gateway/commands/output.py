"""Standard output that is full, closed, or in a locale with few letters."""

import errno
import os
import sys
from collections.abc import Callable
from io import TextIOWrapper

from gateway.commands.exits import FAILED

_UNWRITTEN = (errno.EPIPE, errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def printing(command: Callable[[], int]) -> int:
    """The command's exit status, or `FAILED` if what it printed could not be written."""
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = command()
        print(end="", flush=True)
    except OSError as error:
        if error.filename or error.errno not in _UNWRITTEN:
            raise
        if error.errno != errno.EPIPE:  # which only says that a reader such as `head` is done
            print(f"cannot write the output: {error.strerror}", file=sys.stderr)
        # Python would flush once more at its exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED
    return status
