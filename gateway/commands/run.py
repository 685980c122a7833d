"""`fieldgate run`."""

import gc
import sys
from importlib import import_module
from pathlib import Path

from gateway.commands.exits import FAILED


def main(config: Path) -> int:
    # Starting makes next to no garbage. The daemon begins to collect once it has its outputs.
    gc.disable()
    _import_asyncio_alone()
    from gateway.config.load import load
    from gateway.daemon import daemon
    from gateway.daemon.errors import StartError

    try:
        return daemon.run(load(config))
    except StartError as error:
        print(error, file=sys.stderr)
        return FAILED
    finally:
        gc.enable()


def _import_asyncio_alone() -> None:
    """Left to itself it loads OpenSSL, which takes 4 MB. A link with TLS imports that later."""
    if "ssl" not in sys.modules:
        sys.modules["ssl"] = None  # type: ignore[assignment]
        try:
            import_module("asyncio")
        finally:
            del sys.modules["ssl"]
