"""What generic I/O is made of: numbered channels of one wire, two wires or none."""

from gateway.elements.pairing import SWITCHING_PERIOD, InputDesign, Pairing
from gateway.frozen import frozen
from gateway.times import MS


@frozen
class Flash:
    on: int
    off: int


@frozen
class OutputDesign:
    name: str
    coils: tuple[str, ...] = ()
    """Empty for a channel that only tells the cabinet something."""
    pairing: Pairing = Pairing.SINGLE
    monitors: tuple[str, ...] = ()
    """A front contact of each coil's relay, or none."""
    flash: Flash | None = None


@frozen
class GenericIoDesign:
    output_channels: tuple[OutputDesign, ...]
    input_channels: tuple[InputDesign, ...]
    switch_all_off: bool = False
    prove_time: int = 500 * MS
    switching_period: int = SWITCHING_PERIOD

    @property
    def outputs(self) -> tuple[str, ...]:
        return tuple(coil for each in self.output_channels for coil in each.coils)

    @property
    def inputs(self) -> tuple[str, ...]:
        return (
            *(contact for each in self.output_channels for contact in each.monitors),
            *(contact for each in self.input_channels for contact in each.contacts),
        )
