"""How an element is taken apart, and each piece worked: its states, operations and one cycle."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from itertools import permutations
from typing import Any, NamedTuple

from gateway.settings.cabinet import Design, ElementSettings
from gateway.times import SECOND
from hil_rig.bench.core import Bench
from hil_rig.plant.faults import Fault
from hil_rig.safety.faults.timings import Timing


@dataclass(frozen=True, slots=True)
class Order:
    """A command, a train, or a hand on a switch."""

    words: str
    give: Callable[[Bench], None] = field(compare=False)


Gives = Mapping[str, Callable[[Bench], None]]
State = tuple[Order, ...]
"""The orders that lead to it."""


class Change(NamedTuple):
    start: State
    order: Order


class Focus(NamedTuple):
    """The wires at whose edges one fault is put in."""

    near: Set[str]
    """In a plain change with the usual times. Times that are about other wires are left out."""
    own: Set[str]
    """In any other operation."""


@dataclass(frozen=True, slots=True)
class Working:
    states: Sequence[State]
    changes: Sequence[Change]
    cycle: Callable[[Order], Sequence[Order]]
    """After this last order: those that work every relay and contact both ways."""
    report: Callable[[Bench], str]
    """What the interlocking has been told."""
    patience: int
    """At least twice as long as the element can take to come to rest."""
    timings: Sequence[Timing]
    """Its wiring with the usual times, and then with others."""
    last: Callable[[Order], Sequence[Order]] = lambda _: ()
    """What follows the cycle, before the connection is lost."""
    turns_back: int | None = None
    """If it is also commanded back in mid-change: how soon it must be able to turn."""
    truth: Callable[[Any], Hashable] = lambda plant: None
    """How its plant stands, beside the relays."""
    astray: Callable[[Any, Order], bool] = lambda plant, order: False
    """Whether its plant has moved from where an order put it, and stays there by itself."""
    only_at_rest: tuple[type, ...] = ()
    """The faults that cannot come in mid-change."""
    alarming: Sequence[Order] = ()
    """Those that rightly lead to an alarm with no fault."""
    focus: Callable[[Fault], Focus] | None = None
    """Only if it has so many parts that not every fault can be tried at every edge."""
    meets: Callable[[Fault, Sequence[Order]], bool] = lambda fault, orders: True
    """Whether a fault is tried with these orders. At rest, with the usual times, every one is."""
    repeats_after: int | None = None
    """If it can flash: the time from an order by which every edge of a change has come once."""


class Piece(NamedTuple):
    """The least part of an element that can be tried alone."""

    name: str
    words: str
    element: ElementSettings
    shape: Hashable
    """Its design, without what cannot change the outcome of a fault."""
    working: Callable[[], Working]


def among(
    gives: Gives, report: Callable[[Bench], object], settles: int, timings: Iterable[Timing]
) -> Working:
    """An element whose every order leads to a state of its own, from any other."""
    orders = [Order(*each) for each in gives.items()]
    return Working(
        states=[(order,) for order in orders],
        changes=[Change((start,), goal) for start, goal in permutations(orders, 2)],
        cycle=lambda last: [*(order for order in orders if order != last), last],
        report=lambda bench: str(report(bench)),
        patience=2 * settles,
        timings=[*timings],
    )


def described(words: str, extras: Mapping[str, object]) -> str:
    present = " and ".join(extra for extra, there in extras.items() if there)
    return f"{words} with {present}" if present else words


def rebuilt(element: ElementSettings, design: Design) -> ElementSettings:
    """With only the wires that this design has."""
    outputs = {name: element.outputs[name] for name in design.outputs}
    inputs = {name: element.inputs[name] for name in design.inputs}
    return replace(element, design=design, outputs=outputs, inputs=inputs)


def slack(element: ElementSettings) -> int:
    """What any element may take to come to rest, beside its own times."""
    return element.debounce + element.break_delay + SECOND
