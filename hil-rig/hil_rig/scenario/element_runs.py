"""The acceptance run of each kind of element, as the text of its steps."""

from collections.abc import Iterator

from gateway.elements.generic_io.design import GenericIoDesign, OutputDesign
from gateway.elements.pairing import InputDesign
from gateway.elements.point.design import PointDesign
from gateway.elements.signal.design import Aspect, Luminosity, SignalDesign
from gateway.elements.track.design import TrainDetectionDesign
from gateway.settings.cabinet import CAB_BUS, CabinetSettings, ElementSettings
from gateway.times import MS, SECOND
from hil_rig.scenario.tokens import timed, written

RELAYS = 500 * MS
"""For relays and the link, beyond the times that the cabinet's file gives."""


def element_run(element: ElementSettings, settings: CabinetSettings) -> Iterator[str]:
    # No test of one element may work another, as crossed wires would.
    for other in settings.elements.values():
        if other is not element:
            yield from _undisturbed(other)
    match design := element.design:
        case PointDesign():
            yield from _point(element, design)
        case SignalDesign():
            yield from _signal(element, design)
        case GenericIoDesign():
            for output in design.output_channels:
                yield from _output(element, design, output)
            for each in design.input_channels:
                yield from _input(element, design, each)
        case TrainDetectionDesign():
            yield from _sections(element, design)


def proof_time(element: ElementSettings) -> int:
    """For an element to act on a command or a contact, and to report what it has proven."""
    match design := element.design:
        case SignalDesign():
            own = design.prove_time * (1 + max(len(each.lamps) for each in design.aspects))
        case TrainDetectionDesign():
            own = design.switching_period
        case GenericIoDesign():
            own = max(design.prove_time, design.switching_period)
        case PointDesign():
            own = design.prove_time + design.changeover
    return own + element.debounce + element.break_delay + RELAYS


def _undisturbed(element: ElementSettings) -> Iterator[str]:
    name, design = written(element.name), element.design
    if isinstance(design, PointDesign):
        yield f"never motion {name} moving"
    elif isinstance(design, SignalDesign):
        clearing = (lamp for lamp in design.lamps if lamp not in design.stop.lamps)
        yield from (f"never lamp {name} {written(lamp.name)} lit" for lamp in clearing)


def _point(element: ElementSettings, design: PointDesign) -> Iterator[str]:
    name, soon = written(element.name), f"within {timed(proof_time(element))}"
    in_time = f"within {timed(design.move_timeout + RELAYS)}"
    at_rest = f"expect coils {name} none {soon} for 300ms"
    yield f"expect position {name} normal"
    yield at_rest
    for end in "reverse", "normal":
        yield f"move {name} {end}"
        yield f"expect position {name} none {soon}"
        yield f"expect position {name} {end} {in_time}"
        yield f"expect lies {name} {end} within 0s"
        yield at_rest
    for machine in (written(each.name) for each in design.machines):
        yield f"inject trailing {name} {machine}"
        yield f"expect position {name} none {soon}"
        yield f"expect alarm {name} {machine}"
        yield at_rest
        yield f"repair trailing {name} {machine}"
        yield f"expect position {name} normal {soon}"
    lock = written(design.lock.coil)
    yield f"inject dead-relay {name} {lock}"
    yield f"move {name} reverse"
    yield f"expect movement-failed {name} {soon}"
    yield at_rest
    yield f"expect lies {name} normal within 0s"
    yield f"repair dead-relay {name} {lock}"
    yield f"never position {name} reverse"
    for machine in (written(each.name) for each in design.machines):
        yield f"inject obstruction {name} {machine}"
        yield f"move {name} reverse"
        yield f"expect movement-failed {name} {in_time}"
        yield f"expect alarm {name} {machine}"
        yield at_rest
        yield f"move {name} normal"
        yield f"expect position {name} normal {in_time}"
        yield at_rest
        yield f"repair obstruction {name} {machine}"


def _signal(element: ElementSettings, design: SignalDesign) -> Iterator[str]:
    name, time = written(element.name), proof_time(element)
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


def _output(
    element: ElementSettings, design: GenericIoDesign, output: OutputDesign
) -> Iterator[str]:
    name, soon = written(element.name), f"within {timed(proof_time(element))}"
    both = f"{name} {written(output.name)}"
    yield f"expect output {both} undisturbed {soon}"
    for on, word in (True, "on"), (False, "off"):
        yield f"set {both} {word}"
        for coil, level in zip(output.coils, output.pairing.levels(on), strict=False):
            yield f"expect coil {name} {written(coil)} {'on' if level else 'off'}"
        yield f"expect output {both} undisturbed for {timed(design.prove_time + 100 * MS)}"
    if output.flash and output.coils:
        yield f"set {both} flashing"
        period = timed(output.flash.on + output.flash.off)
        for word in "on", "off", "on":
            yield f"expect coil {name} {written(output.coils[0])} {word} within {period}"
        yield f"set {both} off"
    if output.monitors:
        relay = f"{name} {written(output.coils[0])}"
        yield f"inject false-feed {relay}"
        yield f"expect output {both} disturbed {soon}"
        yield f"repair false-feed {relay}"
        yield f"expect output {both} undisturbed {soon}"


def _input(element: ElementSettings, design: GenericIoDesign, each: InputDesign) -> Iterator[str]:
    name = written(element.name)
    both = f"{name} {written(each.name)}"
    wires = [element.inputs[contact] for contact in each.contacts]
    buttons = [wire.device == CAB_BUS for wire in wires]
    time = proof_time(element) + max(each.on_delay, each.off_delay) + 5 * SECOND * any(buttons)
    soon = f"within {timed(time)}"
    for on, word in (False, "off"), (True, "on"), (False, "off"):
        if not all(buttons):
            yield f"switch {both} {word}"
        for wire, level in zip(wires, each.pairing.levels(on), strict=True):
            if wire.device == CAB_BUS:
                yield f"{'press' if level else 'release'} {written(wire.line)}"
        yield f"expect input {both} {word} {soon}"
    if len(wires) > 1 and not buttons[0]:
        contact = f"{name} {written(each.contacts[0])}"
        yield f"inject shorted-contact {contact}"
        yield f"expect input {both} disturbed {soon}"
        yield f"repair shorted-contact {contact}"
        yield f"expect input {both} off {soon}"


def _sections(element: ElementSettings, design: TrainDetectionDesign) -> Iterator[str]:
    soon = f"within {timed(proof_time(element))}"
    for section in design.sections:
        name = written(section.name)
        if section.front is None:
            yield f"expect occupancy {name} occupied {soon} for 200ms"
            continue
        vacant = f"expect occupancy {name} vacant {soon}"
        yield vacant
        if section.power:
            yield f"expect supply {name} good"
        yield f"occupy {name}"
        yield f"expect occupancy {name} occupied {soon} for {timed(2 * design.switching_period)}"
        if section.back:
            front = f"{written(element.name)} {written(section.front)}"
            yield f"inject shorted-contact {front}"
            yield f"expect occupancy {name} disturbed {soon}"
            yield f"repair shorted-contact {front}"
        yield f"vacate {name}"
        yield vacant
        yield f"inject no-track-power {name}"
        yield f"expect occupancy {name} occupied {soon}"
        if section.power:
            yield f"expect supply {name} failed {soon}"
        yield f"repair no-track-power {name}"
        yield vacant
