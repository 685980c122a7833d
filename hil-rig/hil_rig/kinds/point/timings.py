"""The times with which `hil-rig faults` tries a point, and where it puts each fault in."""

from collections.abc import Iterator
from dataclasses import astuple, replace

from gateway.elements.point.design import PointDesign
from gateway.settings.cabinet import ElementSettings
from gateway.times import spoken
from hil_rig.kinds.point.machine import MachineWiring, Obstruction, Trailing
from hil_rig.kinds.point.plant import ControlWiring, PointWiring
from hil_rig.kinds.point.wiring import last_start, wiring_of
from hil_rig.plant.faults import Fault
from hil_rig.safety.faults.timings import Timing, Variations, whole
from hil_rig.safety.faults.workings import Focus

FEW = 2
"""With more machines than this, not every fault is tried at every edge."""


def timings_of(element: ElementSettings, design: PointDesign) -> Iterator[Timing]:
    """With no relay slow, WR lags. Each machine is the last to arrive in some turn."""
    own = wiring_of(design)
    relays = Variations(element, own, design.prove_time)
    most = relays.most
    proving = most + element.debounce * bool(design.stagger)
    yield relays.usual()
    for turn, (slow, machine) in enumerate(_turns(own, relays.turns)):
        words, wiring, *_ = relays.slowed(slow, most)
        if isinstance(own.control, ControlWiring):
            time = relays.quick if slow else min(most, 9 * design.changeover // 10)
            wr = replace(own.control, release=time // 2, transit=time // 2)
            words, wiring = words or f"WR taking {spoken(time)}", replace(wiring, control=wr)
        slowest = machine or own.machines[turn % len(own.machines)]
        wiring = _with_travels(wiring, design, turn, slowest.name, proving)
        travels = (f"{each.name} {spoken(each.travel)}" for each in wiring.machines)
        words = ", ".join(filter(None, (words, *travels)))
        yield Timing(words, wiring, about=frozenset(_wires_of(machine) if machine else ()))


def _turns(
    plant: PointWiring, turns: list[list[str]]
) -> list[tuple[list[str], MachineWiring | None]]:
    """The slow relays of each. Of many machines each has a turn of its own, with its contactor."""
    if len(plant.machines) <= FEW:
        return [(slow, None) for slow in turns]
    own = [([x.contactor.coil] if x.contactor else [], x) for x in plant.machines]
    taken = [slow for slow, _ in own if slow]
    return [*((slow, None) for slow in turns if slow not in taken), *own]


def _with_travels(
    wiring: PointWiring, design: PointDesign, turn: int, slowest: str, proving: int
) -> PointWiring:
    """By turns near the longest and the shortest that is allowed."""
    lead = last_start(design, proving)
    longest = 9 * (design.move_timeout - 2 * proving - design.changeover - lead) // 10
    longest = max(longest, design.min_travel * bool(design.stagger))
    shortest = min(max(design.min_travel, longest // 10), longest)
    leeway = (longest - shortest) * (len(wiring.machines) > 1)
    spread = min(max(leeway // 5, lead), leeway)
    # The first turn has slow relays, under which a quick machine gets furthest.
    quick = longest - spread if turn % 2 else shortest
    machines = (
        replace(each, travel=whole(quick + spread * (each.name == slowest)))
        for each in wiring.machines
    )
    return replace(wiring, machines=tuple(machines))


def focus_of(design: PointDesign, plant: PointWiring, fault: Fault) -> Focus:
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
