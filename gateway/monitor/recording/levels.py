"""How a cabinet stood at one moment of the recording."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from gateway.client.status import Status
from gateway.monitor.recording.events import GAP, LEVELS, START, Event
from gateway.settings.cabinet import CabinetSettings

Plain = dict[str, Any]


@dataclass(slots=True)
class Levels:
    """By subject and name. What is absent is unknown, and so is a contact that is None."""

    coils: dict[tuple[str, str], bool] = field(default_factory=dict)
    contacts: dict[tuple[str, str], bool | None] = field(default_factory=dict)
    """Before any debouncing."""
    links: dict[str, bool] = field(default_factory=dict)
    alarms: dict[tuple[str, str], str] = field(default_factory=dict)
    blind: bool = False
    """There has been a gap, and the daemon has not been asked since."""

    def apply(self, event: Event) -> None:
        subject, detail = event.subject, event.detail
        if event.kind in ("coil", "contact"):
            levels = self.coils if event.kind == "coil" else self.contacts
            levels[subject, detail["name"]] = detail["level"]
        elif event.kind == "link":
            self.links[subject] = detail["up"]
        elif event.kind == "alarm" and detail["active"]:
            self.alarms[subject, detail["name"]] = detail["text"]
        elif event.kind == "alarm":
            self.alarms.pop((subject, detail["name"]), None)
        elif event.kind in (START, GAP):
            self.coils, self.contacts, self.links, self.alarms = {}, {}, {}, {}
            self.blind = event.kind == GAP
        if event.kind in (START, LEVELS):
            self.fill(detail)

    def plain(self) -> Plain:
        return {
            "coils": [[*key, on] for key, on in self.coils.items()],
            "contacts": [[*key, made] for key, made in self.contacts.items()],
            "links": dict(self.links),
            "alarms": [[*key, text] for key, text in self.alarms.items()],
            "blind": self.blind,
        }

    def fill(self, plain: Mapping[str, Any]) -> Self:
        """Take from a `plain` whatever is not known here."""
        self.coils = _keyed(plain["coils"]) | self.coils
        self.contacts = _keyed(plain["contacts"]) | self.contacts
        self.links = plain["links"] | self.links
        self.alarms = _keyed(plain["alarms"]) | self.alarms
        self.blind = plain["blind"]
        return self


def at_start(settings: CabinetSettings) -> Levels:
    """A daemon begins with every coil off and every link down, and tells only of changes."""
    coils = {(x.name, coil): False for x in settings.elements.values() for coil in x.outputs}
    return Levels(coils, links=dict.fromkeys(settings.links, False))


def in_status(status: Status) -> Levels:
    elements = status["elements"]
    return Levels(
        {(x["name"], each["name"]): each["on"] for x in elements for each in x["outputs"]},
        {(x["name"], each["name"]): each["raw"] for x in elements for each in x["inputs"]},
        {each["name"]: each["ok"] for each in status["links"]},
        {(each["subject"], each["kind"]): each["cause"] for each in status["alarms"]},
    )


def _keyed(rows: list[list[Any]]) -> dict[tuple[str, str], Any]:
    return {(subject, name): value for subject, name, value in rows}
