"""The bench's verbs for generic I/O."""

from collections.abc import Mapping

from gateway.elements.generic_io.design import GenericIoDesign
from gateway.protocols.sci import messages as m
from hil_rig.bench.terms import pick
from hil_rig.bench.verbs import M, Verbs

COMMANDS = {command.name.lower(): command for command in m.OutputCommand}


class IoVerbs(Verbs):
    def set_outputs(self, element: str, states: Mapping[str, str]) -> None:
        """Command some outputs "on" or "flashing", and every other "off", as one telegram does."""
        channels = {each.name: "off" for each in self._io(element).output_channels}
        for name in states:
            pick("output", name, channels)
        commands = (pick("state", word, COMMANDS) for word in {**channels, **states}.values())
        self.command(self._speaker(element), m.SetOutputs(tuple(commands)))

    def set_input(self, element: str, channel: str, *, on: bool = True) -> None:
        """Work the switch in the field."""
        pick("input", channel, {each.name: each for each in self._io(element).input_channels})
        self._field.operate(element, channel, on, self.now)

    def input_state(self, element: str, channel: str) -> str | None:
        """As reported: "on", "off" or "disturbed"."""
        places = {each.name: n for n, each in enumerate(self._io(element).input_channels)}
        place, report = pick("input", channel, places), self._report(element, m.InputStates)
        return report.channels[place].name.lower() if report else None

    def output_state(self, element: str, channel: str) -> str | None:
        """As reported: "not disturbed" or "disturbed"."""
        places = {each.name: n for n, each in enumerate(self._io(element).output_channels)}
        place, report = pick("output", channel, places), self._report(element, m.OutputStates)
        return report.channels[place].name.lower().replace("_", " ") if report else None

    def _io(self, element: str) -> GenericIoDesign:
        design = pick("element", element, self.settings.elements).design
        if not isinstance(design, GenericIoDesign):
            raise ValueError(f"{element} is not generic I/O")
        return design

    def _speaker(self, element: str) -> str:
        """The adjacent system, if it has a name of its own."""
        return next(iter(self.settings.elements[element].parts), element)

    def _report(self, element: str, kind: type[M]) -> M | None:
        return self.latest(self._speaker(element), kind)
