"""A point's acceptance run."""

from collections.abc import Iterator

from gateway.elements.point.design import PointDesign
from gateway.settings.cabinet import ElementSettings
from hil_rig.kinds.kind import RELAYS, Acceptance
from hil_rig.scenario.tokens import timed, written


class _Run:
    def __init__(self, element: ElementSettings, design: PointDesign, time: int) -> None:
        self._design, self._name = design, written(element.name)
        self._time, self._soon = timed(time), f"within {timed(time)}"
        self._in_time = f"within {timed(design.move_timeout + RELAYS)}"
        self._at_rest = f"expect coils {self._name} none {self._soon} for 300ms"

    def __iter__(self) -> Iterator[str]:
        yield f"expect position {self._name} normal"
        if self._design.drive is None:
            yield from self._throws("crank")
            yield from self._refusal()
            yield from self._trailing()
            return
        yield self._at_rest
        if self._design.stagger:
            yield f"never inrush {self._name} {timed(self._design.stagger)}"
        yield from self._throws("move")
        if self._design.stagger or self._design.directions:
            yield from self._turning_back()
        yield from self._trailing()
        if self._design.directions:
            yield from self._run_through()
        yield from self._dead_relays()
        yield from self._obstructions()

    def _throws(self, verb: str) -> Iterator[str]:
        name = self._name
        for end in "reverse", "normal":
            yield f"{verb} {name} {end}"
            yield f"expect position {name} none {self._soon}"
            yield f"expect position {name} {end} {self._in_time}"
            yield f"expect lies {name} {end} within 0s"
            yield from self._rest()

    def _rest(self) -> Iterator[str]:
        if self._design.drive:
            yield self._at_rest

    def _refusal(self) -> Iterator[str]:
        name = self._name
        yield f"move {name} reverse"
        yield f"expect refusal {name} {self._soon}"
        yield f"expect position {name} normal within 0s for {self._time}"

    def _turning_back(self) -> Iterator[str]:
        """An obstruction keeps it from arriving first, however quick it is."""
        name, design = self._name, self._design
        stone = f"obstruction {name} {written(design.machines[0].name)}"
        yield f"inject {stone}"
        yield f"move {name} reverse"
        for machine in design.machines if design.stagger else ():
            if machine.contactor:
                yield f"expect coil {name} {written(machine.contactor.coil)} on {self._in_time}"
        yield f"expect position {name} none {self._soon} for {timed(design.prove_time)}"
        yield f"move {name} normal"
        yield f"expect position {name} normal {self._in_time}"
        yield self._at_rest
        yield f"repair {stone}"

    def _trailing(self) -> Iterator[str]:
        name = self._name
        # Open blades are usual in a hand point, until a throw should have ended.
        for each in self._design.machines:
            machine, at_once = written(each.name), self._design.drive or each.trailed
            yield f"inject trailing {name} {machine}"
            yield f"expect position {name} {'unintended' if each.trailed else 'none'} {self._soon}"
            yield f"expect alarm {name} {machine} {self._soon if at_once else self._in_time}"
            yield from self._rest()
            yield f"repair trailing {name} {machine}"
            yield f"expect position {name} normal {self._soon}"

    def _run_through(self) -> Iterator[str]:
        """With no WR to disagree, only the gateway's memory shows that this was no throw."""
        name = self._name
        faults = [f"run-through {name} {written(each.name)}" for each in self._design.machines]
        yield from (f"inject {fault}" for fault in faults)
        yield f"expect position {name} unintended {self._soon} for {self._time}"
        yield f"move {name} normal"
        yield f"expect position {name} normal {self._in_time}"
        yield self._at_rest
        yield from (f"repair {fault}" for fault in faults)

    def _dead_relays(self) -> Iterator[str]:
        """The first relay of a throw, and the contactor that starts it."""
        name, design = self._name, self._design
        first = design.lock or design.isolator or (design.directions[1:] or design.unlock)[0]
        for relay in dict.fromkeys((first, *design.directions[1:])):
            yield f"inject dead-relay {name} {written(relay.coil)}"
            yield f"move {name} reverse"
            yield f"expect movement-failed {name} {self._soon}"
            yield self._at_rest
            yield f"expect lies {name} normal within 0s"
            yield f"repair dead-relay {name} {written(relay.coil)}"

    def _obstructions(self) -> Iterator[str]:
        name = self._name
        yield f"never position {name} reverse"
        for machine in (written(each.name) for each in self._design.machines):
            yield f"inject obstruction {name} {machine}"
            yield f"move {name} reverse"
            yield f"expect movement-failed {name} {self._in_time}"
            yield f"expect alarm {name} {machine}"
            yield self._at_rest
            yield f"move {name} normal"
            yield f"expect position {name} normal {self._in_time}"
            yield self._at_rest
            yield f"repair obstruction {name} {machine}"


ACCEPTANCE = Acceptance[PointDesign](
    proof_time=lambda design: design.prove_time + design.changeover,
    run=_Run,
    undisturbed=lambda name, _: [f"never motion {name} moving"],
)
