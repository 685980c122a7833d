"""What closed blocks need of the world: their file, and the socket of `fieldgate clear`."""

from collections.abc import Callable

from gateway.cabinet.cabinet import Cabinet
from gateway.cabinet.effects import Cleared, Store
from gateway.daemon.disk import record_file
from gateway.daemon.errors import StartError
from gateway.daemon.local.json_socket import Client, LocalSocket, Message
from gateway.daemon.loop import Apply, Loop
from gateway.settings.cabinet import BROKEN_RAIL
from gateway.state.closures import CLOSURES, Closures, closures_record, recorded_closures
from gateway.state.outputs import CLEAR_SOCKET

OWNER_ONLY = 0o600
MAX_NAME = 32


class RailPort:
    def __init__(self, cabinet: Cabinet, loop: Loop, apply: Apply, now: Callable[[], int]) -> None:
        self._now = now
        self._cabinet = cabinet
        self._folder = cabinet.settings.state
        self._loop = loop
        self._apply = apply
        self._socket: LocalSocket | None = None

    def open(self) -> None:
        self._listen()
        none: Closures = {}
        self._cabinet.recall(record_file.recall(self._folder / CLOSURES, recorded_closures, none))

    def carry_out(self, effect: Store | Cleared) -> None:
        if isinstance(effect, Store):
            text = closures_record(effect.closures)
            record_file.keep(self._folder / CLOSURES, text, self._loop, self._stored)
        elif self._socket:
            self._socket.broadcast({"block": effect.block, "error": effect.refusal})

    def close(self) -> None:
        if self._socket:
            self._socket.close()

    def _stored(self, error: str | None) -> None:
        if error is None:
            if cause := self._listen():
                self._apply(self._cabinet.alarm(BROKEN_RAIL, "socket", cause))
            else:
                self._apply(self._cabinet.withdraw(BROKEN_RAIL, "socket"))
        self._apply(self._cabinet.stored(error, self._now()))

    def _listen(self) -> str | None:
        """A folder that cannot be written is no reason to leave the rest of the cabinet dead."""
        try:
            self._socket = self._socket or LocalSocket(
                self._folder / CLEAR_SOCKET, self._loop, tuple, self._answer, OWNER_ONLY
            )
        except StartError as error:
            return f"{error}, so no block can be cleared"
        return None

    def _answer(self, request: Message, client: Client) -> Message | None:
        block, name = request.get("clear"), request.get("user")
        if type(block) is not int or not isinstance(name, str):
            return {"error": "this socket is for fieldgate clear"}
        # The kernel vouches for the uid. The name only tells apart those who share it by sudo.
        who = f"uid {client.uid}, as {name[:MAX_NAME]!r}"
        self._apply(self._cabinet.clear(block, who, self._now()))
        return None
