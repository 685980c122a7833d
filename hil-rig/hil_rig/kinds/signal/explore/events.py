"""The commands that a signal can be given. A watch hears each by the same call as the signal."""

from collections.abc import Iterator

from gateway.elements.signal.design import Aspect, Indication, Luminosity, SignalDesign
from hil_rig.safety.explore.subject import HALT, LINK_LOST, Event

HOLDS = (
    Event("The cabinet holds the signal at stop", lambda x, now: x.hold("a broken rail", now)),
    Event("The hold is lifted", lambda x, now: x.hold(None, now)),
)


def show(aspect: Aspect, dark: bool, indications: tuple[Indication | None, ...] = ()) -> Event:
    lamps = "".join(f", with {each.lamp.name}" for each in indications if each)
    words = f"The interlocking commands {aspect.name}{lamps}{', switched dark' * dark}"
    more = {"indications": indications} if indications else {}
    return Event(words, lambda signal, now: signal.show(aspect, now, dark=dark, **more))


def commands(design: SignalDesign) -> Iterator[Event]:
    """All that a signal can be told, but for its indications."""
    for dark in (False, True) if design.dark_coil else (False,):
        yield from (show(aspect, dark) for aspect in design.aspects)
    yield from map(_dim, Luminosity if design.dimmer else ())
    yield from (*HOLDS, LINK_LOST, HALT)


def _dim(level: Luminosity) -> Event:
    words = f"The interlocking commands {level.value} luminosity"
    return Event(words, lambda signal, now: signal.dim(level, now))
