"""What train detection is made of: sections, each with its track relay and perhaps a reset."""

from gateway.elements.pairing import SWITCHING_PERIOD
from gateway.frozen import frozen
from gateway.times import MS

RESET_PULSE = 500 * MS


@frozen
class ResetDesign:
    """The relay that resets an axle counter's evaluator."""

    coil: str
    pulse: int = RESET_PULSE
    back: str | None = None
    """Made while the reset relay is down."""
    resettable: str | None = None
    """Made while the evaluator allows a conditional reset."""

    @property
    def inputs(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.back, self.resettable)))


@frozen
class SectionDesign:
    name: str
    front: str | None
    """Made while the track relay is up. None for a section without one, which is never vacant."""
    back: str | None = None
    power: str | None = None
    """Made while the track circuit has its supply."""
    reset: ResetDesign | None = None

    @property
    def inputs(self) -> tuple[str, ...]:
        own = filter(None, (self.front, self.back, self.power))
        return *own, *(self.reset.inputs if self.reset else ())


@frozen
class TrainDetectionDesign:
    sections: tuple[SectionDesign, ...]
    switching_period: int = SWITCHING_PERIOD
    prove_time: int = 500 * MS
    """For a reset relay to prove down after its pulse."""

    @property
    def outputs(self) -> tuple[str, ...]:
        return tuple(each.reset.coil for each in self.sections if each.reset)

    @property
    def inputs(self) -> tuple[str, ...]:
        return tuple(contact for each in self.sections for contact in each.inputs)
