"""What train detection is made of: sections, each with the contacts of its track relay."""

from gateway.elements.pairing import SWITCHING_PERIOD
from gateway.frozen import frozen


@frozen
class SectionDesign:
    name: str
    front: str | None
    """Made while the track relay is up. None for a section without one, which is never vacant."""
    back: str | None = None
    power: str | None = None
    """Made while the track circuit has its supply."""

    @property
    def inputs(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.front, self.back, self.power)))


@frozen
class TrainDetectionDesign:
    sections: tuple[SectionDesign, ...]
    switching_period: int = SWITCHING_PERIOD
    outputs = ()

    @property
    def inputs(self) -> tuple[str, ...]:
        return tuple(contact for each in self.sections for contact in each.inputs)
