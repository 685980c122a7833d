"""Unix sockets at paths that are too long for an address."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_LONGEST_ADDRESS = 107  # sun_path has 108 bytes, and the last is for a terminator
_LONGEST_FILE_NAME = 80  # what fits after /proc/self/fd/N/


@contextmanager
def address(path: Path) -> Iterator[str]:
    """An address for `connect` or `bind`, valid inside the block, however long the path is.

    A socket with a very long file name can be connected to, but not bound.
    """
    if len(os.fsencode(path)) <= _LONGEST_ADDRESS:
        yield str(path)
        return
    anchor = path.parent if len(os.fsencode(path.name)) <= _LONGEST_FILE_NAME else path
    descriptor = os.open(anchor, os.O_PATH)
    try:
        yield str(f"/proc/self/fd/{descriptor}" / path.relative_to(anchor))
    finally:
        os.close(descriptor)
