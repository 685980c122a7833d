"""What to say when a hardware library is not there."""

import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from drivers.device import DeviceError


@contextmanager
def needing(requirement: str) -> Iterator[None]:
    """Around an import: turn its failure into an error with the command that cures it."""
    try:
        yield
    except ImportError as error:
        command = shlex.join([sys.executable, "-m", "pip", "install", requirement])
        raise DeviceError(f"{requirement} is needed ({error}); install it: {command}") from error
