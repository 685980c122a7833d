"""Generic I/O in scenarios: the steps, and how a replay and an acceptance run write them."""

from collections.abc import Iterator

from gateway.elements.generic_io.design import GenericIoDesign, OutputDesign
from gateway.elements.pairing import InputDesign
from gateway.protocols.sci import messages as m
from gateway.settings.cabinet import CAB_BUS, ElementSettings
from gateway.times import MS, SECOND
from hil_rig.bench.terms import design_of
from hil_rig.kinds.generic_io import verbs
from hil_rig.kinds.kind import Acceptance, Replay, Steps
from hil_rig.scenario.meanings import Action, State
from hil_rig.scenario.phrase import Phrase
from hil_rig.scenario.tokens import timed, written


def _io(phrase: Phrase) -> tuple[str, GenericIoDesign]:
    return phrase.of_kind("generic I/O element", GenericIoDesign)


def _set(phrase: Phrase) -> Action:
    element, design = _io(phrase)
    states: dict[str, str] = {}
    while phrase.more or not states:
        output = phrase.name(f"output of {element}", [x.name for x in design.output_channels])
        if output in states:
            raise ValueError(f"{output} is set twice")
        states[output] = phrase.fixed("state", verbs.COMMANDS)
    return Action(lambda bench: verbs.set_outputs(bench, element, states))


def _switch(phrase: Phrase) -> Action:
    element, design = _io(phrase)
    wires = phrase.settings.elements[element].inputs
    contacts = {each.name: each.contacts for each in design.input_channels}
    name = phrase.name(f"input of {element}", contacts)
    if all(wires[contact].device == CAB_BUS for contact in contacts[name]):
        raise ValueError(f"{name} is a button of the MMI; use press and release")
    on = phrase.choice("state", {"on": True, "off": False})
    return Action(lambda bench: verbs.set_input(bench, element, name, on=on))


def _input(phrase: Phrase) -> State:
    io, design = _io(phrase)
    name = phrase.name(f"input of {io}", [each.name for each in design.input_channels])
    wanted = phrase.fixed("state", ("on", "off", "disturbed"))
    return State(f"{io} reports input {name} as", wanted, lambda b: verbs.input_state(b, io, name))


def _output(phrase: Phrase) -> State:
    io, design = _io(phrase)
    name = phrase.name(f"output of {io}", [each.name for each in design.output_channels])
    wanted = phrase.choice("state", {"undisturbed": "not disturbed", "disturbed": "disturbed"})
    return State(
        f"{io} reports output {name} as", wanted, lambda b: verbs.output_state(b, io, name)
    )


def _commanded(message: m.Message, element: ElementSettings) -> str | None:
    outputs = design_of(element, GenericIoDesign, "generic I/O").output_channels
    if isinstance(message, m.SetOutputs) and len(message.channels) == len(outputs) > 0:
        pairs = zip(outputs, message.channels, strict=True)
        states = " ".join(f"{written(x.name)} {y.name.lower()}" for x, y in pairs)
        return f"set {written(element.name)} {states}"
    return None


def _acceptance(element: ElementSettings, design: GenericIoDesign, time: int) -> Iterator[str]:
    for output in design.output_channels:
        yield from _output_run(written(element.name), design, output, time)
    for each in design.input_channels:
        yield from _input_run(element, each, time)


def _output_run(
    name: str, design: GenericIoDesign, output: OutputDesign, time: int
) -> Iterator[str]:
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


def _input_run(element: ElementSettings, each: InputDesign, time: int) -> Iterator[str]:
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


STEPS = Steps(
    commands={"set": _set},
    actions={"switch": _switch},
    reported={"input": _input, "output": _output},
)
REPLAY = Replay[GenericIoDesign](_commanded)
ACCEPTANCE = Acceptance[GenericIoDesign](
    lambda x: max(x.prove_time, x.switching_period), _acceptance
)
