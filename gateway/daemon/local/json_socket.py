"""A Unix socket that exchanges lines of JSON with local programs, and waits for none of them."""

import errno
import json
import socket
from asyncio import AbstractEventLoop
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from struct import Struct
from typing import Any

from drivers.unix_address import address
from gateway.daemon.errors import InUse, StartError

MAX_CLIENTS = 16
MAX_LINE = 2048
MAX_UNREAD = 1 << 20
"""Bytes kept for a client that is slow to read. One that falls further behind is hung up on."""
MODE = 0o660
_PEER = Struct("iII")  # pid, uid, gid

Message = dict[str, Any]


class LocalSocket:
    """`greet` gives what a new client is told first; `answer` gives a request's reply, if any."""

    def __init__(
        self,
        path: Path,
        loop: AbstractEventLoop,
        greet: Callable[[], Iterable[Message]],
        answer: Callable[[Message, "Client"], Message | None],
        mode: int = MODE,
    ) -> None:
        self._path = path
        self._greet = greet
        self.loop = loop
        self.answer = answer
        self.clients: set[Client] = set()
        self._listener = _listen(path, mode)
        loop.add_reader(self._listener, self._accept)

    def broadcast(self, message: Message) -> None:
        if self.clients:
            line = _line(message)
            for client in tuple(self.clients):
                client.send(line)

    def close(self) -> None:
        for client in tuple(self.clients):
            client.finish()
        self.loop.remove_reader(self._listener)
        self._listener.close()
        with suppress(OSError):
            self._path.unlink()

    def _accept(self) -> None:
        try:
            connection, _ = self._listener.accept()
        except OSError:
            return
        client = Client(connection, self)
        if len(self.clients) >= MAX_CLIENTS:
            client.refuse(f"there are already {MAX_CLIENTS} clients")
        else:
            self.clients.add(client)
            client.send(b"".join(map(_line, self._greet())))


class Client:
    def __init__(self, connection: socket.socket, server: LocalSocket) -> None:
        self._connection = connection
        self._server = server
        self._loop = server.loop
        self._unfinished = b""
        self._unsent = bytearray()
        self._source: Iterator[Message | None] = iter(())
        connection.setblocking(False)
        self._loop.add_reader(connection, self._read)

    @property
    def uid(self) -> int:
        peer = self._connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, _PEER.size)
        return int(_PEER.unpack(peer)[1])

    def draw_on(self, source: Iterator[Message | None]) -> None:
        """Take one message a pass, while the client keeps up. None pauses that until `nudge`."""
        self._source = source
        self.nudge()

    def nudge(self) -> None:
        if self._connection.fileno() >= 0 and not self._unsent:
            self._loop.add_writer(self._connection, self._write)

    def send(self, data: bytes) -> None:
        if self._connection.fileno() < 0:
            return
        self.nudge()
        self._unsent += data
        if len(self._unsent) > MAX_UNREAD:
            self.close()

    def refuse(self, cause: str) -> None:
        self.send(_line({"error": cause}))
        self.close()

    def finish(self) -> None:
        """Close, after as much of the source as the socket will take now."""
        while len(self._unsent) < MAX_UNREAD and (message := next(self._source, None)):
            self._unsent += _line(message)
        self.close()

    def close(self) -> None:
        if self._connection.fileno() >= 0:
            with suppress(OSError):
                self._connection.send(self._unsent)
            self._loop.remove_reader(self._connection)
            self._loop.remove_writer(self._connection)
            self._connection.close()
            self._server.clients.discard(self)

    def _write(self) -> None:
        if not self._unsent:
            if (message := next(self._source, None)) is None:
                self._loop.remove_writer(self._connection)
                return
            self._unsent += _line(message)
        try:
            del self._unsent[: self._connection.send(self._unsent)]
        except BlockingIOError:
            return
        except OSError:
            # It reads no more, but its requests may still be waiting.
            self._unsent, self._source = bytearray(), iter(())

    def _read(self) -> None:
        try:
            # One line a pass, so that no flood of requests can hold up a slot or the dead-man.
            waiting = self._connection.recv(MAX_LINE + 1, socket.MSG_PEEK)
            data = waiting and self._connection.recv(waiting.find(b"\n") + 1 or len(waiting))
        except BlockingIOError:
            return
        except OSError:
            data = b""
        line, ended, _ = (self._unfinished + (data or b"\n")).partition(b"\n")
        self._unfinished = b"" if ended else line
        if len(line) > MAX_LINE:
            self.refuse(f"a line is longer than {MAX_LINE} bytes")
        elif ended and line.strip() and (reply := self._reply(line)) is not None:
            self.send(_line(reply))
        if not data:
            self.close()

    def _reply(self, line: bytes) -> Message | None:
        try:
            request = json.loads(line)
        except (ValueError, RecursionError) as error:
            return {"error": f"the line is not JSON: {error}"}
        if not isinstance(request, dict):
            return {"error": "send an object"}
        return self._server.answer(request, self)


def _line(message: Message) -> bytes:
    return json.dumps(message).encode() + b"\n"


def _listen(path: Path, mode: int) -> socket.socket:
    listener = socket.socket(socket.AF_UNIX, socket.SOCK_STREAM | socket.SOCK_NONBLOCK)
    try:
        with address(path) as name:
            if path.is_socket() and _abandoned(name):
                path.unlink()
            listener.bind(name)
        path.chmod(mode)  # before `listen`, so nobody can connect under the wider default
        listener.listen()
    except OSError as error:
        listener.close()
        kind = InUse if error.errno == errno.EADDRINUSE else StartError
        raise kind(f"cannot listen on {path}: {error.strerror}") from error
    return listener


def _abandoned(name: str) -> bool:
    with socket.socket(socket.AF_UNIX, socket.SOCK_STREAM | socket.SOCK_NONBLOCK) as probe:
        try:
            probe.connect(name)
        except OSError as error:
            return isinstance(error, ConnectionRefusedError)
    return False
