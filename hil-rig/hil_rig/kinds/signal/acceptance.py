"""The acceptance run of a signal, as the text of its steps."""

from collections.abc import Iterator

from gateway.elements.signal.design import Aspect, Luminosity, SignalDesign
from gateway.settings.cabinet import ElementSettings
from hil_rig.kinds.kind import Acceptance
from hil_rig.scenario.tokens import timed, written


def _run(element: ElementSettings, design: SignalDesign, time: int) -> Iterator[str]:
    name = written(element.name)
    soon, stop = f"within {timed(time)}", design.stop

    def shows(aspect: Aspect, within: str = soon) -> Iterator[str]:
        yield f"expect aspect {name} {written(aspect.name)} {within}"
        yield f"expect lamps {name} {_lamps(aspect)} {within} for 200ms"

    def command(aspect: Aspect) -> Iterator[str]:
        yield f"show {name} {written(aspect.name)}"
        yield from shows(aspect)

    yield from shows(stop)
    for aspect in design.aspects[1:]:
        yield from command(aspect)
        for lamp in aspect.lamps:
            fallback = aspect
            while lamp in fallback.lamps and fallback.fallback:
                fallback = fallback.fallback
            yield f"inject dead-lamp {name} {written(lamp.name)}"
            yield f"expect alarm {name} {written(f'{lamp.name} lamp failed')} {soon}"
            yield from shows(fallback, f"within {timed(2 * time)}")
            yield f"repair dead-lamp {name} {written(lamp.name)}"
            yield from command(aspect)  # a lamp counts as failed until it is seen to burn
    yield from command(stop)
    for lamp in stop.lamps:
        yield f"inject dead-lamp {name} {written(lamp.name)}"
        yield f"expect aspect {name} none {soon}"
        yield f"repair dead-lamp {name} {written(lamp.name)}"
        yield from shows(stop)
    if design.dark_coil:
        yield f"show {name} {written(stop.name)} dark"
        yield f"expect aspect {name} dark {soon}"
        yield f"expect lamps {name} none"
        yield from command(stop)
    if design.dimmer:
        for level in sorted(Luminosity, key=lambda each: each is design.luminosity):
            state = "off" if level is design.luminosity else "on"
            yield f"dim {name} {level.value}"
            yield f"expect luminosity {name} {level.value} {soon}"
            yield f"expect coil {name} {written(design.dimmer.coil)} {state}"
    yield from command(design.aspects[-1])
    yield f"disconnect {name}"
    yield f"expect coils {name} none {soon} for 200ms"
    yield f"connect {name}"
    yield f"expect connection {name} up {soon}"
    yield from shows(stop)
    # Last, and downwards, since a `never` stands to the end: no aspect may pass through a higher.
    for aspect in reversed(design.aspects[1:]):
        yield from command(aspect)
        yield from command(stop)
        yield f"never lamps {name} {_lamps(aspect)}"


def _lamps(aspect: Aspect) -> str:
    return " ".join(written(lamp.name) for lamp in aspect.lamps)


def _undisturbed(name: str, design: SignalDesign) -> Iterator[str]:
    clearing = (lamp for lamp in design.lamps if lamp not in design.stop.lamps)
    return (f"never lamp {name} {written(lamp.name)} lit" for lamp in clearing)


def _permit(name: str, design: SignalDesign, time: int) -> Iterator[str]:
    both = f"{name} {written(design.aspects[-1].name)}"
    yield f"show {both}"
    yield f"expect aspect {both} within {timed(time)}"


ACCEPTANCE = Acceptance[SignalDesign](
    proof_time=lambda design: design.prove_time * (1 + max(len(x.lamps) for x in design.aspects)),
    run=_run,
    undisturbed=_undisturbed,
    permit=_permit,
    withdrawn=lambda name, design: [f"expect aspect {name} {written(design.stop.name)} for 500ms"],
)
