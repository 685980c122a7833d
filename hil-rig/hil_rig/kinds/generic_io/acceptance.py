"""The acceptance run of generic I/O, as the text of its steps."""

from collections.abc import Iterator

from gateway.elements.generic_io.design import GenericIoDesign, OutputDesign
from gateway.elements.pairing import InputDesign
from gateway.settings.cabinet import CAB_BUS, ElementSettings
from gateway.times import MS, SECOND
from hil_rig.kinds.kind import Acceptance
from hil_rig.scenario.tokens import timed, written


def _run(element: ElementSettings, design: GenericIoDesign, time: int) -> Iterator[str]:
    for output in design.output_channels:
        yield from _output(written(element.name), design, output, time)
    for each in design.input_channels:
        yield from _input(element, each, time)


def _output(name: str, design: GenericIoDesign, output: OutputDesign, time: int) -> Iterator[str]:
    both, soon = f"{name} {written(output.name)}", f"within {timed(time)}"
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


def _input(element: ElementSettings, each: InputDesign, time: int) -> Iterator[str]:
    name = written(element.name)
    both = f"{name} {written(each.name)}"
    wires = [element.inputs[contact] for contact in each.contacts]
    buttons = [wire.device == CAB_BUS for wire in wires]
    time += max(each.on_delay, each.off_delay) + 5 * SECOND * any(buttons)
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


ACCEPTANCE = Acceptance[GenericIoDesign](lambda x: max(x.prove_time, x.switching_period), _run)
