"""What a point is made of: its type file, with the choices of one site applied."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

from gateway.elements.logic import Circuit, Contacts, Relay, inputs_of, made, only, senses
from gateway.frozen import frozen
from gateway.times import MS, SECOND

Group = tuple[tuple[str, bool], ...]
"""Contacts that should move together, each with the level at which it proves."""


class End(Enum):
    NORMAL = "normal"
    REVERSE = "reverse"

    @property
    def opposite(self) -> "End":
        return End.REVERSE if self is End.NORMAL else End.NORMAL


class Side(Enum):
    LEFT = "left"
    RIGHT = "right"


class CutOff(Enum):
    COMMON = "common"
    INDIVIDUAL = "individual"


class Part(Enum):
    """What a machine moves. Only the page's drawing depends on it."""

    TONGUE = "tongue"
    FROG = "frog"


@frozen
class Detection:
    """The circuits that prove each end, of a machine or of WR."""

    normal: Circuit
    reverse: Circuit

    def of(self, end: End) -> Circuit:
        return self.normal if end is End.NORMAL else self.reverse


@frozen
class Machine:
    name: str
    detection: Detection
    contactor: Relay | None = None
    crucial: bool = True
    trailed: Circuit | None = None
    """Made while the machine reports that a vehicle has forced it."""
    part: Part = Part.TONGUE


@frozen
class TwoCoils:
    """WR has an output for each direction."""

    normal: str
    reverse: str


@frozen
class Polarity:
    """WR has one output: on for reverse, off for normal."""

    coil: str


@frozen
class Contactors:
    """In place of WR, a contactor for each direction. Neither stays put."""

    normal: Relay
    reverse: Relay

    def of(self, end: End) -> Relay:
        return self.normal if end is End.NORMAL else self.reverse


Drive = TwoCoils | Polarity | Contactors


def coils_of(drive: Drive | None) -> tuple[str, ...]:
    match drive:
        case TwoCoils(normal, reverse):
            return normal, reverse
        case Polarity(coil):
            return (coil,)
        case Contactors(normal, reverse):
            return normal.coil, reverse.coil
    return ()


@frozen
class Start:
    """Machines whose motors start together, each with the own part of its detection."""

    machines: tuple[tuple[Machine, Detection], ...]
    contactor: Relay | None
    """That of a staggered machine."""
    gates: tuple[Relay, ...]
    """Without one of these up they have no feed. Empty if a direction contactor is the only cut."""
    switched: bool
    """They start when a contactor picks, and not when WR goes over."""

    def is_fed(self, contacts: Contacts) -> bool:
        return not self.gates or any(made(relay.up, contacts) for relay in self.gates)


@dataclass(frozen=True)
class PointDesign:
    drive: Drive | None
    """None for a point that is only detected."""
    control: Detection | None
    """WR's contacts, if there is a WR."""
    lock: Relay | None
    machines: tuple[Machine, ...]
    normal_is: Side
    able: Circuit | None = None
    """What must be made for the point to move, such as a monitor of the motor supply."""
    isolator: Relay | None = None
    """A second cut, in series with WLR's, in the feed of WR's coils and of every motor."""
    report_ability: bool = False
    cut_off: CutOff = CutOff.COMMON
    prove_time: int = 500 * MS
    move_timeout: int = 12 * SECOND
    min_travel: int = 0
    """No machine gets from one end to the other sooner after the start of a throw."""
    changeover: int = 50 * MS
    """The time left for a direction relay to settle before the next output is raised."""
    stagger: int = 0
    """From the proof of one machine's contactor until the next is picked. 0 picks all at once."""

    @cached_property
    def unlock(self) -> tuple[Relay, ...]:
        """The relays that are all up while the point moves, and all down at rest."""
        contactors = (each.contactor for each in self.machines)
        return tuple(filter(None, (self.lock, self.isolator, *contactors)))

    @cached_property
    def directions(self) -> tuple[Relay, ...]:
        drive = self.drive
        return (drive.normal, drive.reverse) if isinstance(drive, Contactors) else ()

    @cached_property
    def relays(self) -> tuple[Relay, ...]:
        """Every one that is down at rest."""
        return (*self.directions, *self.unlock)

    @cached_property
    def staggered(self) -> tuple[Relay, ...]:
        """The contactors that are picked one after another."""
        return tuple(x.contactor for x in self.machines if x.contactor and self.stagger)

    @cached_property
    def singles(self) -> tuple[Relay, ...]:
        """The contactors that are picked and proven each by itself, while others stay down."""
        return (*self.directions, *self.staggered)

    @cached_property
    def starts(self) -> tuple[Start, ...]:
        """The machines that start with the direction, and then each staggered one."""
        first = tuple(x for x in self.own_machines if x[0].contactor not in self.staggered)
        contactors = [machine.contactor for machine, _ in first]
        cut = self.lock or self.isolator
        gates = (cut,) if cut else tuple(filter(None, contactors if all(contactors) else ()))
        starts = [Start(first, None, gates, bool(self.directions))] if first else []
        for machine, own in self.own_machines:
            if (contactor := machine.contactor) and self.stagger:
                starts.append(Start(((machine, own),), contactor, (contactor,), True))
        return tuple(starts)

    @cached_property
    def trailing(self) -> tuple[Circuit, ...]:
        return tuple(each.trailed for each in self.machines if each.trailed)

    @cached_property
    def detections(self) -> tuple[Detection, ...]:
        """WR's, if there is one, and then each machine's."""
        return tuple(filter(None, (self.control, *(each.detection for each in self.machines))))

    @cached_property
    def own(self) -> dict[Circuit, Circuit]:
        """For each circuit, the part of it whose contacts move with its machine or relay alone.

        That leaves out a contact which several share, such as a lock's, and one that is borrowed,
        as in "NKR and not RKR". Either would hide that the rest of the circuit is stuck.
        """
        uses = Counter(each for circuit in self.circuits for each in set(senses(circuit)))
        own = {}
        for circuit in self.circuits:
            mine = {x: closes for x, closes in senses(circuit) if uses[x, closes] == 1}
            mine = {x: closes for x, closes in mine.items() if closes or not uses[x, True]}
            own[circuit] = (any(mine.values()) and only(circuit, mine)) or circuit
        return own

    @cached_property
    def own_ends(self) -> tuple[Detection, ...]:
        """Those parts of `detections`."""
        return tuple(Detection(self.own[x.normal], self.own[x.reverse]) for x in self.detections)

    @cached_property
    def own_machines(self) -> tuple[tuple[Machine, Detection], ...]:
        return tuple(zip(self.machines, self.own_ends[bool(self.control) :], strict=True))

    @cached_property
    def ends_together(self) -> tuple[Group, ...]:
        return self._together(each.of(end) for each in self.detections for end in End)

    @cached_property
    def relays_together(self) -> tuple[Group, ...]:
        return self._together(relay.up for relay in self.relays)

    def is_doubled(self, circuit: Circuit) -> bool:
        """Whether an own circuit breaks when its part moves, even if any one contact is stuck."""
        group = tuple(dict(senses(circuit)).items())
        moved = {name: not level for name, level in group}
        stuck = (moved | {name: level} for name, level in group)
        return group in self.ends_together and not any(made(circuit, each) for each in stuck)

    def _together(self, circuits: Iterable[Circuit]) -> tuple[Group, ...]:
        owners = Counter(name for each in self.own.values() for name in inputs_of(each))
        groups = (tuple(dict(senses(self.own[each])).items()) for each in circuits)
        return tuple(x for x in groups if len(x) > 1 and all(owners[name] == 1 for name, _ in x))

    @property
    def right(self) -> End:
        """The end that the interlocking and the cab call right."""
        return End.NORMAL if self.normal_is is Side.RIGHT else End.REVERSE

    @property
    def outputs(self) -> tuple[str, ...]:
        return (*coils_of(self.drive), *(relay.coil for relay in self.unlock))

    @property
    def inputs(self) -> tuple[str, ...]:
        return inputs_of(*self.circuits, *self.trailing)

    @cached_property
    def circuits(self) -> tuple[Circuit, ...]:
        """Every one that proves something."""
        return (
            *(self.control.of(end) for end in End if self.control),
            *(relay.up for relay in self.relays),
            *(machine.detection.of(end) for machine in self.machines for end in End),
            *(() if self.able is None else (self.able,)),
        )
