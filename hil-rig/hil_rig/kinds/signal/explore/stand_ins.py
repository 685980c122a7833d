"""What takes the place of a signal's other parts while one is searched.

Each may do anything that the real part's own search allows, and has nothing else that could be
read. So code that comes to rely on more is not passed in silence.
"""

from collections.abc import Mapping
from typing import Any, NoReturn

from gateway.elements.signal.design import Aspect, Indication, Indicator, SignalDesign
from gateway.elements.signal.picture import Picture
from hil_rig.safety.explore.outcomes import Breach, Refused
from hil_rig.safety.rules import Rule

Choices = dict[str, dict[Any, str]]
"""For `Doings`: what may be asked, each answer, and how it is told."""
Done = Mapping[str, Any]
LOST: Choices = {"lost": {False: "every channel works", True: "a channel is lost"}}
AT_REST, ARRIVED, CHANGING = range(3)
_SOUND, _STRAY, _KEEPS = range(3)


class StandIn:
    wake = None

    def _hear(self, *_: object, **__: object) -> None:
        pass

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("__"):
            raise AttributeError(name)
        raise Refused("its parts rely on more of each other than the search holds them to", name)


class Unheeded(StandIn):
    """The filaments. They are told which lamps burn, and nothing may be asked of them."""

    watch = StandIn._hear

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("__"):
            raise AttributeError(name)
        raise Breach(Rule.FILAMENT, "what the signal does depends on its filaments")


class Idle(StandIn):
    """The joining rules, or the report, where they have nothing to do."""

    indications = ()
    move = renew = StandIn._hear


class _Called(StandIn):
    """A real part may answer differently as soon as it is called, so that ends a step."""

    def __init__(self) -> None:
        self.done: Done = {}
        self.called = False

    def _does(self, what: str) -> Any:
        if self.called:
            raise Refused("its parts act on each other's answers in a way that cannot be followed")
        return self.done[what]


class AnyHead(_Called):
    """It keeps the promises of `PromiseWatch`."""

    outputs: frozenset[str] = frozenset()
    dim = tick = StandIn._hear

    def __init__(self, design: SignalDesign) -> None:
        super().__init__()
        self._design = design
        self.target, self.dark = design.stop, False
        self.held: str | None = None
        self._cleared = False  # when it last heard of a command, that or its target was not stop

    @staticmethod
    def proofs(design: SignalDesign) -> Choices:
        """What a report may depend on."""
        darkness = {False: "the head is lit", True: "the head proves dark"}
        return {
            "motion": {
                AT_REST: "the head is at rest",
                ARRIVED: "the head's lamps have followed, or had their time",
                CHANGING: "the head is changing",
            },
            "proves": {x.name: f"the head proves {x.name}" for x in design.aspects}
            | {"": "the head proves no aspect"},
            "dark": darkness if design.dark_coil else {False: ""},
        }

    @staticmethod
    def choices(design: SignalDesign) -> Choices:
        *lower, last = enumerate(design.aspects)
        cut = {False: "the dark relay drops", True: "the head goes dark for a stray lamp"}
        return AnyHead.proofs(design) | {
            "falls": {last[0] + 1: "the head keeps to what it is given"}
            | {n: f"the head falls back to {x.name}" for n, x in reversed(lower)},
            "stray": {
                _SOUND: "the head has no stray lamp",
                _STRAY: "the head has a stray lamp",
                _KEEPS: "the head keeps its lamps beside a stray one",
            },
            "cut": cut if design.dark_coil else {False: ""},
            **LOST,
        }

    @property
    def blind(self) -> bool:
        return bool(self.done.get("lost", False))

    @property
    def changing(self) -> bool:
        return bool(self._does("motion") != AT_REST)

    @property
    def arrived(self) -> bool:
        return bool(self._does("motion") != CHANGING)

    @property
    def obstructed(self) -> bool:
        return bool(self._does("stray") != _SOUND)

    @property
    def kept_for(self) -> Aspect | None:
        keeps = self._cleared and self._does("stray") == _KEEPS
        return self._design.aspects[-1] if keeps else None

    @property
    def cut_dark(self) -> bool:
        return bool(self._does("cut"))

    @property
    def picture(self) -> Picture:
        name = self._does("proves")
        aspect = next((each for each in self._design.aspects if each.name == name), None)
        return Picture(aspect, bool(aspect and self._does("dark") and (self.dark or self.changing)))

    def sense(self, done: Done, dead_coils: frozenset[str], now: int) -> None:
        self.done, self.called, aspects = done, False, self._design.aspects
        if self.blind or self.held is not None:
            self.link_lost(now)
        elif self.dark or self.target is not aspects[0]:
            to = done["falls"]
            if to == 0 or self.kept_for:
                self.target, self.dark = aspects[0], False
            elif to < aspects.index(self.target):
                self.target = aspects[to]

    def show(self, aspect: Aspect, now: int, *, dark: bool = False) -> None:
        self.target, self.dark, self.called = aspect, dark, True
        self.allow(aspect, now, dark=dark)

    def allow(self, aspect: Aspect, now: int, *, dark: bool) -> None:
        self._cleared = not (aspect is self.target is self._design.stop)

    def hold(self, cause: str | None, now: int) -> None:
        self.held = cause

    def link_lost(self, now: int) -> None:
        self.target, self.dark, self._cleared = self._design.stop, False, False


class AnyIndicator(_Called):
    """It keeps the promises of `IndicatorWatch`."""

    tick = StandIn._hear

    def __init__(self, design: Indicator) -> None:
        super().__init__()
        self.design = design
        self.target: Indication | None = None
        self._blind = True

    @staticmethod
    def choices(design: Indicator) -> Choices:
        it = f"the {design.name} indicator"
        return {
            f"{design.name} late": {False: f"{it} has followed", True: f"{it} is changing"},
            f"{design.name} fails": {False: f"no lamp of {it} is dead", True: f"{it}'s lamp fails"},
            f"{design.name} stray": {False: f"{it} has no stray lamp", True: f"{it} proves unfed"},
        }

    @property
    def outputs(self) -> tuple[str, ...]:
        return (self.target.lamp.name,) if self.target else ()

    @property
    def stray(self) -> bool:
        return not self._blind and self._is("stray")

    @property
    def failing(self) -> bool:
        return bool(self.target) and self._is("fails")

    @property
    def settled(self) -> bool:
        return not (self._blind or self.stray or self.failing or self._is("late"))

    @property
    def proven(self) -> Indication | None:
        return self.target if self.settled else None

    def sense(self, done: Done, now: int, *, blind: bool = False) -> None:
        self.done, self.called, self._blind = done, False, blind
        if blind:
            self.target = None

    def feed(self, indication: Indication | None, now: int) -> None:
        self.target, self.called = None if self._blind else indication, True

    def _is(self, what: str) -> bool:
        return bool(self._does(f"{self.design.name} {what}"))
