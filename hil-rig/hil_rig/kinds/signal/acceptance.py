"""A signal's acceptance run, written as steps from its design."""

from collections.abc import Iterator
from dataclasses import replace

from gateway.elements.signal.design import Aspect, Indication, Indicator, Luminosity, SignalDesign
from gateway.settings.cabinet import ElementSettings
from gateway.times import MS
from hil_rig.kinds.kind import Acceptance
from hil_rig.kinds.signal.displays import Display, every_lamp_in_turn, indicated
from hil_rig.kinds.signal.steps import in_steps
from hil_rig.scenario.tokens import timed, written

Steps = Iterator[str]


class _Run:
    def __init__(self, element: ElementSettings, design: SignalDesign, time: int) -> None:
        self._name, self._design, self._time = written(element.name), design, time
        self._soon, self._stop = f"within {timed(time)}", Display(design.stop)

    def __iter__(self) -> Steps:
        design = self._design
        yield from self._shows(self._stop)
        for aspect in design.aspects[1:]:
            yield from self._aspect(aspect)
        yield from self._command(self._stop)
        yield from self._stop_lamps()
        for indicator in design.indicators:
            yield from self._indicator(indicator)
        yield from self._filaments()
        yield from self._dark_and_dim()
        yield from self._lost_connection()
        yield from self._downwards()

    def _command(self, display: Display) -> Steps:
        yield f"show {self._name} {in_steps(display)}"
        yield from self._shows(display)

    def _shows(self, display: Display, turns: int = 1) -> Steps:
        within = f"within {timed(turns * self._time)}"
        lasts = timed(_cycle(self._design) if display.aspect.flashing else 200 * MS)
        yield f"expect aspect {self._name} {in_steps(display)} {within}"
        yield f"expect lamps {self._name} {_lamps_in(display)} {within} for {lasts}"

    def _with(self, fault: str, part: str, *steps: str) -> Steps:
        yield f"inject {fault} {self._name} {written(part)}"
        yield from steps
        yield f"repair {fault} {self._name} {written(part)}"

    def _alarm(self, text: str, turns: int = 1) -> str:
        return f"expect alarm {self._name} {written(text)} within {timed(turns * self._time)}"

    def _aspect(self, aspect: Aspect) -> Steps:
        yield from self._command(Display(aspect))
        if aspect.flashing:
            yield from self._flashing(aspect)
        for lamp in aspect.lamps:
            fallback = aspect
            while lamp in fallback.lamps and fallback.fallback:
                fallback = fallback.fallback
            left = [*self._shows(Display(fallback), 2)]
            if lamp in fallback.lamps:
                left = [f"expect aspect {self._name} none within {timed(2 * self._time)}"]
            alarm = self._alarm(f"{lamp.name} lamp failed", 2 if self._design.head_proof else 1)
            yield from self._with("dead-lamp", lamp.name, alarm, *left)
            yield from self._command(Display(aspect))  # a lamp counts as failed until it burns

    def _flashing(self, aspect: Aspect) -> Steps:
        name, design = self._name, self._design
        for lamp in aspect.flashing:
            for phase in "dark", "lit":
                yield f"expect lamp {name} {written(lamp.name)} {phase} {self._soon}"
        yield f"expect aspect {name} {written(aspect.name)} for {timed(2 * _cycle(design))}"
        if design.flasher:
            steady = aspect
            while steady.flashing and steady.fallback:
                steady = steady.fallback
            stuck = self._alarm("did not go dark"), *self._shows(Display(steady), 2)
            yield from self._with("dead-relay", design.flasher, *stuck)
            yield from self._command(Display(aspect))

    def _stop_lamps(self) -> Steps:
        for lamp in self._design.stop.lamps:
            none = f"expect aspect {self._name} none {self._soon}"
            yield from self._with("dead-lamp", lamp.name, none)
            yield from self._shows(self._stop)

    def _indicator(self, indicator: Indicator) -> Steps:
        for each in indicator.indications:
            display = indicated(indicator, each)
            yield from self._command(display)
            alarm = self._alarm(f"{each.lamp.name} lamp failed")
            left = self._shows(_without(indicator, each), 2)
            yield from self._with("dead-lamp", each.lamp.name, alarm, *left)
            yield from self._command(display)
        for aspect in indicator.aspects[:-1]:
            yield from self._command(replace(display, aspect=aspect))
        yield from self._command(self._stop)

    def _filaments(self) -> Steps:
        displays = every_lamp_in_turn(self._design)
        watched = [lamp for lamp in self._design.every_lamp if lamp.main]
        for lamp in watched:
            lighting = [x for x in displays if lamp in x.aspect.lamps or lamp.name in x.lamps]
            for display in lighting[:1]:
                yield from self._command(display)
                text = f"{lamp.name} lamp burns on its reserve filament"
                yield f"never alarm {self._name} {written(text)} for {timed(self._time)}"
                alarm = self._alarm(text)
                yield from self._with("burnt-filament", lamp.name, alarm, *self._shows(display))
        if watched:
            yield from self._command(self._stop)

    def _dark_and_dim(self) -> Steps:
        name, design = self._name, self._design
        if design.dark_coil:
            yield f"show {name} {in_steps(self._stop)} dark"
            yield f"expect aspect {name} dark {self._soon}"
            yield f"expect lamps {name} none"
            yield from self._command(self._stop)
        if design.dimmer:
            for level in sorted(Luminosity, key=lambda each: each is design.luminosity):
                state = "off" if level is design.luminosity else "on"
                yield f"dim {name} {level.value}"
                yield f"expect luminosity {name} {level.value} {self._soon}"
                yield f"expect coil {name} {written(design.dimmer.coil)} {state}"

    def _lost_connection(self) -> Steps:
        """At the least restrictive aspect, and with each indicator lit."""
        lit = (indicated(each, each.indications[-1]) for each in self._design.indicators)
        for display in Display(self._design.aspects[-1]), *lit:
            yield from self._command(display)
            yield f"disconnect {self._name}"
            yield f"expect coils {self._name} none {self._soon} for 200ms"
            yield f"connect {self._name}"
            yield f"expect connection {self._name} up {self._soon}"
            yield from self._shows(self._stop)

    def _downwards(self) -> Steps:
        """Last, since a `never` stands to the end: no aspect may pass through a higher."""
        aspects = self._design.aspects
        for place in range(len(aspects) - 1, 0, -1):
            yield from self._command(display := Display(aspects[place]))
            yield from self._command(self._stop)
            yield f"never lamps {self._name} {_lamps_in(display)}"
            for lamp in aspects[place].flashing:  # too short a light is not yet any picture
                if not any(lamp in each.lamps for each in aspects[:place]):
                    yield f"never lamp {self._name} {written(lamp.name)} lit"


def _without(indicator: Indicator, failed: Indication) -> Display:
    """What is left when an indication fails."""
    if failed.fallback:
        return indicated(indicator, failed.fallback)
    return Display(indicator.fallback or indicator.aspects[-1])


def _lamps_in(display: Display) -> str:
    aspect = display.aspect
    head = ("flashing " * (x in aspect.flashing) + written(x.name) for x in aspect.lamps)
    return " ".join((*head, *map(written, sorted(display.lamps))))


def _cycle(design: SignalDesign) -> int:
    return design.flash_lit + design.flash_dark


def _proof_time(design: SignalDesign) -> int:
    """An indication that changes is put out and lit while the head goes down and up again."""
    relays = 1 + max(len(each.lamps) for each in design.aspects)
    if design.indicators:
        relays = 2 * relays + 2
    flashes = any(each.flashing for each in design.aspects)
    return relays * design.prove_time + 2 * _cycle(design) * flashes


def _undisturbed(name: str, design: SignalDesign) -> Steps:
    clearing = (lamp for lamp in design.every_lamp if lamp not in design.stop.lamps)
    return (f"never lamp {name} {written(lamp.name)} lit" for lamp in clearing)


def _permit(name: str, design: SignalDesign, time: int) -> Steps:
    both = f"{name} {written(design.aspects[-1].name)}"
    yield f"show {both}"
    yield f"expect aspect {both} within {timed(time)}"


ACCEPTANCE = Acceptance[SignalDesign](
    proof_time=_proof_time,
    run=_Run,
    undisturbed=_undisturbed,
    permit=_permit,
    withdrawn=lambda name, design: [f"expect aspect {name} {written(design.stop.name)} for 500ms"],
)
