"""How long a command takes to reach a coil, and a broken contact to reach the interlocking."""

import socket
import time
from collections.abc import Callable
from contextlib import ExitStack, closing
from itertools import cycle, islice
from pathlib import Path
from random import Random
from selectors import EVENT_READ, DefaultSelector

from drivers import wire_format
from gateway.config.load import load
from gateway.protocols.link import Transmit
from gateway.protocols.sci.messages import MovePoint, PointPosition, Position
from gateway.times import MS, SECOND
from hil_rig.bench.daemon.bench import PATIENCE
from hil_rig.bench.daemon.process import DaemonProcess
from hil_rig.bench.harness import BenchError
from hil_rig.bench.sockets.real_time import POLL
from hil_rig.kinds.far_end import interlocking_for
from hil_rig.measure import cabinets
from hil_rig.measure.children import APART, cores_apart, stopwatch_first
from hil_rig.measure.ends import Ends, await_input, relay
from hil_rig.measure.report import Progress, Report, Row, percentile

SAMPLES = 400
PAUSE = 10 * MS
"""Before each sample, of the daemon or the relay, counted from the last work of that process."""
WAYS = "Datagram to coil", "Contact break to datagram"

_TRIES = 10
_LETTERS = {Position.RIGHT: "N", Position.LEFT: "R"}


def measure(folder: Path, progress: Progress, samples: int = SAMPLES) -> Report:
    config = cabinets.write(folder, "latency", cabinets.points(cabinets.USUAL))
    taken: dict[str, list[tuple[int, int]]] = {way: [] for way in WAYS}
    with ExitStack() as stack:
        set_apart = stack.enter_context(cores_apart())
        bare, relay_pid = stack.enter_context(relay(folder))
        yard = _Yard(config, stack)
        set_apart(relay_pid)
        set_apart(yard.pid)
        manner = stack.enter_context(stopwatch_first())
        for number, point in enumerate(islice(cycle(yard.points), samples)):
            progress(f"sample {number // 100 * 100} of {samples}")
            taken[WAYS[0]].append(yard.throw(point, bare))
            taken[WAYS[1]].append(yard.break_detection(point, bare))
    return Report(
        f"latency: {samples} samples each way in a cabinet of {cabinets.USUAL} points, "
        f"each after {PAUSE // MS} ms of sleep; {APART}; {manner}",
        ["fieldgate", "bare relay"],
        [row for way in WAYS for row in rows(way, *zip(*taken[way], strict=True))],
    )


def rows(way: str, daemon: tuple[int, ...], bare: tuple[int, ...]) -> list[Row]:
    median, p99 = ([percentile(each, at) / MS for each in (daemon, bare)] for at in (50, 99))
    return [
        Row(f"{way}, median", median, "ms"),
        Row(f"{way}, against the relay", [median[0] / median[1]], "times", most=3),
        Row(f"{way}, p99", p99, "ms", most=1),
    ]


def _timed(source: socket.socket, data: bytes, sink: socket.socket) -> int:
    """The one stopwatch, for both. The answer is left unread."""
    descriptor = sink.fileno()
    time.sleep(PAUSE / SECOND)
    start = time.monotonic_ns()
    source.send(data)
    return await_input(descriptor) - start


def _relayed(source: socket.socket, data: bytes, sink: socket.socket) -> int:
    # The daemon has worked just before each pause, so the relay must not be left to get colder.
    source.send(data)
    await_input(sink.fileno())
    sink.recv(len(data))
    taken = _timed(source, data, sink)
    sink.recv(len(data))
    return taken


class _Yard:
    """The daemon between the bench's interlocking and points that follow their coils at once."""

    def __init__(self, config: Path, stack: ExitStack) -> None:
        settings = load(config)
        self.points = list(settings.elements)
        self._ends = ends = stack.enter_context(closing(Ends(settings)))
        self._selector = stack.enter_context(DefaultSelector())
        self._daemon = stack.enter_context(closing(DaemonProcess(config, self._selector)))
        self.pid = self._daemon.child.pid
        self._interlocking = interlocking_for(settings.links[cabinets.LINK], settings, Random(0))
        self._parser = wire_format.Parser()
        self._coils: set[str] = set()
        ends.accept()
        self._selector.register(ends.plant, EVENT_READ, self._follow_coils)
        self._selector.register(ends.link, EVENT_READ, self._hear)
        ends.plant.sendall(cabinets.at_rest(self.points))
        self._until(lambda: self._daemon.ready)
        self._interlocking.start(time.monotonic_ns())
        self._until(lambda: all(map(self._interlocking.established, self.points)))
        self._until(lambda: all(self._position(x) is Position.RIGHT for x in self.points))

    def throw(self, point: str, bare: Ends) -> tuple[int, int]:
        end = Position.LEFT if self._position(point) is Position.RIGHT else Position.RIGHT
        self._interlocking.command(point, MovePoint(end), time.monotonic_ns())
        command = b"".join(self._datagrams())
        daemon = _timed(self._ends.link, command, self._ends.plant)
        relayed = _relayed(bare.link, command, bare.plant)
        self._until(lambda: self._position(point) is end and not self._coils)
        return daemon, relayed

    def break_detection(self, point: str, bare: Ends) -> tuple[int, int]:
        end = self._position(point)
        assert end
        contact = f"{point}.f{_LETTERS[end]}KR"
        broken, made = (wire_format.encode(contact, level) for level in (False, True))
        for _ in range(_TRIES):
            daemon = _timed(self._ends.plant, broken, self._ends.link)
            self._hear()
            was_report = self._position(point) is Position.NO_END
            relayed = _relayed(bare.plant, broken, bare.link)
            self._until(lambda: self._position(point) is Position.NO_END)
            self._ends.plant.send(made)
            self._until(lambda: self._position(point) is end)
            if was_report:  # and not a heartbeat, which would have stopped the clock too soon
                return daemon, relayed
        raise self._failure(f"the first datagram after {contact} broke was never its report")

    def _position(self, point: str) -> Position | None:
        report = self._interlocking.latest(point, PointPosition)
        return report.position if report else None

    def _datagrams(self) -> list[bytes]:
        return [each.data for each in self._interlocking.drain() if isinstance(each, Transmit)]

    def _hear(self) -> None:
        self._interlocking.receive(0, self._ends.link.recv(65536), time.monotonic_ns())

    def _follow_coils(self) -> None:
        contacts = b""
        for line, on in self._parser.feed(self._ends.plant.recv(65536)):
            (self._coils.add if on else self._coils.discard)(line)
            point, coil = line.split(".")
            if coil in cabinets.UNLOCK:
                contacts += wire_format.encode(line, bool(on))
            elif on:
                contacts += cabinets.lying(point, coil[-1])
        self._ends.plant.sendall(contacts)

    def _until(self, condition: Callable[[], bool]) -> None:
        deadline = time.monotonic_ns() + PATIENCE
        while not condition():
            if self._daemon.log_ended or time.monotonic_ns() > deadline:
                raise self._failure("the daemon has stopped following the bench")
            self._interlocking.tick(time.monotonic_ns())
            self._transmit()
            for key, _ in self._selector.select(POLL / SECOND):
                key.data()
            self._transmit()

    def _transmit(self) -> None:
        for datagram in self._datagrams():
            self._ends.link.send(datagram)

    def _failure(self, cause: str) -> BenchError:
        return BenchError("\n  ".join([f"{cause}; its log ends:", *list(self._daemon.log)[-10:]]))
