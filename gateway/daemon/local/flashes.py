"""Keeps a signal's steady flashing out of the history, where it would crowd out all else."""

from collections.abc import Iterator, Mapping

from gateway.cabinet.controller import Controller
from gateway.cabinet.effects import Drive, LinkChanged, Note, Sensed, Telegram
from gateway.daemon.local.history import Event
from gateway.elements.element import Rhythmic
from gateway.settings.cabinet import Channel

LEFT_OUT = "flashes steadily; the flashes are not recorded until something else happens"

Edge = Drive | Sensed
Wire = tuple[type, Channel]


class Flashes:
    def __init__(self, controllers: Mapping[str, Controller]) -> None:
        self._wires: dict[Wire, tuple[str, Rhythmic, str]] = {}
        # By signal and wire: the first edge that was left out, and the last.
        self._missed: dict[str, dict[Wire, tuple[Edge, Edge]]] = {}
        for name, controller in controllers.items():
            signal, settings = controller.element, controller.settings
            if isinstance(signal, Rhythmic) and signal.can_flash:
                for kind, wires in (Drive, settings.outputs), (Sensed, settings.inputs):
                    self._wires |= {(kind, y): (name, signal, x) for x, y in wires.items()}

    def __bool__(self) -> bool:
        return bool(self._wires)

    def sift(self, event: Event) -> Iterator[Event]:
        """What to keep in its place. Meanwhile the levels that were kept are those of a flash."""
        subject: str | None = None
        if isinstance(event, Telegram):
            subject = event.element
        elif not isinstance(event, Drive | Sensed | LinkChanged):
            subject = event.subject
        elif not isinstance(event, LinkChanged) and (type(event), event.channel) in self._wires:
            subject, signal, name = self._wires[wire := (type(event), event.channel)]
            if signal.keeps_time(name, output=isinstance(event, Drive)):
                goes_dark = isinstance(event, Drive) and signal.between_flashes
                if goes_dark and subject not in self._missed:
                    self._missed[subject] = {}
                    yield Note(subject, LEFT_OUT, "flashing")
                if (missed := self._missed.get(subject)) is None:
                    yield event
                else:
                    missed[wire] = missed.get(wire, (event,))[0], event
                return
        if subject in self._missed:
            # These come late, but put the levels right.
            yield from (last for first, last in self._missed.pop(subject).values() if first == last)
        yield event
