"""The latest events of a cabinet, numbered, so that a reader can tell how many it has missed."""

from array import array
from collections.abc import Hashable
from time import monotonic_ns, time_ns
from typing import Any, assert_never

from gateway.cabinet.effects import Alarm, Drive, LinkChanged, Note, Sensed, Telegram, Trace
from gateway.settings.cabinet import CabinetSettings, Channel
from gateway.times import SECOND

KEPT = 8192

Event = Drive | Trace | Note | Alarm


class History:
    """Adding is cheap, since it lies on the way to the relays. Words are made only when asked."""

    def __init__(self, settings: CabinetSettings) -> None:
        self.count = 0
        self._ring: list[Event | None] = [None] * KEPT
        # As objects beside each event, the two times would take a megabyte more.
        self._mono, self._wall = array("q", [0]) * KEPT, array("q", [0]) * KEPT
        self._changed_at: dict[Hashable, int] = {}
        self._links = settings.links
        self._coils: dict[Channel, tuple[str, str]] = {}
        self._contacts: dict[Channel, tuple[str, str]] = {}
        for each in settings.elements.values():
            self._coils |= {wire: (each.name, name) for name, wire in each.outputs.items()}
            self._contacts |= {wire: (each.name, name) for name, wire in each.inputs.items()}

    def add(self, event: Event) -> None:
        now = monotonic_ns()
        if isinstance(event, Sensed):
            self._changed_at[event.channel] = now
        elif isinstance(event, Drive):
            if event.channel not in self._coils:
                return  # the dead-man, whose toggling would crowd out all else
        elif isinstance(event, Alarm):
            self._changed_at[event.subject, event.kind] = now
        elif isinstance(event, LinkChanged):
            self._changed_at[event.link] = now
        at = self.count % KEPT
        self._ring[at], self._mono[at], self._wall[at] = event, now, time_ns()
        self.count += 1

    def touch(self, event: Event) -> None:
        """A contact's age begins anew, whether or not its change is added."""
        if isinstance(event, Sensed):
            self._changed_at[event.channel] = monotonic_ns()

    def age(self, key: Hashable) -> float | None:
        at = self._changed_at.get(key)
        return None if at is None else round((monotonic_ns() - at) / SECOND, 3)

    def since(self, number: int, most: int) -> tuple[int, list[dict[str, Any]]]:
        """Some events from `number` on, with the number of the first that is still kept."""
        first = max(number, self.count - KEPT)
        kept = (each % KEPT for each in range(first, min(first + most, self.count)))
        return first, [
            {"mono": self._mono[at], "wall": self._wall[at], **self._fields(event)}
            for at in kept
            if (event := self._ring[at])
        ]

    def _fields(self, event: Event) -> dict[str, Any]:
        match event:
            case Drive(channel, level) | Sensed(channel, level):
                coil = isinstance(event, Drive)
                names = self._coils if coil else self._contacts
                subject, name = names.get(channel, channel)
                about = {"kind": "coil" if coil else "contact", "subject": subject, "name": name}
                return {**about, "channel": str(channel), "level": level}
            case Telegram(link, element, data, incoming):
                about = {"kind": "telegram", "subject": element or link, "link": link}
                about["dialect"] = self._links[link].dialect.name
                return {**about, "incoming": incoming, "data": data.hex()}
            case LinkChanged(link, up):
                return {"kind": "link", "subject": link, "up": up}
            case Note(subject, text, means):
                return {"kind": "note", "subject": subject, "means": means, "text": text}
            case Alarm(subject, kind, text, active, channels):
                about = {"kind": "alarm", "subject": subject, "name": kind, "text": text}
                return {**about, "active": active, "channels": list(map(str, channels))}
            case _:
                assert_never(event)
