"""A signal under `hil-rig faults` and `hil-rig storm`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import astuple, replace
from functools import partial
from itertools import combinations, pairwise, permutations
from typing import Any

from gateway.elements.logic import inputs_of
from gateway.elements.signal.design import Luminosity, SignalDesign
from gateway.protocols.sci.messages import Level, LuminosityStatus, SetLuminosity
from gateway.settings.cabinet import ElementSettings
from gateway.times import MS, spoken
from hil_rig.bench.core import Bench
from hil_rig.kinds.signal.displays import Display, every_lamp_in_turn, indicated
from hil_rig.kinds.signal.plant import BurntMain, DeadLamp, Signal, SignalWiring
from hil_rig.kinds.signal.steps import in_steps
from hil_rig.kinds.signal.verbs import aspect_of, command
from hil_rig.kinds.signal.wiring import wiring_of
from hil_rig.plant.faults import Fault, OpenContact, ShortedContact
from hil_rig.safety.faults.timings import Timing, Variations, whole
from hil_rig.safety.faults.workings import Change, Order, Piece, State, Working, described, slack
from hil_rig.safety.storm.work import ELECTRICAL, Work
from hil_rig.scenario.tokens import written

FAULT_WORDS: dict[type, Callable[[Any], str]] = {
    DeadLamp: "lamp {0.lamp} out".format,
    BurntMain: "main filament of {0.lamp} out".format,
}


def pieces_of(element: ElementSettings, design: SignalDesign) -> Iterator[Piece]:
    extras = {"a dark relay": design.dark_coil, "a luminosity relay": design.dimmer}
    words, working = described(element.type_name, extras), partial(_working, element, design)
    yield Piece(element.name, words, element, design, working)


def _working(element: ElementSettings, design: SignalDesign) -> Working:
    # Waiting costs nothing, unless a lamp flashes all the while.
    name, flashes = element.name, any(aspect.flashing for aspect in design.aspects)
    steps = 2 * len(design.lamps) if flashes else 4 * len(design.lamps)
    settles = slack(element) + steps * design.prove_time + design.flash_dark * flashes
    lights: dict[Order, frozenset[str]] = {}

    def order(display: Display, *, dark: bool = False) -> Order:
        words = f"dark at {display}" if dark else str(display)
        given = Order(words, partial(command, signal=name, display=display, dark=dark))
        lights[given] = display.lamps
        return given

    def dim(level: Luminosity) -> Order:
        message = SetLuminosity(Level[level.name])
        return Order(level.value, partial(Bench.command, element=name, message=message))

    def report(bench: Bench) -> str:
        status = bench.latest(name, LuminosityStatus) if design.dimmer else None
        return f"{aspect_of(bench, name)}" + (f" by {status.level.name.lower()}" if status else "")

    lit = stop, *_, clearest = [order(Display(aspect)) for aspect in design.aspects]
    states: list[State] = [(order,) for order in lit]
    changes = [Change((start,), goal) for start, goal in permutations(lit, 2)]
    cycle = [*lit, stop]
    if design.dark_coil:
        dark = order(Display(design.stop), dark=True)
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
    for start, goal in _indicator_changes(design):
        changes.append(Change((order(start),), order(goal)))
    shown = [order(each) for each in every_lamp_in_turn(design) if each.indications]
    states += ((each,) for each in shown)
    cycle += [*shown, stop] if shown else ()
    for each in map(order, _samples(design) if design.dark_coil else ()):
        changes += Change((each,), dark), Change((dark,), each)
    working = Working(
        states, changes, lambda _: cycle, report, 2 * settles, [*_timings(element, design)]
    )
    return replace(
        working,
        last=lambda _: [clearest],
        truth=lambda plant: plant.lit,
        meets=partial(_meets, design, lights),
        repeats_after=design.flash_lit + design.flash_dark + design.prove_time if flashes else None,
    )


def _samples(design: SignalDesign) -> list[Display]:
    """One indication stands for its indicator where the fault is not its own."""
    return [indicated(each, each.indications[-1]) for each in design.indicators]


def _indicator_changes(design: SignalDesign) -> Iterator[tuple[Display, Display]]:
    """In number they grow with the indications, and not with their combinations."""
    stop, both_ways = Display(design.stop), []
    for indicator, sample in zip(design.indicators, _samples(design), strict=True):
        displays = [indicated(indicator, each) for each in indicator.indications]
        both_ways += [(stop, each) for each in displays]
        both_ways += [(sample, Display(sample.aspect)), (sample, Display(design.aspects[-1]))]
        both_ways += [(sample, replace(sample, aspect=x)) for x in indicator.aspects[:-1][:1]]
        yield from pairwise([sample, *displays] if len(displays) > 1 else ())
    for one, other in combinations(_samples(design), 2):
        together = [Display(x.aspect, one.indications + other.indications) for x in (one, other)]
        both_ways += [(one, other), *[(stop, x) for x in together if x.may_be_commanded][:1]]
    for one, other in dict.fromkeys(both_ways):
        yield from ((one, other), (other, one))


def _meets(
    design: SignalDesign,
    lights: Mapping[Order, frozenset[str]],
    fault: Fault,
    orders: Sequence[Order],
) -> bool:
    """An indication's fault needs an order that lights it, and a filament's none."""
    (part,) = astuple(fault)
    worked = {name for order in orders for name in lights.get(order, ())}
    of_contact = isinstance(fault, OpenContact | ShortedContact)
    mains = inputs_of(*(lamp.main for lamp in design.every_lamp if lamp.main))
    if isinstance(fault, BurntMain) or (of_contact and part in mains):
        return False
    for lamp in design.every_lamp[len(design.lamps) :]:
        if part in (inputs_of(lamp.worked) if of_contact else (lamp.name,)):
            return lamp.name in worked
    return worked <= {name for sample in _samples(design) for name in sample.lamps}


def _timings(element: ElementSettings, design: SignalDesign) -> Iterator[Timing]:
    """With no relay slow, the proving relays lag."""
    own = wiring_of(design)
    relays = Variations(element, own, design.prove_time)
    every, most, usual = relays.turns[0], relays.most, relays.usual()
    yield Timing(usual.words, _with_proving(usual.wiring, min(own.proving_pick, most)))
    samples = {name for sample in _samples(design) for name in sample.lamps}
    alike = [[lamp.name] for lamp in own.indications if lamp.name not in samples]
    for slow in (each for each in relays.turns if each not in alike):
        # A stop lamp may wait for three relays in a row: a lamp's, its proving relay, and its own.
        time = whole(3 * most // 4) if slow == every else most
        words, wiring, alone, _ = relays.slowed(slow, time)
        wiring = _with_proving(wiring, time if slow in ([], every) else relays.quick)
        if slow in ([], every):
            wiring = replace(wiring, head_release=design.proof_release - MS)
        yield Timing(words or f"the proving relays taking {spoken(most)}", wiring, alone)


def _with_proving(wiring: SignalWiring, pick: int) -> SignalWiring:
    return replace(wiring, proving_pick=pick, proving_drop=2 * pick // 3)


class SignalWork(Work[SignalDesign, Signal]):
    electrical = ELECTRICAL | {DeadLamp: "dead-lamp"}

    def prepare(self) -> None:
        design = self.design
        self.times.append(design.prove_time)
        if design.head_proof:
            self.times.append(design.proof_release)
        if any(aspect.flashing for aspect in design.aspects):
            self.times += design.flash_lit, design.flash_lit + design.flash_dark
        self._display = Display(design.stop)

    def order(self) -> str:
        dice, design = self.dice, self.design
        if dice.chance(0.2 if design.dimmer else 0.02):
            return f"dim {self.name} {dice.choice(('day', 'night'))}"
        dark = " dark" * dice.chance(0.2 if design.dark_coil else 0.02)
        self._display = self._next()
        return f"show {self.name} {in_steps(self._display)}{dark}"

    def _next(self) -> Display:
        """With indicators, the aspect often stays while an indication changes, and the reverse."""
        dice, design, last = self.dice, self.design, self._display
        stays = design.indicators and dice.chance(0.3)
        aspect, kept = last.aspect if stays else dice.choice(design.aspects), dict(last.indications)
        indications = (
            (x, kept[x] if x in kept and dice.chance(0.4) else dice.choice(x.indications))
            for x in design.indicators
            if aspect in x.aspects and dice.chance(0.7)
        )
        return Display(aspect, tuple(indications))

    def words(self, fault: Fault) -> str:
        if isinstance(fault, BurntMain):
            return f"burnt-filament {self.name} {written(fault.lamp)}"
        return super().words(fault)

    def bites(self, fault: Fault) -> bool:
        if isinstance(fault, DeadLamp | BurntMain):
            return fault.lamp in self.plant.lit
        return super().bites(fault)
