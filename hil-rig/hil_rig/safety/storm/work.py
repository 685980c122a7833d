"""What an interlocking and the trains do to an element, and what goes wrong in its plant."""

from collections.abc import Callable
from dataclasses import astuple
from itertools import accumulate, cycle

from gateway.elements.generic_io.design import GenericIoDesign
from gateway.elements.point.design import PointDesign
from gateway.elements.signal.design import SignalDesign
from gateway.elements.track.design import TrainDetectionDesign
from gateway.settings.cabinet import CAB_BUS, ElementSettings
from gateway.times import MS
from hil_rig.bench.core import Bench
from hil_rig.kinds.generic_io.plant import Panel
from hil_rig.kinds.point.machine import Obstruction, Trailing
from hil_rig.kinds.point.plant import NoMotorPower, StuckOff
from hil_rig.kinds.signal.plant import DeadLamp
from hil_rig.kinds.track.plant import NoTrackPower, Track
from hil_rig.plant import faults as plant
from hil_rig.safety.storm.dice import Dice
from hil_rig.safety.storm.draws import Draw, Plan
from hil_rig.scenario.tokens import written

ELECTRICAL: dict[type, str] = {
    plant.Welded: "welded-relay",
    plant.DeadRelay: "dead-relay",
    plant.FalseFeed: "false-feed",
    plant.OpenContact: "open-contact",
    plant.ShortedContact: "shorted-contact",
    plant.Bounce: "bounce",
    DeadLamp: "dead-lamp",
    StuckOff: "stuck-off",
}
"""An element has one of these at a time, since no wiring can tell every pair from sound working."""

_WEIGHTS: dict[type, int] = {plant.ShortedContact: 8, plant.FalseFeed: 3, plant.Welded: 3}
"""Of the kinds that tend to the wrong side. Any other has 1."""


class Work:
    def __init__(self, bench: Bench, element: ElementSettings, dice: Dice) -> None:
        self.element = element
        self._bench = bench
        self._dice = dice
        self._name = written(element.name)
        buttons = {name for name, wire in element.inputs.items() if wire.device == CAB_BUS}
        self.apparatus = bench.apparatus[element.name]
        self._faults: dict[type, list[plant.Fault]] = {}
        for fault in self.apparatus.possible_faults:
            if buttons.isdisjoint(astuple(fault)):
                self._faults.setdefault(type(fault), []).append(fault)
        self._last = f"move {self._name} normal"
        self._part = ""
        self._switches = []
        if isinstance(design := element.design, GenericIoDesign):
            self._switches = [x.name for x in design.input_channels if set(x.contacts) - buttons]

    @property
    def times(self) -> list[int]:
        """Those after which the element does something by itself."""
        element = self.element
        times = [element.debounce, element.break_delay]
        match design := element.design:
            case PointDesign():
                return [*times, design.changeover, design.prove_time, design.min_travel]
            case SignalDesign():
                return [*times, design.prove_time]
            case GenericIoDesign():
                return [*times, design.prove_time, design.switching_period]
            case TrainDetectionDesign():
                return [*times, design.switching_period]

    def once(self) -> Plan:
        return [(0, draw) for draw in self._turns()(1)]

    def chatter(self) -> Plan:
        """The same thing to and fro, and a track relay for long."""
        dice = self._dice
        count = dice.choice((2, 3, dice.randrange(4, 8)))
        if not self.apparatus.coils and dice.chance(0.4):
            count = dice.randrange(20, 80)
        period = dice.span(30 * MS, 600 * MS if count < 20 else 300 * MS)
        gaps = (dice.near([period]) for _ in range(count))
        return list(zip(accumulate(gaps, initial=0), self._turns()(count), strict=False))

    def fault(self) -> Plan:
        if not self._faults:
            return []
        dice = self._dice
        kind = dice.weighted(list(self._faults), lambda each: _WEIGHTS.get(each, 1))
        fault = dice.weighted(self._faults[kind], lambda each: 4 if self._bites(each) else 1)
        words, place = self._words(fault), self._place(fault)
        topic = "electrical faults" if place else "mechanical and supply faults"
        shortest, longest = dice.choice(((20, 1000), (1000, 4000), (2000, 5000), (3000, 20_000)))
        lasts = dice.span(shortest * MS, longest * MS)
        return [
            (0, Draw(f"inject {words}", topic, breaks=place)),
            (lasts, Draw(f"repair {words}", mends=place)),
        ]

    def _bites(self, fault: plant.Fault) -> bool:
        """Whether it changes something at once, or as soon as the element is next worked."""
        match fault:
            case plant.ShortedContact(contact):
                return not self.apparatus.contacts[contact]
            case plant.OpenContact(contact):
                return self.apparatus.contacts[contact]
            case plant.Welded(relay) | plant.DeadRelay(relay):
                return self.apparatus.coils.get(relay, True)
        return False

    def _words(self, fault: plant.Fault) -> str:
        match fault:
            case NoMotorPower():
                return f"no-motor-power {self._name}"
            case NoTrackPower(section):
                return f"no-track-power {written(section)}"
            case Obstruction(machine):
                kind, part = "obstruction", machine
            case Trailing(machine, through):
                kind, part = "run-through" if through else "trailing", machine
            case _:
                kind, part = ELECTRICAL[type(fault)], astuple(fault)[0]
        return f"{kind} {self._name} {written(part)}"

    def _place(self, fault: plant.Fault) -> str | None:
        if type(fault) not in ELECTRICAL:
            return None
        if isinstance(design := self.element.design, TrainDetectionDesign):
            (part,) = astuple(fault)
            return next(x.name for x in design.sections if part in (x.name, *x.inputs))
        return self.element.name

    def _turns(self) -> Callable[[int], list[Draw]]:
        """Picks a part of the element, and gives so many steps that each change it."""
        model, dice = self._bench.plant[self.element.name], self._dice
        if isinstance(model, Track):
            section = self._part_of(list(model.relays))
            texts = [f"{verb} {written(section)}" for verb in ("occupy", "vacate")]
            return _toggles(texts, section in model.trains, "train movements")
        if isinstance(model, Panel) and self._switches and (dice.chance(0.5) or not model.relays):
            switch = self._part_of(self._switches)
            texts = [f"switch {self._name} {written(switch)} {state}" for state in ("on", "off")]
            return _toggles(texts, model.switches[switch], "switch movements")
        return lambda count: [draw for _ in range(count) if (draw := self._command())]

    def _part_of(self, parts: list[str]) -> str:
        """Mostly the last one."""
        if self._part not in parts or self._dice.chance(0.25):
            self._part = self._dice.choice(parts)
        return self._part

    def _command(self) -> Draw | None:
        text = self._order()
        for _ in range(2):
            if text == self._last:  # a repeat is worth trying, but seldom
                text = self._order()
        self._last = text
        return Draw(text, "commands", commands=self.element.name) if text else None

    def _order(self) -> str:
        dice, name = self._dice, self._name
        match design := self.element.design:
            case PointDesign():
                return f"move {name} {dice.choice(('normal', 'reverse'))}"
            case SignalDesign() if dice.chance(0.2 if design.dimmer else 0.02):
                return f"dim {name} {dice.choice(('day', 'night'))}"
            case SignalDesign():
                dark = " dark" * dice.chance(0.2 if design.dark_coil else 0.02)
                return f"show {name} {written(dice.choice(design.aspects).name)}{dark}"
            case GenericIoDesign() if design.output_channels:
                states = (
                    f"{written(each.name)} {dice.choice(('on', 'on', 'off', 'flashing'))}"
                    for each in design.output_channels
                )
                return f"set {name} {' '.join(states)}"
        return ""


def _toggles(texts: list[str], on: bool, topic: str) -> Callable[[int], list[Draw]]:
    turns = cycle(reversed(texts) if on else texts)
    return lambda count: [Draw(next(turns), topic) for _ in range(count)]
