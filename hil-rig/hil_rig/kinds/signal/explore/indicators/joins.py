"""The invariants that join a head and its indicators, held by what each is given and tells."""

from typing import NamedTuple

from gateway.elements.signal.design import Aspect, Indication, Indicator, SignalDesign
from hil_rig.safety.explore.outcomes import Breach
from hil_rig.safety.explore.watches import Witness
from hil_rig.safety.rules import Rule


class Given(NamedTuple):
    """An aspect by its place in the type file, and whether dark."""

    place: int
    dark: bool

    @property
    def lit(self) -> int:
        """A dark head counts as stop."""
        return 0 if self.dark else self.place


class Part(NamedTuple):
    """An indicator in one step. Indications are by name."""

    had: str | None
    has: str | None
    settled: bool
    failing: bool
    stray: bool


class Joining(NamedTuple):
    """One move of the joining rules, with what they could know before it."""

    words: str
    fell: bool
    keeps: bool
    """The head has gone to stop for a stray lamp, but keeps lamps of the command beside it."""
    had: Given
    has: Given
    parts: tuple[Part, ...]
    finished: bool
    lost: bool
    cut: bool
    """The dark relay has put out every lamp."""
    arrived: bool
    """The head shows no more than it was last given."""
    shown: int | None
    """The aspect that the head proves, lit and at rest. Only if an indication depends on it."""

    def __str__(self) -> str:
        return self.words


class JoinWatch(Witness):
    def __init__(self, design: SignalDesign) -> None:
        self._design = design
        self._place, self._dark = 0, False
        self._due: tuple[Indication | None, ...] = (None,) * len(design.indicators)
        self._whole = False  # no indication that proves first has been given up
        self._held = False
        self._busy = True  # nothing is heard between two moves

    def show(
        self, aspect: Aspect, now: int, *, dark: bool, indications: tuple[Indication | None, ...]
    ) -> None:
        if not self._busy:
            self._place, self._dark, self._due = self._of(aspect), dark, indications
            self._whole = True
        self._busy = True

    def hold(self, cause: str | None, now: int) -> None:
        if not self._busy:
            self._held = cause is not None
        self._busy = True

    def link_lost(self, now: int) -> None:
        if not self._busy:
            self._forget()
        self._busy = True

    halt = link_lost

    def check(self, _: None, outputs: frozenset[str], move: Joining | None, now: int) -> None:
        if move is None:
            return
        self._busy = not move.finished
        self._give_way(move)
        if move.has.place > self._place and (move.finished or move.has != move.had):
            text = f"the head is {self._told(move)}, where {self._name(self._place)} is in force"
            raise Breach(_or_stray(Rule.ASPECT, move), text)
        for indicator, due, part in zip(
            self._design.indicators, self._due, move.parts, strict=True
        ):
            self._check_head(move, indicator, due, part)
            self._check_indication(move, indicator, due, part)

    def _give_way(self, move: Joining) -> None:
        """Whatever has failed or ended stays so until a new command."""
        if move.lost or self._held or any(part.stray for part in move.parts):
            self._forget()
        if move.fell:
            self._place = min(self._place, move.had.place)
        due = list(self._due)
        for n, (indicator, part) in enumerate(
            zip(self._design.indicators, move.parts, strict=True)
        ):
            if (failed := due[n]) and part.failing and part.had == failed.name:
                due[n] = failed.fallback
                self._go_without(indicator, due[n])
        for _ in () if move.keeps else due:
            for n, indicator in enumerate(self._design.indicators):
                if due[n] and self._design.aspects[self._place] not in indicator.aspects:
                    due[n] = None
                    self._go_without(indicator, None)
        self._due = tuple(due)

    def _go_without(self, indicator: Indicator, instead: Indication | None) -> None:
        if indicator.fallback and not instead:
            self._whole = False
            self._place = min(self._place, self._of(indicator.fallback))

    def _check_head(
        self, move: Joining, indicator: Indicator, due: Indication | None, part: Part
    ) -> None:
        """An indicator that does not prove first must be dark before the head rises."""
        first = indicator.fallback
        wanted = due.name if due and first else None
        ready = part.settled and part.had == wanted
        if move.keeps and move.finished and first and not (ready and self._whole):
            text = f"the head keeps its lamps, but {indicator.name} is not as commanded"
            raise Breach(Rule.INDICATOR, text)
        if ready:
            return
        free = self._of(first) if first and due else 0
        rises = move.has.lit > move.had.lit
        if move.has.lit > free and due and first and (rises or move.finished):
            text = f"the head is {self._told(move)}, but {due.lamp.name} is not proven"
            raise Breach(Rule.INDICATOR, text)
        if move.has.lit > free and rises:
            text = f"the head is {self._told(move)}, but {indicator.name} is not proven dark"
            raise Breach(Rule.INDICATION, text)

    def _check_indication(
        self, move: Joining, indicator: Indicator, due: Indication | None, part: Part
    ) -> None:
        first, it = indicator.fallback, f"{indicator.name} {part.has}"
        waits = bool(first) and not (move.arrived or move.lost or move.cut)
        judged = part.has != part.had or (move.finished and not waits)
        if part.has and judged and not (due and part.has == due.name):
            raise Breach(_or_stray(Rule.INDICATION, move), f"{it} is fed unasked")
        if part.has and judged and not first and move.shown != self._place:
            text = f"{it} is fed, but the head does not prove {self._name(self._place)}"
            raise Breach(Rule.INDICATION, text)
        if first and part.had and part.has != part.had and not (move.lost or move.cut):
            allowed = self._of(first) if due else self._place
            if not move.arrived or move.had.lit > allowed:
                text = f"{indicator.name} {part.had} is put out before the head has come down"
                raise Breach(Rule.INDICATOR, text)

    def _forget(self) -> None:
        self._place, self._dark, self._due = 0, False, (None,) * len(self._due)
        self._whole = False

    def _told(self, move: Joining) -> str:
        return f"{'left at' if move.has == move.had else 'given'} {self._name(move.has.place)}"

    def _of(self, aspect: Aspect) -> int:
        return self._design.aspects.index(aspect)

    def _name(self, place: int) -> str:
        return self._design.aspects[place].name


def _or_stray(rule: Rule, move: Joining) -> Rule:
    return Rule.STRAY if any(part.stray for part in move.parts) else rule
