"""The plant's end of a wire device: a Unix socket that the daemon connects to."""

import socket
from collections.abc import Callable, Mapping
from selectors import EVENT_READ, BaseSelector

from drivers import unix_address, wire_format
from drivers.wire import Wire
from gateway.cabinet.effects import Drive
from gateway.settings.cabinet import Channel, DeviceSettings
from hil_rig.bench.harness import BenchError


class WireServer:
    """Levels are logical here, and inverted on the socket for a line that is active low."""

    def __init__(
        self, device: DeviceSettings, selector: BaseSelector, hear: Callable[[Drive], None]
    ) -> None:
        self._name = device.name
        if not isinstance(device.driver, Wire):
            raise BenchError(f"device {self._name} is real hardware; this bench needs driver: wire")
        self._path = device.driver.socket
        self._outputs = {line.name: line for line in device.outputs}
        self._inputs = {line.name: line for line in device.inputs}
        self._selector = selector
        self._hear = hear
        self._levels: dict[str, bool] = {}
        self._parser = wire_format.Parser()
        self._listener: socket.socket | None = None
        self._peer: socket.socket | None = None

    def open(self) -> None:
        if self._listener is not None:
            return
        listener = socket.socket(socket.AF_UNIX)
        try:
            with unix_address.address(self._path) as address:
                listener.bind(address)
        except OSError as error:
            listener.close()
            raise BenchError(f"cannot serve {self._name} at {self._path}: {error}") from error
        listener.listen()
        self._listener = listener
        self._selector.register(listener, EVENT_READ, lambda: self._accept(listener))

    def close(self) -> None:
        self._hang_up()
        if self._listener is not None:
            self._selector.unregister(self._listener)
            self._listener.close()
            self._listener = None
            self._path.unlink(missing_ok=True)

    def sense(self, levels: Mapping[str, bool]) -> None:
        self._levels.update(levels)
        if self._peer is None:
            return
        data = b"".join(
            wire_format.encode(name, on != self._inputs[name].active_low)
            for name, on in levels.items()
        )
        try:
            self._peer.sendall(data)
        except ConnectionError:
            pass  # The daemon has gone, but `_read` has yet to hear its last outputs.
        except OSError:
            self._hang_up()

    def _accept(self, listener: socket.socket) -> None:
        self._hang_up()
        self._peer, _ = listener.accept()
        self._peer.setblocking(False)
        self._parser = wire_format.Parser()
        self._selector.register(self._peer, EVENT_READ, self._read)
        self.sense(self._levels)

    def _read(self) -> None:
        if self._peer is None:
            return
        try:
            data = self._peer.recv(65536)
        except BlockingIOError:  # the event was for the connection that this one replaced
            return
        except ConnectionError:
            data = b""
        if not data:
            self._hang_up()
        for name, level in self._parser.feed(data):
            if name not in self._outputs or level is None:
                raise BenchError(f"the daemon sent {name!r} to {self._name}, and not as an output")
            self._hear(Drive(Channel(self._name, name), level != self._outputs[name].active_low))

    def _hang_up(self) -> None:
        if self._peer is not None:
            self._selector.unregister(self._peer)
            self._peer.close()
            self._peer = None
            for name in self._outputs:
                self._hear(Drive(Channel(self._name, name), False))
