"""What an element finds wrong, as a value. The cabinet puts it into words."""

from collections.abc import Collection, Iterable
from enum import Enum
from typing import NamedTuple

from gateway.elements.distrust import Suspect
from gateway.elements.logic import Circuit, Contacts, inputs_of, senses


class Trouble(Enum):
    """Each kind of fault, with the form of its sentence. Users' scenarios quote these."""

    UNREADABLE = "cannot read {at_fault}"
    UNDRIVEN = "cannot drive {coils}"
    DISTRUSTED = "not trusted: {suspects}"
    NOT_PICKED = "{parts} did not pick in {time} ({seen})"
    NOT_DROPPED = "{parts} did not drop in {time} ({seen})"
    # Points
    UNABLE = "unable to move: {cause}"
    STOPPED = "throw stopped: {cause}"
    NOT_ENABLED = "{seen}"
    UP_AT_REST = "{parts} up at rest ({seen})"
    DROPPED_IN_THROW = "{parts} dropped during the throw ({seen})"
    LEFT_IN_THROW = "{parts} left {state} during the throw ({seen})"
    NOT_SET = "{parts} did not prove {state} in {time} ({seen})"
    LATE = "{parts} did not reach {state} in {time} ({seen})"
    UNPROVEN = "did not prove {state} in {time}, {cause}"
    HASTY = "{parts} cannot have reached {state} in less than {time} ({seen})"
    BOTH_ENDS = "{parts} detects both ends ({seen})"
    NEITHER_END = "{parts} proves neither normal nor reverse ({seen})"
    UNDETECTED = "{parts} not detected {state}, where WR lies ({seen})"
    DISPLACED = "{parts} not detected {state}, where the point should lie ({seen})"
    APART = "{parts} not detected {state}, where the rest of the point lies ({seen})"
    OPPOSED = "{parts} do not lie at the same end ({seen})"
    TRAILED = "{parts} reports trailing ({seen})"
    STILL_TRAILED = "throw to {state} failed: {cause}"
    NO_DRIVE = "the point is only detected, and has no drive"
    # Signals
    HELD_AT_STOP = "held at stop: {cause}"
    LAMP_FAILED = "{parts} lamp failed ({seen})"
    LAMP_STRAY = "{parts} lamp proved when it should be dark ({seen})"
    NOT_FLASHING = "{parts} did not go dark between flashes ({seen})"
    ON_RESERVE = "{parts} lamp burns on its reserve filament: fit a new lamp ({seen})"
    LIT_BESIDE = "showing {parts} as well, to make up for a lamp that will not go out"
    DARKENED = "switched dark, to make up for a lamp that will not go out"
    STUCK_UP = "{parts} is up when it should be down ({seen})"
    DROPPED = "{parts} dropped ({seen})"
    # Generic I/O and track sections
    OUTPUT = "output {parts}: {cause}"
    INPUT = "input {parts}: {cause}"
    NOT_FOLLOWING = "relay does not follow its coil ({seen})"
    UNPAIRED = "not {state} ({seen})"
    HELD_DISTURBED = "{parts} held disturbed: {cause}"
    DISTURBED = "{parts} disturbed: {cause}"
    DOUBTED = "{parts} {cause}"
    NO_SUPPLY = "{parts} supply not proven ({seen})"
    RESET = "{parts} cannot be reset: {cause}"
    RESET_UNASKED = "{parts} has been up unasked; see that the section is clear, and reset it"


class Fault(NamedTuple):
    kind: Trouble
    parts: tuple[str, ...] = ()
    seen: tuple[tuple[str, bool | None], ...] = ()
    """Inputs and their levels, in the order of telling. Those not `at_fault` are context."""
    at_fault: tuple[str, ...] = ()
    coils: tuple[str, ...] = ()
    """The outputs at fault, whose names may be those of inputs too."""
    state: str = ""
    """The end or the pairing that it is about."""
    time: int = 0
    suspects: tuple[Suspect, ...] = ()
    cause: "Fault | str | None" = None
    """The fault that this one follows from, or the reason that the cabinet gave for a hold."""


def metered(contacts: Contacts, *circuits: Circuit) -> tuple[tuple[str, bool | None], ...]:
    return tuple((name, contacts[name]) for name in inputs_of(*circuits))


def astray(contacts: Contacts, *circuits: Circuit, up: bool) -> tuple[str, ...]:
    """The contacts that do not stand as they would if each circuit were wholly made, or broken."""
    wanted = (sense for circuit in circuits for sense in senses(circuit, up))
    return tuple(name for name, level in wanted if contacts[name] is not level)


def disobeyed(
    kind: Trouble, part: str, contacts: Contacts, circuit: Circuit, *, up: bool, time: int = 0
) -> Fault:
    """Of a part whose one circuit should be made, or broken."""
    wrong = astray(contacts, circuit, up=up)
    return Fault(kind, (part,), metered(contacts, circuit), wrong, time=time)


def distrusted(suspects: Collection[Suspect]) -> Fault:
    seen = dict(sorted(sense for each in suspects for sense in senses(each.circuit, each.level)))
    return Fault(Trouble.DISTRUSTED, (), tuple(seen.items()), tuple(seen), suspects=tuple(suspects))


def io_fault(contacts: Contacts, dead_coils: Iterable[str]) -> Fault | None:
    """Why an element cannot see or cannot act, if it cannot."""
    if None in contacts.values():
        return _unreadable(contacts)
    dead = tuple(sorted(dead_coils))
    return Fault(Trouble.UNDRIVEN, coils=dead) if dead else None


def _unreadable(contacts: Contacts) -> Fault:
    unread = tuple(name for name, made in contacts.items() if made is None)
    return Fault(Trouble.UNREADABLE, (), metered(contacts, *unread), unread)
