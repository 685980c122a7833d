"""What a scenario can do to generic I/O, and ask of it."""

from gateway.elements.generic_io.design import GenericIoDesign
from gateway.protocols.sci import messages as m
from gateway.settings.cabinet import CAB_BUS, ElementSettings
from hil_rig.bench.terms import design_of
from hil_rig.kinds.generic_io.verbs import (
    COMMANDS,
    input_state,
    output_state,
    set_input,
    set_outputs,
)
from hil_rig.kinds.kind import Replay, Steps
from hil_rig.scenario.meanings import Action, State
from hil_rig.scenario.phrase import Phrase
from hil_rig.scenario.tokens import written


def _io(phrase: Phrase) -> tuple[str, GenericIoDesign]:
    return phrase.of_kind("generic I/O element", GenericIoDesign)


def _set(phrase: Phrase) -> Action:
    element, design = _io(phrase)
    states: dict[str, str] = {}
    while phrase.more or not states:
        output = phrase.name(f"output of {element}", [x.name for x in design.output_channels])
        if output in states:
            raise ValueError(f"{output} is set twice")
        states[output] = phrase.fixed("state", COMMANDS)
    return Action(lambda bench: set_outputs(bench, element, states))


def _switch(phrase: Phrase) -> Action:
    element, design = _io(phrase)
    wires = phrase.settings.elements[element].inputs
    contacts = {each.name: each.contacts for each in design.input_channels}
    name = phrase.name(f"input of {element}", contacts)
    if all(wires[contact].device == CAB_BUS for contact in contacts[name]):
        raise ValueError(f"{name} is a button of the MMI; use press and release")
    on = phrase.choice("state", {"on": True, "off": False})
    return Action(lambda bench: set_input(bench, element, name, on=on))


def _input(phrase: Phrase) -> State:
    io, design = _io(phrase)
    name = phrase.name(f"input of {io}", [each.name for each in design.input_channels])
    wanted = phrase.fixed("state", ("on", "off", "disturbed"))
    return State(f"{io} reports input {name} as", wanted, lambda b: input_state(b, io, name))


def _output(phrase: Phrase) -> State:
    io, design = _io(phrase)
    name = phrase.name(f"output of {io}", [each.name for each in design.output_channels])
    wanted = phrase.choice("state", {"undisturbed": "not disturbed", "disturbed": "disturbed"})
    return State(f"{io} reports output {name} as", wanted, lambda b: output_state(b, io, name))


def _commanded(message: m.Message, element: ElementSettings) -> str | None:
    outputs = design_of(element, GenericIoDesign, "generic I/O").output_channels
    if isinstance(message, m.SetOutputs) and len(message.channels) == len(outputs) > 0:
        pairs = zip(outputs, message.channels, strict=True)
        states = " ".join(f"{written(x.name)} {y.name.lower()}" for x, y in pairs)
        return f"set {written(element.name)} {states}"
    return None


STEPS = Steps(
    commands={"set": _set},
    actions={"switch": _switch},
    reported={"input": _input, "output": _output},
)
REPLAY = Replay[GenericIoDesign](_commanded)
