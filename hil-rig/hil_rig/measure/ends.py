"""The far ends of a link and of a wire device as plain sockets, with nothing before the clock."""

import select
import socket
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from time import monotonic_ns

from drivers.unix_address import address
from drivers.wire import Wire
from gateway.config.load import load
from gateway.settings.cabinet import CabinetSettings
from gateway.settings.links import UdpBearer
from gateway.times import SECOND, spoken
from hil_rig.bench.daemon.bench import PATIENCE
from hil_rig.bench.harness import BenchError
from hil_rig.measure import bare_relay, cabinets
from hil_rig.measure.children import python


class Ends:
    """Of a cabinet that has one bearer and one device. `plant` is there after `accept`."""

    plant: socket.socket

    def __init__(self, settings: CabinetSettings) -> None:
        (bearer,), (device,) = settings.bearers[cabinets.LINK], settings.devices.values()
        assert isinstance(bearer, UdpBearer)
        assert isinstance(device.driver, Wire)
        self.bearer, self.path = bearer, device.driver.socket
        self._sockets = ExitStack()
        self.link = self._sockets.enter_context(socket.socket(socket.AF_INET, socket.SOCK_DGRAM))
        self._listener = self._sockets.enter_context(socket.socket(socket.AF_UNIX))
        self.link.bind(bearer.remote)
        self.link.connect(bearer.local)
        with address(self.path) as name:
            self._listener.bind(name)
        self._listener.listen()

    def accept(self) -> None:
        await_input(self._listener.fileno())
        self.plant = self._sockets.enter_context(self._listener.accept()[0])

    def close(self) -> None:
        self._sockets.close()
        self.path.unlink()


def await_input(descriptor: int) -> int:
    """Sleep until there is something to read, and tell the time."""
    ready = select.select([descriptor], [], [], PATIENCE / SECOND)[0]
    now = monotonic_ns()
    if not ready:
        raise BenchError(f"the process that is measured gave no answer in {spoken(PATIENCE)}")
    return now


@contextmanager
def relay(folder: Path) -> Iterator[tuple[Ends, int]]:
    """The bare relay on sockets such as a daemon gets, and its process id."""
    with closing(Ends(load(cabinets.write(folder, "relay", cabinets.points(1))))) as ends:
        ports = ends.bearer.local.port, ends.bearer.remote.port
        with python("-m", bare_relay.__name__, *ports, ends.path) as child:
            ends.accept()
            yield ends, child.pid
