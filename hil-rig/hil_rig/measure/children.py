"""The other processes of a measurement."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from subprocess import PIPE, Popen


@contextmanager
def python(*arguments: object, **variables: str) -> Iterator[Popen[bytes]]:
    """The interpreter that runs the daemon too. It is killed at the end of the block."""
    command = [sys.executable, *map(str, arguments)]
    # A group of its own, since Ctrl-C is for the bench.
    with Popen(
        command, stdin=PIPE, stdout=PIPE, env=os.environ | variables, process_group=0
    ) as child:
        try:
            yield child
        finally:
            child.kill()
