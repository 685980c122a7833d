"""Generic I/O on the bench, between a test engineer's words and SCI's."""

from collections.abc import Mapping
from enum import Enum

from gateway.elements.generic_io.design import GenericIoDesign
from gateway.protocols.sci import messages as m
from gateway.settings.cabinet import ElementSettings
from hil_rig.bench.core import Bench
from hil_rig.bench.terms import design_of, pick, title_of

COMMANDS = {command.name.lower(): command for command in m.OutputCommand}


def set_outputs(bench: Bench, element: str, states: Mapping[str, str]) -> None:
    """Command some outputs "on" or "flashing", and every other "off", as one telegram does."""
    channels = {each.name: "off" for each in _design(bench, element).output_channels}
    for name in states:
        pick("output", name, channels)
    commands = (pick("state", word, COMMANDS) for word in {**channels, **states}.values())
    bench.command(_speaker(bench, element), m.SetOutputs(tuple(commands)))


def set_input(bench: Bench, element: str, channel: str, *, on: bool = True) -> None:
    """Work the switch in the field."""
    pick("input", channel, {each.name: each for each in _design(bench, element).input_channels})
    bench.operate(element, channel, on)


def input_state(bench: Bench, element: str, channel: str) -> str | None:
    """As reported: "on", "off" or "disturbed"."""
    places = {each.name: n for n, each in enumerate(_design(bench, element).input_channels)}
    place = pick("input", channel, places)
    report = bench.latest(_speaker(bench, element), m.InputStates)
    return _word(report.channels[place]) if report else None


def output_state(bench: Bench, element: str, channel: str) -> str | None:
    """As reported: "not disturbed" or "disturbed"."""
    places = {each.name: n for n, each in enumerate(_design(bench, element).output_channels)}
    place = pick("output", channel, places)
    report = bench.latest(_speaker(bench, element), m.OutputStates)
    return _word(report.channels[place]) if report else None


def in_words(message: m.Message, element: ElementSettings) -> str | None:
    if isinstance(message, m.SetOutputs | m.OutputStates | m.InputStates):
        return f"{title_of(message)} {', '.join(map(_word, message.channels))}"
    return None


def _word(state: Enum) -> str:
    return state.name.lower().replace("_", " ")


def _design(bench: Bench, element: str) -> GenericIoDesign:
    return design_of(bench.element(element), GenericIoDesign, "generic I/O")


def _speaker(bench: Bench, element: str) -> str:
    """The adjacent system, if it has a name of its own."""
    return next(iter(bench.element(element).parts), element)
