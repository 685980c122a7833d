"""A program on a daemon's cab bus socket. It never waits."""

import json
import socket
from contextlib import suppress
from pathlib import Path
from typing import Any

from drivers.unix_address import address


class LocalProgram:
    def __init__(self, path: Path) -> None:
        self._socket = socket.socket(socket.AF_UNIX)
        try:
            with address(path) as name:
                self._socket.connect(name)
        except OSError:
            self._socket.close()
            raise
        self._socket.setblocking(False)
        self._unfinished = b""

    def send(self, tag: int, value: bytes) -> None:
        """Raises `OSError` if the daemon has gone, or has long stopped reading."""
        self._socket.sendall(json.dumps({"tag": tag, "value": value.hex()}).encode() + b"\n")

    def read(self) -> list[dict[str, Any]]:
        """The replies and events that have come since the last call."""
        with suppress(BlockingIOError, ConnectionError):
            while data := self._socket.recv(65536):
                self._unfinished += data
        *lines, self._unfinished = self._unfinished.split(b"\n")
        return [json.loads(line) for line in lines]

    def close(self) -> None:
        self._socket.close()
