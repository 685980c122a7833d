"""A point under `hil-rig faults` and `hil-rig storm`."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from gateway.elements.point.design import End, PointDesign, Polarity, Side
from gateway.settings.cabinet import ElementSettings
from gateway.times import SECOND
from hil_rig.bench.core import Bench
from hil_rig.kinds.point.machine import Obstruction, Position, Trailing
from hil_rig.kinds.point.plant import NoMotorPower, Point, StuckOff
from hil_rig.kinds.point.timings import FEW, focus_of, timings_of
from hil_rig.kinds.point.verbs import crank, move, position_of
from hil_rig.kinds.point.wiring import wiring_of
from hil_rig.plant.faults import Fault
from hil_rig.safety.faults.workings import Change, Order, Piece, Working, among, described, slack
from hil_rig.safety.storm.draws import Draw
from hil_rig.safety.storm.work import ELECTRICAL, Turns, Work
from hil_rig.scenario.tokens import written

FAULT_WORDS: dict[type, Callable[[Any], str]] = {
    StuckOff: "output {0.relay} stuck off".format,
    NoMotorPower: "motor supply lost".format,
    Obstruction: "{0.machine} obstructed".format,
    Trailing: lambda fault: f"{fault.machine} {'run through' if fault.through else 'trailed'}",
}


def shape_of(design: PointDesign) -> PointDesign:
    return replace(design, normal_is=Side.LEFT)  # only SCI knows left from right


def pieces_of(element: ElementSettings, design: PointDesign) -> Iterator[Piece]:
    extras = {"one polarity output": isinstance(design.drive, Polarity)}
    words, working = described(element.type_name, extras), partial(_working, element, design)
    yield Piece(element.name, words, element, shape_of(design), working)


def _working(element: ElementSettings, design: PointDesign) -> Working:
    name, settles = element.name, slack(element) + design.move_timeout + 4 * design.prove_time
    throw = move if design.drive else crank
    moves = {end.value: partial(_throw, throw, name, end) for end in End}
    plain = among(
        moves, lambda bench: position_of(bench, name), settles, timings_of(element, design)
    )
    ends = {order: Position[end.name] for (order,), end in zip(plain.states, End, strict=True)}
    # A hand may leave the blades open. The alarm for that shows no fault.
    left = () if design.drive else (Order("half-way", partial(crank, point=name, place="between")),)
    return replace(
        plain,
        changes=[*plain.changes, *(Change(state, x) for state in plain.states for x in left)],
        alarming=left,
        # A second cycle shows whether a contact that has been caught lying is believed again.
        last=plain.cycle,
        turns_back=design.prove_time // 2,
        truth=_truth,
        astray=lambda plant, order: plant.position is not ends.get(order, Position.BETWEEN),
        focus=partial(focus_of, design, wiring_of(design)) if len(design.machines) > FEW else None,
        only_at_rest=(Trailing,),  # no train runs through a point in the middle of its throw
    )


def _throw(verb: Callable[[Bench, str, str], None], point: str, end: End, bench: Bench) -> None:
    verb(bench, point, end.value)


def _truth(plant: Point) -> Hashable:
    """Blades that stand open are told apart by quarters of their stroke, if there are few."""
    machines = plant.machines.values()
    parts = 4 if len(machines) <= FEW else 0
    blades = ((x.position, parts * x.stroke // x.wiring.travel, x.forced) for x in machines)
    return plant.set_for, tuple(blades)


class PointWork(Work[PointDesign, Point]):
    size = 2.5
    electrical = ELECTRICAL | {StuckOff: "stuck-off"}

    def prepare(self) -> None:
        self.times += self.design.changeover, self.design.prove_time, self.design.min_travel
        self.times += [self.design.stagger] * bool(self.design.stagger)
        self.longest = self.design.move_timeout + SECOND
        self.last = f"move {self.name} normal"

    def turns(self) -> Turns:
        """A hand point is thrown by hand, and now and then commanded in vain."""
        if self.design.drive or self.dice.chance(0.2):
            return super().turns()
        return lambda count: [self._crank() for _ in range(count)]

    def _crank(self) -> Draw:
        lies = self.plant.position
        place = self.dice.weighted(
            list(Position), lambda x: 1 if x in (lies, Position.BETWEEN) else 6
        )
        return Draw(f"crank {self.name} {place.value}", "throws by hand")

    def order(self) -> str:
        return f"move {self.name} {self.dice.choice(('normal', 'reverse'))}"

    def words(self, fault: Fault) -> str:
        match fault:
            case NoMotorPower():
                return f"no-motor-power {self.name}"
            case Obstruction(machine):
                return f"obstruction {self.name} {written(machine)}"
            case Trailing(machine, through):
                return f"{'run-through' if through else 'trailing'} {self.name} {written(machine)}"
        return super().words(fault)
