"""Where the parts of a cabinet leave their effects, and where its alarms stand."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from gateway.cabinet.effects import Alarm, Effect, Note, Remember
from gateway.elements.distrust import Suspects
from gateway.settings.cabinet import Channel

Courier = Callable[[list[Effect]], None]


class Outbox:
    def __init__(self, courier: Courier | None = None) -> None:
        self._courier = courier
        self.alarms: dict[tuple[str, str], Alarm] = {}
        self._effects: list[Effect] = []
        self._muted = True
        self._distrusted: dict[str, Suspects] = {}

    def put(self, effect: Effect) -> None:
        self._effects.append(effect)

    def take(self) -> list[Effect]:
        effects, self._effects = self._effects, []
        return effects

    def hand_over(self) -> None:
        """Give the courier, if there is one, what need not wait for the end of the call."""
        if self._courier:
            self._courier(self.take())

    def note(self, subject: str, text: str) -> None:
        self._effects.append(Note(subject, text))

    def distrusts(self, element: str, suspects: Suspects) -> None:
        if suspects != self._distrusted.get(element, frozenset()):
            everyone = {**self._distrusted, element: suspects}
            self._distrusted = {name: each for name, each in everyone.items() if each}
            self._effects.append(Remember(self._distrusted))

    def mute(self, muted: bool) -> None:
        """Contacts that are still settling, and links that we close, are nobody's fault."""
        self._muted = muted
        if not muted:
            self._effects += self.alarms.values()

    def alarm(self, subject: str, kind: str, text: str, channels: Iterable[Channel] = ()) -> None:
        alarm = Alarm(subject, kind, text, channels=tuple(channels))
        if self.alarms.get((subject, kind)) != alarm:
            self.alarms[subject, kind] = alarm
            self._announce(alarm)

    def clear(self, subject: str, kind: str) -> None:
        if alarm := self.alarms.pop((subject, kind), None):
            self._announce(replace(alarm, active=False))

    def _announce(self, alarm: Alarm) -> None:
        if not self._muted:
            self._effects.append(alarm)
