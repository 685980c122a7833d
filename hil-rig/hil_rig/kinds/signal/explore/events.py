"""The commands that a signal can be given. A watch hears each by the same call as the signal."""

from gateway.elements.signal.design import Aspect, Indication
from hil_rig.safety.explore.subject import Event

HOLDS = (
    Event("The cabinet holds the signal at stop", lambda x, now: x.hold("a broken rail", now)),
    Event("The hold is lifted", lambda x, now: x.hold(None, now)),
)


def show(aspect: Aspect, dark: bool, indications: tuple[Indication | None, ...] = ()) -> Event:
    lamps = "".join(f", with {each.lamp.name}" for each in indications if each)
    words = f"The interlocking commands {aspect.name}{lamps}{', switched dark' * dark}"
    more = {"indications": indications} if indications else {}
    return Event(words, lambda signal, now: signal.show(aspect, now, dark=dark, **more))
