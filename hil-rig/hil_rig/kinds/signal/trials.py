"""A signal under `hil-rig faults` and `hil-rig storm`."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import permutations
from typing import Any

from gateway.elements.signal.design import Luminosity, SignalDesign
from gateway.protocols.sci.messages import Level, LuminosityStatus, SetLuminosity
from gateway.settings.cabinet import ElementSettings
from gateway.times import spoken
from hil_rig.bench.core import Bench
from hil_rig.kinds.signal.plant import DeadLamp, Signal, SignalWiring
from hil_rig.kinds.signal.verbs import aspect_of, show
from hil_rig.kinds.signal.wiring import wiring_of
from hil_rig.safety.faults.timings import Timing, Variations, whole
from hil_rig.safety.faults.workings import Change, Order, Piece, State, Working, described, slack
from hil_rig.safety.storm.work import ELECTRICAL, Work
from hil_rig.scenario.tokens import written

FAULT_WORDS: dict[type, Callable[[Any], str]] = {DeadLamp: "lamp {0.lamp} out".format}


def pieces_of(element: ElementSettings, design: SignalDesign) -> Iterator[Piece]:
    extras = {"a dark relay": design.dark_coil, "a luminosity relay": design.dimmer}
    words, working = described(element.type_name, extras), partial(_working, element, design)
    yield Piece(element.name, words, element, design, working)


def _working(element: ElementSettings, design: SignalDesign) -> Working:
    name, settles = element.name, slack(element) + 4 * len(design.lamps) * design.prove_time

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
        default = dim(design.luminosity)
        other = dim(next(level for level in Luminosity if level is not design.luminosity))
        states += [(other, *state) for state in states]
        for each in stop, clearest:
            changes += Change((each,), other), Change((other, each), default)
        cycle += other, default
    timings = [*_timings(element, design)]
    working = Working(states, changes, lambda _: cycle, report, 2 * settles, timings)
    return replace(working, last=lambda _: [clearest], truth=lambda plant: plant.lit)


def _timings(element: ElementSettings, design: SignalDesign) -> Iterator[Timing]:
    """With no relay slow, the proving relays lag."""
    own = wiring_of(design)
    relays = Variations(element, own, design.prove_time)
    every, most, usual = relays.turns[0], relays.most, relays.usual()
    yield Timing(usual.words, _with_proving(usual.wiring, min(own.proving_pick, most)))
    for slow in relays.turns:
        # A stop lamp may wait for three relays in a row: a lamp's, its proving relay, and its own.
        time = whole(3 * most // 4) if slow == every else most
        words, wiring, alone = relays.slowed(slow, time)
        wiring = _with_proving(wiring, time if slow in ([], every) else relays.quick)
        yield Timing(words or f"the proving relays taking {spoken(most)}", wiring, alone)


def _with_proving(wiring: SignalWiring, pick: int) -> SignalWiring:
    return replace(wiring, proving_pick=pick, proving_drop=2 * pick // 3)


class SignalWork(Work[SignalDesign, Signal]):
    electrical = ELECTRICAL | {DeadLamp: "dead-lamp"}

    def prepare(self) -> None:
        self.times.append(self.design.prove_time)

    def order(self) -> str:
        dice, design = self.dice, self.design
        if dice.chance(0.2 if design.dimmer else 0.02):
            return f"dim {self.name} {dice.choice(('day', 'night'))}"
        dark = " dark" * dice.chance(0.2 if design.dark_coil else 0.02)
        return f"show {self.name} {written(dice.choice(design.aspects).name)}{dark}"
