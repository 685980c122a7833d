"""The other processes of a measurement."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def python(*arguments: object) -> Iterator[subprocess.Popen[bytes]]:
    """The interpreter that runs the daemon too. It is killed at the end of the block."""
    command = [sys.executable, *map(str, arguments)]
    # A group of its own, since Ctrl-C is for the bench.
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, process_group=0
    ) as child:
        try:
            yield child
        finally:
            child.kill()
