"""How each kind of element is worked: its states of rest, its operations, and one cycle."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import permutations
from typing import NamedTuple, assert_never

from gateway.elements.generic_io.design import GenericIoDesign, OutputDesign
from gateway.elements.pairing import InputDesign
from gateway.elements.point.design import End, PointDesign
from gateway.elements.signal.design import Luminosity, SignalDesign
from gateway.elements.track.design import TrainDetectionDesign
from gateway.protocols.sci.messages import Level, LuminosityStatus, SetLuminosity
from gateway.settings.cabinet import ElementSettings
from gateway.times import SECOND
from hil_rig.bench.core import Bench
from hil_rig.kinds.generic_io.verbs import input_state, output_state, set_input, set_outputs
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.kinds.signal.verbs import aspect_of, show
from hil_rig.kinds.track.verbs import occupancy_of, occupy, vacate


@dataclass(frozen=True, slots=True)
class Order:
    """A command, a train, or a hand on a switch."""

    words: str
    give: Callable[[Bench], None] = field(compare=False)


State = tuple[Order, ...]
"""The orders that lead to it."""


class Change(NamedTuple):
    start: State
    order: Order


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
    last: Callable[[Order], Sequence[Order]] = lambda _: ()
    """What follows the cycle, before the connection is lost."""
    turns_back: int | None = None
    """For a point, which is also commanded back: how soon it must be able to turn."""


def working_of(element: ElementSettings) -> Working:
    name, slack = element.name, element.debounce + element.break_delay + SECOND
    match design := element.design:
        case PointDesign():
            return _point(name, design, slack + design.move_timeout + 4 * design.prove_time)
        case SignalDesign():
            return _signal(name, design, slack + 4 * len(design.lamps) * design.prove_time)
        case TrainDetectionDesign():
            return _section(design.sections[0].name, slack + design.switching_period)
        case GenericIoDesign(output_channels=(output,)):
            return _output(name, output, slack + design.prove_time)
        case GenericIoDesign():
            return _input(name, design.input_channels[0], slack + design.switching_period)
        case _:
            assert_never(design)


def _among(
    gives: Mapping[str, Callable[[Bench], None]], report: Callable[[Bench], object], settles: int
) -> Working:
    """An element whose every order leads to a state of its own, from any other."""
    orders = [Order(*each) for each in gives.items()]
    return Working(
        states=[(order,) for order in orders],
        changes=[Change((start,), goal) for start, goal in permutations(orders, 2)],
        cycle=lambda last: [*(order for order in orders if order != last), last],
        report=lambda bench: str(report(bench)),
        patience=2 * settles,
    )


def _point(name: str, design: PointDesign, settles: int) -> Working:
    moves = {end.value: partial(move, point=name, end=end.value) for end in End}
    plain = _among(moves, lambda bench: position_of(bench, name), settles)
    # A second cycle shows whether a contact that has been caught lying is believed again.
    return replace(plain, last=plain.cycle, turns_back=design.prove_time // 2)


def _section(name: str, settles: int) -> Working:
    trains = {
        "vacant": partial(vacate, section=name),
        "occupied": partial(occupy, section=name),
    }
    return _among(trains, lambda bench: occupancy_of(bench, name), settles)


def _input(name: str, channel: InputDesign, settles: int) -> Working:
    switch = partial(set_input, element=name, channel=channel.name)
    return _among(
        {"off": partial(switch, on=False), "on": partial(switch, on=True)},
        lambda bench: input_state(bench, name, channel.name),
        settles + channel.on_delay + channel.off_delay,
    )


def _output(name: str, channel: OutputDesign, settles: int) -> Working:
    flash = channel.flash
    return _among(
        {
            word: partial(set_outputs, element=name, states={channel.name: word})
            for word in ("off", "on", *["flashing"] * bool(flash))
        },
        lambda bench: output_state(bench, name, channel.name),
        settles + (flash.on + flash.off if flash else 0),
    )


def _signal(name: str, design: SignalDesign, settles: int) -> Working:
    def order(aspect: str, *, dark: bool = False) -> Order:
        words = f"dark at {aspect}" if dark else aspect
        return Order(words, partial(show, signal=name, aspect=aspect, dark=dark))

    def dim(level: Luminosity) -> Order:
        message = SetLuminosity(Level[level.name])
        return Order(level.value, partial(Bench.command, element=name, message=message))

    def report(bench: Bench) -> str:
        status = bench.latest(name, LuminosityStatus) if design.dimmer else None
        return f"{aspect_of(bench, name)}" + (f" by {status.level.name.lower()}" if status else "")

    lit = stop, *_, clearest = [order(aspect.name) for aspect in design.aspects]
    states: list[State] = [(order,) for order in lit]
    changes = [Change((start,), goal) for start, goal in permutations(lit, 2)]
    cycle = [*lit, stop]
    if design.dark_coil:
        dark = order(design.stop.name, dark=True)
        states.append((dark,))
        changes += (x for each in lit for x in (Change((each,), dark), Change((dark,), each)))
        cycle += dark, stop
    if design.dimmer:
        usual = dim(design.luminosity)
        other = dim(next(level for level in Luminosity if level is not design.luminosity))
        states += [(other, *state) for state in states]
        for each in stop, clearest:
            changes += Change((each,), other), Change((other, each), usual)
        cycle += other, usual
    return Working(states, changes, lambda _: cycle, report, 2 * settles, lambda _: [clearest])
