"""Generic I/O in the words of SCI-IO."""

from collections.abc import Iterable

from gateway.elements.element import Interpreter, NotConfigured
from gateway.elements.generic_io.behaviour import GenericIo
from gateway.elements.generic_io.design import GenericIoDesign
from gateway.elements.generic_io.output_channel import Demand
from gateway.protocols.sci import messages as m

DEMANDS = {
    m.OutputCommand.OFF: Demand.OFF,
    m.OutputCommand.ON: Demand.ON,
    m.OutputCommand.FLASHING: Demand.FLASHING,
}
INPUT_STATES = {False: m.InputState.OFF, True: m.InputState.ON, None: m.InputState.DISTURBED}


class SciIo(Interpreter):
    """Reports come from the adjacent `system`, if it has a name of its own."""

    interface = m.Interface.IO

    def __init__(self, design: GenericIoDesign, system: str | None = None) -> None:
        self.element: GenericIo = GenericIo(design)
        self._system = system

    def obey(self, command: m.Said, now: int) -> None:
        if isinstance(message := m.bare(command), m.SetOutputs):
            asked, wired = len(message.channels), len(self.element.output_channels)
            if asked != wired:
                raise NotConfigured(f"the command has {asked} output channels, the element {wired}")
            self.element.switch([DEMANDS[each] for each in message.channels], now)

    def status(self) -> tuple[m.Said, ...]:
        health = (
            m.OutputState.DISTURBED if each.disturbed else m.OutputState.NOT_DISTURBED
            for each in self.element.output_channels.values()
        )
        values = (INPUT_STATES[each.value] for each in self.element.input_channels.values())
        reports = m.OutputStates(tuple(health)), m.InputStates(tuple(values))
        return tuple(m.OfPart(self._system, each) if self._system else each for each in reports)

    def words(self, said: m.Said) -> str:
        outputs = self.element.output_channels
        match m.bare(said):
            case m.SetOutputs(commands):
                return "commanded to " + _listed(
                    f"{name} {DEMANDS[asked].value}"
                    + ("" if outputs[name].commanded is DEMANDS[asked] else " (ignored)")
                    for name, asked in zip(outputs, commands, strict=True)
                )
            case m.OutputStates(states):
                return "disturbed outputs: " + _listed(
                    name
                    for name, state in zip(outputs, states, strict=True)
                    if state is m.OutputState.DISTURBED
                )
            case m.InputStates(values):
                inputs = zip(self.element.input_channels, values, strict=True)
                return "inputs: " + _listed(f"{name} {each.name.lower()}" for name, each in inputs)
            case other:
                return repr(other)


def _listed(channels: Iterable[str]) -> str:
    return ", ".join(channels) or "none"
