"""A point under `hil-rig faults` and `hil-rig storm`."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import astuple, replace
from functools import partial
from typing import Any

from gateway.elements.point.design import End, PointDesign, Polarity, Side
from gateway.settings.cabinet import ElementSettings
from gateway.times import SECOND, spoken
from hil_rig.bench.core import Bench
from hil_rig.kinds.point.machine import MachineWiring, Obstruction, Position, Trailing
from hil_rig.kinds.point.plant import ControlWiring, NoMotorPower, Point, PointWiring, StuckOff
from hil_rig.kinds.point.verbs import crank, move, position_of
from hil_rig.kinds.point.wiring import last_start, wiring_of
from hil_rig.plant.faults import Fault
from hil_rig.safety.faults.timings import Timing, Variations, whole
from hil_rig.safety.faults.workings import Focus, Piece, Working, among, described, slack
from hil_rig.safety.storm.draws import Draw
from hil_rig.safety.storm.work import ELECTRICAL, Turns, Work
from hil_rig.scenario.tokens import written

FEW = 2
"""With more machines than this, not every fault is tried at every edge."""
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
    plain = among(moves, lambda bench: position_of(bench, name), settles, _timings(element, design))
    ends = {order: Position[end.name] for (order,), end in zip(plain.states, End, strict=True)}
    return replace(
        plain,
        # A second cycle shows whether a contact that has been caught lying is believed again.
        last=plain.cycle,
        turns_back=design.prove_time // 2,
        truth=_truth,
        astray=lambda plant, order: plant.position is not ends[order],
        focus=partial(_focus, design, wiring_of(design)) if len(design.machines) > FEW else None,
        only_at_rest=(Trailing,),  # no train runs through a point in the middle of its throw
    )


def _throw(verb: Callable[[Bench, str, str], None], point: str, end: End, bench: Bench) -> None:
    verb(bench, point, end.value)


def _focus(design: PointDesign, plant: PointWiring, fault: Fault) -> Focus:
    """Near a machine's fault is that machine, and near any other are the first and the last."""
    wires = {each.name: _wires_of(each) for each in plant.machines}
    shared = {*design.outputs, *design.inputs}.difference(*wires.values())
    part = next(iter(astuple(fault)), None)
    if isinstance(fault, Obstruction | Trailing):
        return Focus(shared | wires[fault.machine], wires[fault.machine])
    first, *_, last = wires.values()
    near = [each for each in wires.values() if part in each] or [first, last]
    return Focus(shared.union(*near), {part} if part else shared)


def _wires_of(machine: MachineWiring) -> set[str]:
    relay = machine.contactor
    contacts = *machine.contacts, *machine.trailed, *(relay.contacts if relay else ())
    return {each.name for each in contacts} | ({relay.coil} if relay else set())


def _truth(plant: Point) -> Hashable:
    """Blades that stand open are told apart by quarters of their stroke."""
    machines = plant.machines.values()
    blades = ((x.position, 4 * x.stroke // x.wiring.travel, x.forced) for x in machines)
    return plant.set_for, tuple(blades)


def _timings(element: ElementSettings, design: PointDesign) -> Iterator[Timing]:
    """With no relay slow, WR lags. Each machine is the slowest in some turn."""
    own = wiring_of(design)
    relays = Variations(element, own, design.prove_time)
    turns, most = relays.turns, relays.most
    contactors = {each.contactor.coil for each in own.machines if each.contactor}
    yield relays.usual()
    for turn, slow in enumerate(turns + [[]] * (len(own.machines) - len(turns))):
        words, wiring, alone = relays.slowed(slow, most)
        if isinstance(own.control, ControlWiring):
            time = relays.quick if slow else min(most, 9 * design.changeover // 10)
            wr = replace(own.control, release=time // 2, transit=time // 2)
            words, wiring = words or f"WR taking {spoken(time)}", replace(wiring, control=wr)
        wiring = _with_travels(wiring, design, turn, most + element.debounce * bool(design.stagger))
        travels = (f"{each.name} {spoken(each.travel)}" for each in wiring.machines)
        yield Timing(
            ", ".join(filter(None, (words, *travels))),
            wiring,
            alone if alone in contactors else None,
        )


def _with_travels(wiring: PointWiring, design: PointDesign, turn: int, relay: int) -> PointWiring:
    """By turns near the longest and the shortest that is allowed, with one machine the slowest."""
    starting = 2 * relay + design.changeover + last_start(design, relay)
    longest = max(
        9 * (design.move_timeout - starting) // 10, design.min_travel * bool(design.stagger)
    )
    shortest = min(max(design.min_travel, longest // 10), longest)
    spread = (longest - shortest) // 5 * (len(wiring.machines) > 1)
    # The first turn has slow relays, under which a quick machine gets furthest.
    quick = longest - spread if turn % 2 else shortest
    machines = (
        replace(each, travel=whole(quick + spread * (index == turn % len(wiring.machines))))
        for index, each in enumerate(wiring.machines)
    )
    return replace(wiring, machines=tuple(machines))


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
