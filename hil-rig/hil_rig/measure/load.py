"""Work for the daemon while it is measured."""

from collections.abc import Sequence
from pathlib import Path
from threading import Event, Thread

from gateway.client import look
from gateway.protocols.cab_bus.records import LOCAL_TAGS
from gateway.times import MS
from hil_rig.bench.core import Bench
from hil_rig.bench.daemon.bench import PATIENCE
from hil_rig.bench.harness import BenchError
from hil_rig.interrupts import interrupts_held
from hil_rig.kinds.point.machine import Position
from hil_rig.kinds.point.plant import Point
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.measure.children import give_way
from hil_rig.peers.cab_bus.local_program import LocalProgram

RECORD = bytes(range(0x40, 0x68))
RECORD_EVERY = 8 * MS
"""A little more than a slot carries at 115200 baud, so that every slot is full."""
MOST_AT_ONCE = 25


class Throws:
    """Commands every point at once, and counts those that arrive."""

    def __init__(self, bench: Bench) -> None:
        self.completed = self.lost = 0
        self._bench = bench
        self._under_way: list[tuple[str, str]] = []
        self._deadline = 0

    def command(self) -> None:
        bench = self._bench
        self._deadline = bench.now + PATIENCE
        for name in bench.settings.elements:
            end = "normal" if position_of(bench, name) == "reverse" else "reverse"
            self._under_way.append((name, end))
            if bench.established(name):
                move(bench, name, end)

    def done(self) -> bool:
        """A throw is complete once the point lies there, is reported so, and has its coils off."""
        bench = self._bench
        while self._under_way:
            name, end = self._under_way[-1]
            point = bench.plant[name]
            lies_there = isinstance(point, Point) and point.position is Position[end.upper()]
            if lies_there and position_of(bench, name) == end and not bench.coils(name):
                self.completed += 1
            elif bench.now > self._deadline:
                self.lost += 1
            else:
                return False
            self._under_way.pop()
        return True


class StatusRequests:
    """Asks for the whole status once a second, from a thread, since the answer is waited for."""

    def __init__(self, config: Path) -> None:
        self.answered = 0
        self._config = config
        self._ending = Event()
        self._thread = Thread(target=self._ask, daemon=True)
        with interrupts_held():
            self._thread.start()

    def close(self) -> None:
        self._ending.set()
        self._thread.join()

    def _ask(self) -> None:
        give_way()
        while not self._ending.wait(1):
            self.answered += "elements" in look(self._config)


class Records:
    """Keeps the queues of two stations filled, and counts what arrives at each."""

    def __init__(self, programs: Sequence[LocalProgram], now: int) -> None:
        self.delivered = [0] * len(programs)
        self._programs = programs
        self._offered_until = now

    def keep_up(self, now: int) -> None:
        due = (now - self._offered_until) // RECORD_EVERY
        self._offered_until += due * RECORD_EVERY
        for index, program in enumerate(self._programs):
            try:
                for _ in range(min(due, MOST_AT_ONCE)):
                    program.send(LOCAL_TAGS[0], RECORD)
            except OSError as error:
                raise BenchError(f"a daemon takes no more records: {error.strerror}") from error
            self.delivered[index] += sum(each.get("event") == "record" for each in program.read())
