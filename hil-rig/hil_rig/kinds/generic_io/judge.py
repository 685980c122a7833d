"""The relays and switches of generic I/O, held against its commands and reports."""

from collections.abc import Hashable, Iterable, Iterator

from gateway.elements.generic_io.design import GenericIoDesign, OutputDesign
from gateway.elements.pairing import Pairing
from gateway.settings.cabinet import CAB_BUS
from hil_rig.kinds.generic_io.plant import Panel
from hil_rig.plant.faults import OpenContact, ShortedContact
from hil_rig.safety.judge.ledger import MARGIN, Wrong
from hil_rig.safety.judge.telegrams import Telegram
from hil_rig.safety.judge.watch import Watch
from hil_rig.safety.limits import Limit
from hil_rig.safety.rules import Rule

SET_OUTPUTS, OUTPUTS, INPUTS = (0x90, 0x01), (0x90, 0x02), (0x90, 0x03)
ON, FLASHING = 0x02, 0x03
OUTPUT_DISTURBED = 0x02
INPUT_VALUES = {0x01: False, 0x02: True}


class PanelWatch(Watch[GenericIoDesign, Panel]):
    takes = (SET_OUTPUTS,)
    gives = (OUTPUTS, INPUTS)

    def prepare(self) -> None:
        self._speaker = next(iter(self.settings.parts), self.settings.name)
        self._allowed: dict[str, set[str]] = {}

    def world(self) -> Iterable[Hashable]:
        return self.plant.switches.values()

    def commanded(self, command: Telegram) -> None:
        for channel, code in zip(self.design.output_channels, command.payload[1:], strict=False):
            if code != FLASHING:
                self._allowed[channel.name] = _coils(channel, on=code == ON)
            elif channel.flash:
                self._allowed[channel.name] = set(channel.coils)

    def forget(self) -> None:
        # A channel on a device that still works goes on, and takes commands.
        if not self.mail.open:
            self._allowed = {}

    def wrongs(self) -> Iterator[Wrong]:
        yield from self._outputs()
        yield from self._inputs()

    def _outputs(self) -> Iterator[Wrong]:
        report = self.said(OUTPUTS, self._speaker)
        for place, channel in enumerate(self.design.output_channels, 1):
            hidden = report and OUTPUT_DISTURBED not in report.payload[place : place + 1]
            steady = self.owed and FLASHING not in self.owed.payload[place : place + 1]
            for coil in channel.coils:
                fed, up = self.apparatus.coils[coil], self.plant.relays[coil].up
                if coil in self._allowed.get(channel.name, ()):
                    if steady and self.sound and not fed:
                        yield Wrong(Rule.SERVES, f"did not feed {coil} as commanded", MARGIN)
                elif fed:
                    rule = Rule.OUTPUT if self.mail.open else Rule.LINK
                    yield Wrong(rule, f"fed {coil} without a command")
                elif up and self.stuck_up([coil]):
                    grace = self.relay_time + MARGIN
                    yield Wrong(Rule.OUTPUT, f"had {coil} up unasked", grace, Limit.OUTPUT_HELD)
                    if channel.monitors and hidden:
                        text = f"did not report {channel.name} disturbed with {coil} up unasked"
                        grace += self.design.prove_time + self.make_time
                        yield Wrong(Rule.OUTPUT, text, grace, occasion=self.commands)

    def _inputs(self) -> Iterator[Wrong]:
        if (report := self.said(INPUTS, self._speaker)) is None:
            return
        for channel, code in zip(self.design.input_channels, report.payload[1:], strict=False):
            wires, on = channel.contacts, self.plant.switches[channel.name]
            if any(self.settings.inputs[wire].device == CAB_BUS for wire in wires):
                continue  # a button of the MMI, which is no part of the plant
            told = INPUT_VALUES.get(code)
            grace = self.make_time + (channel.on_delay if on else channel.off_delay)
            grace += self.design.switching_period * (len(wires) > 1)
            if told is None and self.sound:
                text = f"reported {channel.name} disturbed"
                yield Wrong(Rule.SERVES, text, grace, occasion=on)
            elif told is not None and told is not on:
                stuck = (OpenContact if on else ShortedContact)(wires[0]) in self.faults
                limit = Limit.SINGLE_INPUT if stuck and len(wires) == 1 else None
                text = f"reported {channel.name} {'on' if told else 'off'}, which it was not"
                yield Wrong(Rule.INPUT, text, grace, limit, occasion=self.faults)


def _coils(channel: OutputDesign, *, on: bool) -> set[str]:
    if channel.pairing is Pairing.ANTIVALENT:
        return set(channel.coils[:1] if on else channel.coils[1:])
    return set(channel.coils if on else ())
