"""What an interlocking and the trains do to an element, and what goes wrong in its plant."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import astuple
from itertools import accumulate, cycle
from typing import Generic, TypeVar, cast

from gateway.settings.cabinet import CAB_BUS, ElementSettings
from gateway.times import MS
from hil_rig.plant import faults as plant
from hil_rig.plant.apparatus import Apparatus
from hil_rig.safety.storm.draws import Dice, Draw, Plan
from hil_rig.scenario.tokens import written

Design = TypeVar("Design")
Plant = TypeVar("Plant")
Turns = Callable[[int], list[Draw]]
"""Gives so many steps, each of which changes one part of an element."""

ELECTRICAL: dict[type, str] = {
    plant.Welded: "welded-relay",
    plant.DeadRelay: "dead-relay",
    plant.FalseFeed: "false-feed",
    plant.OpenContact: "open-contact",
    plant.ShortedContact: "shorted-contact",
    plant.Bounce: "bounce",
}
_WEIGHTS: dict[type, int] = {plant.ShortedContact: 8, plant.FalseFeed: 3, plant.Welded: 3}
"""Of the kinds that tend to the wrong side. Any other has 1."""


class Work(ABC, Generic[Design, Plant]):
    size = 1.0
    """The more that can go wrong in a kind of element, the more often it is worked."""
    electrical = ELECTRICAL
    """It has one of these at a time, since no wiring can tell every pair from sound working."""
    longest = 0
    """If what a command sets going ends by itself: the time to wait for that."""
    last = ""
    """The last command."""

    def __init__(self, element: ElementSettings, apparatus: Apparatus, dice: Dice) -> None:
        self.element, self.apparatus, self.dice = element, apparatus, dice
        self.design, self.plant = cast(Design, element.design), cast(Plant, apparatus.model)
        self.name = written(element.name)
        self.buttons = {name for name, wire in element.inputs.items() if wire.device == CAB_BUS}
        self._faults: dict[type, list[plant.Fault]] = {}
        for fault in apparatus.possible_faults:
            if self.buttons.isdisjoint(astuple(fault)):
                self._faults.setdefault(type(fault), []).append(fault)
        self._part = ""
        self.times = [element.debounce, element.break_delay]
        """Those after which the element does something by itself."""
        self.prepare()

    @abstractmethod
    def prepare(self) -> None:
        """The rest of the making, for each kind: its own `times` at least."""

    def once(self) -> Plan:
        return [(0, draw) for draw in self.turns()(1)]

    def chatter(self) -> Plan:
        """The same thing to and fro, and for long if the field alone moves it."""
        dice = self.dice
        count = dice.choice((2, 3, dice.randrange(4, 8)))
        if not self.apparatus.coils and dice.chance(0.4):
            count = dice.randrange(20, 80)
        period = dice.span(30 * MS, 600 * MS if count < 20 else 300 * MS)
        gaps = (dice.near([period]) for _ in range(count))
        return list(zip(accumulate(gaps, initial=0), self.turns()(count), strict=False))

    def fault(self) -> Plan:
        if not self._faults:
            return []
        dice = self.dice
        kind = dice.weighted(list(self._faults), lambda each: _WEIGHTS.get(each, 1))
        fault = dice.weighted(self._faults[kind], lambda each: 4 if self.bites(each) else 1)
        words, place = self.words(fault), self.place(fault) if kind in self.electrical else None
        topic = "electrical faults" if place else "mechanical and supply faults"
        shortest, longest = dice.choice(((20, 1000), (1000, 4000), (2000, 5000), (3000, 20_000)))
        lasts = dice.span(shortest * MS, longest * MS)
        return [
            (0, Draw(f"inject {words}", topic, breaks=place)),
            (lasts, Draw(f"repair {words}", mends=place)),
        ]

    def bites(self, fault: plant.Fault) -> bool:
        """Whether it changes something at once, or as soon as the element is next worked."""
        match fault:
            case plant.ShortedContact(contact):
                return not self.apparatus.contacts[contact]
            case plant.OpenContact(contact):
                return self.apparatus.contacts[contact]
            case plant.Welded(relay) | plant.DeadRelay(relay):
                return self.apparatus.coils.get(relay, True)
        return False

    def words(self, fault: plant.Fault) -> str:
        """As `inject` and `repair` take it."""
        return f"{self.electrical[type(fault)]} {self.name} {written(astuple(fault)[0])}"

    def place(self, fault: plant.Fault) -> str:
        """Of an electrical fault: what must be mended before it has another."""
        return self.element.name

    def turns(self) -> Turns:
        """Picks what is to be worked. Unless a kind has more, that is by `order`."""
        return lambda count: [draw for _ in range(count) if (draw := self._command())]

    def order(self) -> str:
        """A command of the interlocking, if it takes any."""
        return ""

    def part_of(self, parts: list[str]) -> str:
        """Mostly the last one."""
        if self._part not in parts or self.dice.chance(0.25):
            self._part = self.dice.choice(parts)
        return self._part

    def _command(self) -> Draw | None:
        text = self.order()
        for _ in range(2):
            if text == self.last:  # a repeat is worth trying, but seldom
                text = self.order()
        self.last = text
        return Draw(text, "commands", commands=self.element.name) if text else None


def toggles(texts: list[str], on: bool, topic: str) -> Turns:
    turns = cycle(reversed(texts) if on else texts)
    return lambda count: [Draw(next(turns), topic) for _ in range(count)]
