"""Generic I/O in the words of SCI-IO."""

from collections.abc import Iterable, Mapping

from gateway.elements.generic_io.behaviour import GenericIo
from gateway.elements.generic_io.design import GenericIoDesign
from gateway.elements.generic_io.output_channel import Demand
from gateway.elements.interpreter import NotConfigured
from gateway.protocols.sci.messages import (
    InputState,
    InputStates,
    Interface,
    OfPart,
    OutputCommand,
    OutputState,
    OutputStates,
    Said,
    SetOutputs,
    bare,
)

DEMANDS = {
    OutputCommand.OFF: Demand.OFF,
    OutputCommand.ON: Demand.ON,
    OutputCommand.FLASHING: Demand.FLASHING,
}
INPUT_STATES = {False: InputState.OFF, True: InputState.ON, None: InputState.DISTURBED}


class SciIo:
    """Reports come from the adjacent `system`, if it has a name of its own."""

    interface = Interface.IO
    meanings: Mapping[Said, str] = {}

    def __init__(self, design: GenericIoDesign, system: str | None = None) -> None:
        self.element = GenericIo(design)
        self._system = system

    def obey(self, command: Said, now: int) -> None:
        if isinstance(message := bare(command), SetOutputs):
            asked, wired = len(message.channels), len(self.element.output_channels)
            if asked != wired:
                raise NotConfigured(f"the command has {asked} output channels, the element {wired}")
            self.element.switch([DEMANDS[each] for each in message.channels], now)

    def status(self) -> tuple[Said, ...]:
        health = (
            OutputState.DISTURBED if each.disturbed else OutputState.NOT_DISTURBED
            for each in self.element.output_channels.values()
        )
        values = (INPUT_STATES[each.value] for each in self.element.input_channels.values())
        reports = OutputStates(tuple(health)), InputStates(tuple(values))
        return tuple(OfPart(self._system, each) if self._system else each for each in reports)

    def answers(self) -> list[Said]:
        return []

    def words(self, said: Said) -> str:
        outputs = self.element.output_channels
        match bare(said):
            case SetOutputs(commands):
                return "commanded to " + _listed(
                    f"{name} {DEMANDS[asked].value}"
                    + ("" if outputs[name].commanded is DEMANDS[asked] else " (ignored)")
                    for name, asked in zip(outputs, commands, strict=True)
                )
            case OutputStates(states):
                return "disturbed outputs: " + _listed(
                    name
                    for name, state in zip(outputs, states, strict=True)
                    if state is OutputState.DISTURBED
                )
            case InputStates(values):
                inputs = zip(self.element.input_channels, values, strict=True)
                return "inputs: " + _listed(f"{name} {each.name.lower()}" for name, each in inputs)
            case other:
                return repr(other)


def _listed(channels: Iterable[str]) -> str:
    return ", ".join(channels) or "none"
