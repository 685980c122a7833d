"""What the watch over every kind of element has: its terminals, its faults and its mail."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator
from math import inf
from typing import Generic, TypeVar, cast

from gateway.elements.logic import AllOf, Circuit, Not
from gateway.settings.cabinet import ElementSettings
from gateway.times import SECOND
from hil_rig.plant.apparatus import BOUNCE, CHATTER, Apparatus
from hil_rig.plant.faults import Bounce, FalseFeed, Fault, Welded
from hil_rig.safety.judge.ledger import MARGIN, Ledger, Wrong
from hil_rig.safety.judge.mail import Mail
from hil_rig.safety.judge.telegrams import Telegram, Type

RECOVERY = 1 * SECOND

Design = TypeVar("Design")
Plant = TypeVar("Plant")


def conducts(circuit: Circuit, stands: Callable[[str, bool], bool], level: bool = True) -> bool:
    """`stands` says whether a contact may be taken to be at a level.

    The gateway's own logic is not asked, or a mistake in it would cancel out.
    """
    if isinstance(circuit, str):
        return stands(circuit, level)
    if isinstance(circuit, Not):
        return conducts(circuit.term, stands, not level)
    terms = (conducts(term, stands, level) for term in circuit.terms)
    return all(terms) if isinstance(circuit, AllOf) is level else any(terms)


class Watch(ABC, Generic[Design, Plant]):
    takes: tuple[Type, ...] = ()
    gives: tuple[Type, ...]
    """Its commands, and its reports."""
    under_rail = False
    """Whether a broken rail can hold it."""

    def __init__(self, settings: ElementSettings, apparatus: Apparatus, mail: Mail) -> None:
        self.settings = settings
        self.apparatus = apparatus
        self.design, self.plant = cast(Design, settings.design), cast(Plant, apparatus.model)
        self.may_be_held = False
        """Whether the cabinet may refuse its service for reasons of its own."""
        self.mail = mail
        self.clock = mail.clock
        self.ledger = Ledger(settings.name, mail.clock)
        self.able = False
        """Whether the gateway runs, and has the element's devices and their supply."""
        self.faults: frozenset[Fault] = frozenset()
        self.commands = 0
        self._last_there: dict[Fault, int] = {}
        self._unsettled_at = -inf
        relays = [relay.wiring for relay in apparatus.model.relays.values()]
        self.relay_time = max((max(each.pick, each.drop) for each in relays), default=0)
        self.break_time = settings.break_delay + MARGIN
        self.owed: Telegram | None = None
        """The last command, if nothing has happened that would excuse its being ignored."""
        self._latest: tuple[Telegram, int] | None = None
        self._state: Hashable = None
        self._levels = dict(apparatus.contacts)
        self._changed = dict.fromkeys(self._levels, (-inf, -inf))
        self._counted = dict(self._levels)  # each contact, as it stood before its last change
        self.prepare()

    def prepare(self) -> None:
        """The rest of the making, for each kind."""

    @property
    def make_time(self) -> int:
        """For a contact that makes to count."""
        worn = any(isinstance(each, Bounce) for each in self.faults)
        return (CHATTER[-1] if worn else BOUNCE) + self.settings.debounce + self.break_time

    @property
    def sound(self) -> bool:
        """Whether it owes its service. After a repair it may rightly be wary."""
        return self.able and self.mail.open and not self.lately(inf) and not self.may_be_held

    @property
    def settled(self) -> bool:
        """Whether it has had the time to get over a stall, or the loss of its devices."""
        return self.clock.worked - self._unsettled_at > RECOVERY

    def look(self, *, able: bool, stirred: bool = False) -> None:
        """Judge afresh if anything has changed."""
        plant = self.apparatus
        faults = plant.faults
        terminals = *plant.coils.values(), *plant.contacts.values()
        state = able, faults, plant.wake, terminals, *self.world()
        if state == self._state and not stirred:
            return
        self._state = state
        self._last_there.update(dict.fromkeys(self.faults | faults, self.clock.worked))
        if not (able and self.able):
            self._unsettled_at = self.clock.worked
        if able and not self.able and self._latest and self._latest[1] == self.clock.now:
            self.commanded(self._latest[0])  # it was read in the instant of the element's return
        self.able, self.faults = able, faults
        self._follow_contacts()
        if not able or not self.mail.open:
            self.owed = None
            self.forget()
        self.ledger.stands((*self.wrongs(), *self.mail.wrongs()))

    def receive(self, command: Telegram) -> None:
        self.owed = command if self.settled else None
        self.commands += 1
        self._latest = command, self.clock.now
        self.commanded(command)

    def said(self, report: Type, sender: str | None = None) -> Telegram | None:
        return self.mail.said.get(((sender or self.settings.name).rstrip("_"), report))

    def made(self, circuit: Circuit) -> bool:
        return conducts(circuit, lambda name, level: self.apparatus.contacts[name] is level)

    def stuck_up(self, relays: Iterable[str]) -> bool:
        faults = self.lately(self.relay_time)
        return any(Welded(each) in faults or FalseFeed(each) in faults for each in relays)

    def lately(self, within: float) -> set[Fault]:
        """The faults that are there, or were repaired no longer ago."""
        return {each for each, at in self._last_there.items() if self.clock.worked - at <= within}

    def counts_as_made(self, contact: str) -> bool:
        """Whether it has been made for `debounce`, and not open for `break_delay` since."""
        at, worked = self._changed[contact]
        if self._levels[contact]:
            return self._counted[contact] or self.clock.now - at >= self.settings.debounce
        return self._counted[contact] and (at == self.clock.now or self._forgiven(worked))

    def worked_since(self, contact: str) -> float:
        """For how long the gateway can have known of its last change."""
        return self.clock.worked - self._changed[contact][1]

    def _forgiven(self, opened: float) -> bool:
        delay = self.settings.break_delay
        return delay > 0 and self.clock.worked - opened <= delay

    def _follow_contacts(self) -> None:
        for name, made in self.apparatus.contacts.items():
            if made != self._levels[name]:
                self._counted[name] = self.counts_as_made(name)
                self._levels[name] = made
                self._changed[name] = self.clock.now, self.clock.worked

    def world(self) -> Iterable[Hashable]:
        """What else can change, without a terminal showing it."""
        return ()

    def commanded(self, command: Telegram) -> None:
        """The cabinet has received a command that it may obey."""

    def reported(self, report: Telegram) -> None:
        """The cabinet is sending a report."""

    def forget(self) -> None:
        """No command stands any longer."""

    def upset(self) -> None:
        """A stall or a void command has made it uncertain what the element should be doing."""
        self._unsettled_at = self.clock.worked
        self.owed = None

    @abstractmethod
    def wrongs(self) -> Iterator[Wrong]:
        """All that is wrong now."""
