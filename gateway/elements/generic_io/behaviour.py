"""Generic I/O: outputs that the interlocking switches, and inputs that it is told of."""

from collections.abc import Sequence

from gateway.elements.distrust import Suspects
from gateway.elements.fault import Fault, Trouble
from gateway.elements.generic_io.design import GenericIoDesign
from gateway.elements.generic_io.output_channel import Demand, OutputChannel
from gateway.elements.input_channel import InputChannel
from gateway.elements.logic import Contacts
from gateway.times import earliest


class GenericIo:
    """The channels are kept by name, in the order of their numbers."""

    def __init__(self, design: GenericIoDesign) -> None:
        self.design = design
        self.output_channels = {
            each.name: OutputChannel(each, design.prove_time) for each in design.output_channels
        }
        self.input_channels = {
            each.name: InputChannel(each, design.switching_period) for each in design.input_channels
        }

    @property
    def outputs(self) -> frozenset[str]:
        return frozenset(coil for each in self.output_channels.values() for coil in each.coils)

    @property
    def faults(self) -> dict[str, Fault]:
        sides = (Trouble.OUTPUT, self.output_channels), (Trouble.INPUT, self.input_channels)
        return {
            f"{side.name.lower()} {name}": Fault(side, (name,), cause=fault)
            for side, channels in sides
            for name, channel in channels.items()
            if (fault := channel.fault)
        }

    @property
    def wake(self) -> int | None:
        return earliest(*(each.wake for each in self._channels()))

    @property
    def suspects(self) -> Suspects:
        return frozenset(x for channel in self.input_channels.values() for x in channel.suspects)

    def distrust(self, suspects: Suspects) -> None:
        for channel in self.input_channels.values():
            channel.distrust(suspects)

    def in_on_delay(self, contact: str) -> bool:
        return any(
            contact in each.design.contacts and each.seen and each.value is False
            for each in self.input_channels.values()
        )

    def switch(self, demands: Sequence[Demand], now: int) -> None:
        """Take one demand for each output."""
        barred = self._all_off()
        for channel, demand in zip(self.output_channels.values(), demands, strict=True):
            if not (barred and channel.design.coils):
                channel.command(demand, now)

    def sense(self, contacts: Contacts, dead_coils: frozenset[str], now: int) -> None:
        for output in self.output_channels.values():
            output.sense(contacts, dead_coils, now)
        for each in self.input_channels.values():
            each.sense(contacts, now)
        self._spread_disturbance(now)

    def tick(self, now: int) -> None:
        for channel in self._channels():
            channel.tick(now)
        self._spread_disturbance(now)

    def link_lost(self, now: int) -> None:
        for channel in self.output_channels.values():
            channel.release(now)

    def halt(self, now: int) -> None:
        self.link_lost(now)

    def _channels(self) -> tuple[OutputChannel | InputChannel, ...]:
        return *self.output_channels.values(), *self.input_channels.values()

    def _all_off(self) -> bool:
        return self.design.switch_all_off and any(
            each.disturbed for each in self.output_channels.values()
        )

    def _spread_disturbance(self, now: int) -> None:
        if self._all_off():
            for channel in self.output_channels.values():
                if channel.design.coils:
                    channel.release(now)
