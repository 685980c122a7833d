"""A signal's filaments as a subject of the search, under a head that may light any lamps."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import cast

from gateway.elements.fault import Fault
from gateway.elements.logic import inputs_of, made
from gateway.elements.signal.behaviour import Signal
from gateway.elements.signal.design import Aspect, Lamp, SignalDesign
from gateway.elements.signal.head.behaviour import Head
from gateway.elements.signal.picture import Picture
from gateway.problems import listed
from hil_rig.kinds.circuits import leaves
from hil_rig.kinds.signal.explore.events import HOLDS, show
from hil_rig.kinds.signal.explore.filaments.watch import Alarms, FilamentWatch, LampSeen
from hil_rig.kinds.signal.explore.stand_ins import LOST, Choices, Done, StandIn
from hil_rig.safety.explore.outcomes import Breach
from hil_rig.safety.explore.situations import Doings, Situation
from hil_rig.safety.explore.subject import HALT, LINK_LOST, Event, Subject
from hil_rig.safety.explore.watches import Together
from hil_rig.safety.rules import Rule


class _LightingHead(StandIn):
    outputs: frozenset[str] = frozenset()
    picture = Picture(None)
    tick = StandIn._hear

    def __init__(self, design: SignalDesign) -> None:
        self._design = design
        self.contacts: Done = {}
        self.told: tuple[object, ...] = ()

    @property
    def faults(self) -> dict[str, Fault]:
        return {}

    @property
    def blind(self) -> bool:
        return bool(self.contacts.get("lost", True))

    @property
    def burning(self) -> list[Lamp]:
        return [lamp for lamp in self._design.lamps if self.contacts[f"{lamp.name} burns"]]

    @property
    def flashing(self) -> list[Lamp]:
        return [lamp for lamp in self._design.lamps if _flashes(lamp, self.contacts)]

    def sense(self, done: Done, dead_coils: frozenset[str], now: int) -> None:
        self.contacts = done

    def show(self, aspect: Aspect, now: int, *, dark: bool = False) -> None:
        self.told += (aspect, dark)

    def hold(self, cause: str | None, now: int) -> None:
        self.told += (cause,)

    def link_lost(self, now: int) -> None:
        self.told += ("link lost",)

    halt = link_lost


def filament_subjects(whole: SignalDesign) -> Iterator[Subject]:
    """Each lamp with a `main` that is wired like none before it, and the next beside it."""
    lamps = [lamp for lamp in whole.every_lamp if lamp.main]
    kinds = {_kind(whole, lamp): n for n, lamp in reversed(list(enumerate(lamps)))}
    for n in sorted(kinds.values()):
        pair = tuple(dict.fromkeys((lamps[n], lamps[(n + 1) % len(lamps)])))
        yield _subject(whole, pair, alone=len(kinds) == 1)


def _kind(design: SignalDesign, lamp: Lamp) -> tuple[object, ...]:
    assert lamp.main
    mains = (each.main for each in design.every_lamp if each.main and each is not lamp)
    shared = not set(inputs_of(*mains)).isdisjoint(inputs_of(lamp.main))
    return type(lamp.main), *(x for _, x in leaves(lamp.main)), shared, lamp in design.flashed


def _subject(whole: SignalDesign, lamps: tuple[Lamp, ...], *, alone: bool) -> Subject:
    design, named = replace(whole, lamps=lamps, indicators=()), [lamp.name for lamp in lamps]
    shows = (show(aspect, False) for aspect in design.aspects)
    return Subject(
        design=design,
        fixed=None,
        element=partial(_element, design),
        watch=lambda: Together(*(FilamentWatch(design, name) for name in named)),
        events=tuple(map(_passed_on, (*shows, *HOLDS, LINK_LOST, HALT))),
        facts=partial(_facts, design),
        assumptions=(),
        report=_report,
        name="the filaments" if alone else f"the filaments of {listed(named, 'and')}",
        split="They are only told which lamps burn, and the head is given none of their"
        f" contacts. {listed(named, 'and')} stand for all lamps that are wired alike.",
        checks=(Rule.FILAMENT,),
        inputs=(),
        outputs=(),
        situations=lambda *_: Doings(_choices(design)),
    )


def _passed_on(event: Event) -> Event:
    """The head must be told just what the signal is, however the filaments stand."""

    def befall(signal: object, now: int) -> None:
        if isinstance(signal, Signal):
            head, twin = cast(_LightingHead, signal.head), _LightingHead(signal.design)
            event.befall(signal, now)
            event.befall(twin, now)
            head.told = () if head.told == twin.told else ("something else",)

    return Event(event.words, befall)


def _element(design: SignalDesign) -> Signal:
    signal = Signal(design)
    signal.head = cast(Head, _LightingHead(design))
    return signal


def _choices(design: SignalDesign) -> Choices:
    choices: Choices = {}
    for lamp in design.lamps:
        name = lamp.name
        choices[f"{name} burns"] = {False: f"{name} goes out", True: f"{name} burns"}
        if lamp in design.flashed:
            choices[f"{name} flashes"] = {False: f"{name} is steady", True: f"{name} is flashing"}
        for wire, sound in leaves(lamp.main or ""):
            words = {True: f"{wire} is made", False: f"{wire} opens"}
            choices[wire] = {level: words[level] for level in (sound, not sound)}
    return choices | LOST


def _flashes(lamp: Lamp, done: Done) -> bool:
    return bool(done.get(f"{lamp.name} flashes")) and not done["lost"]


def _facts(design: SignalDesign, situation: Situation) -> frozenset[tuple[str, LampSeen]]:
    done = situation.levels
    return frozenset(
        (lamp.name, LampSeen(burning, _flashes(lamp, done), bool(made(lamp.main or "", done))))
        for lamp in design.lamps
        for burning in [bool(done[f"{lamp.name} burns"]) and not done["lost"]]
    )


def _report(signal: Signal) -> Alarms:
    if signal.picture is not _LightingHead.picture:
        raise Breach(Rule.FILAMENT, "the report is changed for a filament")
    if cast(_LightingHead, signal.head).told:
        raise Breach(Rule.FILAMENT, "the head is not told just what is commanded")
    return Alarms(frozenset(part for fault in signal.faults.values() for part in fault.parts))
