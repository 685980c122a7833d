"""Lines of JSON to and from one of a running daemon's sockets."""

import json
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from drivers.unix_address import address

Message = dict[str, Any]


class Unreachable(Exception):
    """The daemon could not be asked. The text says why."""


class NotRunning(Unreachable):
    """No daemon listens, or it has ended."""


@contextmanager
def asking(path: Path, request: Message, patience: float | None) -> Iterator[Iterator[Message]]:
    """All that the daemon says, its greeting first. Raises `Unreachable`, also at its end."""
    with socket.socket(socket.AF_UNIX) as connection:
        connection.settimeout(patience)
        yield _exchange(connection, path, request)


def _exchange(connection: socket.socket, path: Path, request: Message) -> Iterator[Message]:
    try:
        with address(path) as name:
            connection.connect(name)
        with suppress(BrokenPipeError):  # It may have refused already, and said why.
            connection.sendall(json.dumps(request).encode() + b"\n")
        with connection.makefile("rb") as lines:
            # A daemon that is killed may leave its last line unfinished.
            yield from (json.loads(line) for line in lines if line.endswith(b"\n"))
    except (FileNotFoundError, NotADirectoryError, ConnectionRefusedError):
        raise NotRunning(f"no daemon is listening on {path}") from None
    except ConnectionResetError:
        pass
    except (TimeoutError, BlockingIOError):
        raise Unreachable(f"the daemon does not answer on {path}") from None
    except OSError as error:
        raise Unreachable(f"cannot use {path}: {error.strerror}") from None
    except ValueError:
        raise Unreachable(f"what listens on {path} is not fieldgate") from None
    raise NotRunning("the daemon has ended")
