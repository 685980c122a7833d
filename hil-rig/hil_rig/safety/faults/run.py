"""One bench, taken through one operation, with the judge looking on."""

import pickle
from collections import deque
from collections.abc import Hashable
from typing import NamedTuple

from gateway.settings.cabinet import CabinetSettings
from gateway.times import spoken
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.plant.apparatus import Wiring
from hil_rig.plant.faults import Fault
from hil_rig.safety.faults.harms import Harms
from hil_rig.safety.faults.workings import Order, State, Working
from hil_rig.safety.judge.cabinet import Judge
from hil_rig.safety.rules import Rule


class Operation(NamedTuple):
    """From a state of rest: orders, each with its time from the first. With none, nothing moves."""

    start: State
    orders: tuple[tuple[int, Order], ...] = ()

    def __str__(self) -> str:
        state = ", ".join(order.words for order in self.start)
        steps = (x.words + f" after {spoken(at)}" * (at > 0) for at, x in self.orders)
        return f"from {state} to {', then '.join(steps)}" if self.orders else f"at rest ({state})"


class Run:
    def __init__(
        self, cabinet: CabinetSettings, wiring: Wiring, working: Working, operation: Operation
    ) -> None:
        (self._element,) = cabinet.elements.values()
        self._name, self._working = self._element.name, working
        self._bench = SimulatedBench(cabinet, wiring={self._name: wiring}, bounce=0)
        self._judge = Judge(self._bench)
        self._plant = self._bench.plant[self._name]
        self._alarms: dict[str, None] = {}
        self.harms = Harms()
        self._commanded = operation.start[0]
        self._bench.__enter__().connect()
        self._bench.observers.append(self._hear_alarms)
        for order in operation.start:
            self.give(order)
        self._due = deque(operation.orders)
        self._began, self._edges_before = self._bench.now, len(self._bench.trace)

    @property
    def now(self) -> int:
        return self._bench.now

    @property
    def report(self) -> str:
        return self._working.report(self._bench)

    @property
    def edges(self) -> list[int]:
        """When a coil or a contact has changed, counted from the first order."""
        return sorted({x.time - self._began for x in list(self._bench.trace)[self._edges_before :]})

    def wires_at(self, instant: int) -> frozenset[str]:
        """Those that changed then."""
        return frozenset(x.name for x in self._bench.trace if x.time == self._began + instant)

    @property
    def moved(self) -> set[str]:
        """The coils that the operation has switched."""
        return {x.name for x in list(self._bench.trace)[self._edges_before :] if x.kind == "coil"}

    @property
    def wrong(self) -> frozenset[tuple[Rule, str]]:
        """What stands wrong now."""
        return frozenset((x.rule, x.text) for x in self._judge.spells if x.end is None)

    def take_alarms(self) -> tuple[str, ...]:
        """All since the last call. Those that still stand come first."""
        heard, self._alarms = self._alarms, {}
        self._hear_alarms()
        alarms, self._alarms = tuple(self._alarms | heard), {}
        return alarms

    def inject(self, fault: Fault) -> None:
        self._bench.inject(self._name, fault)

    def give(self, order: Order) -> None:
        self._give(order)
        self.rest()

    def play_to(self, instant: int) -> None:
        """Carry the operation on, up to and including all that happens at an instant."""
        bench = self._bench
        while self._due and self._due[0][0] <= instant:
            delay, order = self._due.popleft()
            bench.run_for(self._began + delay - bench.now)
            self._give(order)
        bench.run_for(self._began + instant - bench.now)

    def finish(self) -> None:
        if self._due:
            self.play_to(self._due[-1][0])
        self.rest()

    def wait(self) -> None:
        """Put the operation off until all has come to rest."""
        self.rest()
        self._began = self.now

    def rest(self) -> None:
        self._bench.run_for(self._working.patience)
        quiet_from = self.now - self._working.patience // 2
        astray = self._working.astray(self._plant, self._commanded)
        self.harms.at_rest(self._judge.spells, quiet_from, astray=astray)

    def lose_connection(self) -> None:
        link = self._element.link
        self._bench.network.hang_up(link)
        self._bench.network.cut(link)
        self.rest()
        self._bench.network.restore(link)
        self._bench.connect()
        self.rest()

    def course(self) -> Hashable:
        """Equal to that of a sound run for as long as a fault has changed nothing in the plant."""
        trace = self._bench.trace
        return len(trace), trace[-1] if trace else None, self._plant.wake, self._truth()

    def state_of_rest(self) -> Hashable | None:
        """All that the future depends on, beside the fault. None while a timer runs."""
        bench = self._bench
        controller = bench.cabinet.controllers[self._name]
        if controller.wake is not None or self._plant.wake is not None:
            return None
        terminals = frozenset(bench.coils(self._name)), frozenset(bench.contacts(self._name))
        known = pickle.dumps(controller.element)  # equal only if every attribute is
        return known, terminals, self._truth(), self.report, self.wrong, self._commanded

    def _truth(self) -> Hashable:
        relays = tuple((relay.up, relay.wake) for relay in self._plant.relays.values())
        return relays, self._working.truth(self._plant)

    def _give(self, order: Order) -> None:
        self._commanded = order
        order.give(self._bench)

    def _hear_alarms(self) -> None:
        for alarm in self._bench.cabinet.alarms.values():
            if alarm.subject == self._name:
                self._alarms[alarm.text] = None
