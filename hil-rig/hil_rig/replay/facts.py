"""Recorded events in the words of a scenario: what was done to a cabinet, and what it did."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from enum import Enum, auto

from gateway.monitor.recording import Event
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.codec import Telegram, TelegramError, decode
from gateway.settings.cabinet import CAB_BUS, CabinetSettings, ElementSettings
from hil_rig.kinds.table import kind_of
from hil_rig.scenario.tokens import written


class Role(Enum):
    THROW = auto()
    """A command that is carried out once, as a throw or a reset is."""
    ORDER = auto()
    """A command that stands until the next."""
    CONNECTION = auto()
    INPUT = auto()
    DEVICE = auto()
    COIL = auto()
    REPORT = auto()
    """A state, as the interlocking is told of it."""
    FAILURE = auto()
    """Movement Failed, which is told once and is no state."""
    ALARM = auto()
    FOREIGN = auto()
    """Something that bears on the element, and that no step can do. If `on`, it goes on."""


@dataclass(frozen=True, slots=True)
class Fact:
    event: Event
    role: Role
    subject: str
    text: str
    """A step, a condition, or for `FOREIGN` a description. Empty if it only ends the last one."""
    topic: Hashable = None
    """Of one subject, a later fact on the same topic takes an earlier one's place."""
    on: bool = False


def forced(element: str, contact: str, *, made: bool) -> str:
    return f"force {written(element)} {written(contact)} {'made' if made else 'open'}"


def facts_in(event: Event, settings: CabinetSettings) -> Iterator[Fact]:
    subject, detail = event.subject, event.detail
    if event.kind == "link" and not detail["up"]:
        served = (name for name, each in settings.elements.items() if each.link == subject)
        yield from (Fact(event, Role.CONNECTION, name, "") for name in served)
    elif event.kind == "alarm" and detail["name"] == "device" and subject in settings.devices:
        yield Fact(event, Role.DEVICE, subject, "", on=detail["active"])
    elif (element := settings.elements.get(subject)) and event.kind == "telegram":
        try:
            telegram = decode(bytes.fromhex(detail["data"]), settings.links[element.link].dialect)
        except TelegramError:
            return  # The Reset PDI that answers it is replayed as the end of the connection.
        yield from _said(event, element, telegram)
    elif element:
        yield from _done(event, element)


def _done(event: Event, element: ElementSettings) -> Iterator[Fact]:
    name = element.name
    match event.kind, event.detail:
        case "coil", {"name": coil, "level": on}:
            text = f"coil {written(name)} {written(coil)} {'on' if on else 'off'}"
            yield Fact(event, Role.COIL, name, text, coil, on)
        case ("contact", {"channel": wire}) | ("alarm", {"channels": [wire, *_]}) if wire in (
            str(x) for x in element.inputs.values() if x.device == CAB_BUS
        ):
            yield Fact(event, Role.FOREIGN, name, "the buttons of the MMI")
        case "note", _ if event.means == "flashing":
            text = f"the flashes of {name}, which are not recorded"
            yield Fact(event, Role.FOREIGN, name, text, on=True)
        case "contact", {"name": contact, "level": bool(made)}:
            yield Fact(event, Role.INPUT, name, forced(name, contact, made=made))
        case "alarm", {"name": kind} if kind in kind_of(element).replay.holds(element):
            yield Fact(event, Role.FOREIGN, name, f"the hold on {name} for a broken rail")
        case "alarm", {"name": kind, "text": text, "active": active}:
            condition = f"alarm {written(name)} {written(text)}" if active else ""
            yield Fact(event, Role.ALARM, name, condition, kind)


def _said(event: Event, element: ElementSettings, telegram: Telegram) -> Iterator[Fact]:
    name, message, replay = element.name, telegram.message, kind_of(element).replay
    match message:
        case m.InitialisationCompleted() if not event.detail["incoming"]:
            yield Fact(event, Role.CONNECTION, name, "", on=True)
        case m.ClosePdi() | m.ResetPdi() | m.PdiNotAvailable():
            yield Fact(event, Role.CONNECTION, name, "")
        case m.ReleaseForMaintenance():
            yield Fact(event, Role.FOREIGN, name, f"the release of {name} for maintenance")
            yield Fact(event, Role.CONNECTION, name, "")
        case _ if telegram.interface is not kind_of(element).interface:
            pass
        case m.MovementFailed() if not event.detail["incoming"]:
            yield Fact(event, Role.FAILURE, name, f"movement-failed {written(name)}", event.id)
        case _ if event.detail["incoming"]:
            role = Role.THROW if replay.locked else Role.ORDER
            if text := replay.command(message, element):
                yield Fact(event, role, name, text, type(message).__name__)
            elif text := replay.pulse(telegram, element):
                yield Fact(event, Role.THROW, name, text, telegram.receiver)
        case _:
            if text := replay.report(telegram, element):
                yield Fact(event, Role.REPORT, name, text, telegram.sender)
