"""The rules that join a head and its indicators, by the ordinary calls of each.

The head falls at once, but rises only while every indicator is as the command has it. An indicator
that proves first changes only under a head that has arrived where it is not needed.
"""

from gateway.elements.signal.design import Aspect, Indication, SignalDesign
from gateway.elements.signal.head.behaviour import Head
from gateway.elements.signal.indicator import IndicatorLamps
from gateway.elements.signal.picture import Indications

Parts = tuple[IndicatorLamps, ...]


class Order:
    """The command in force, less whatever has failed since it came."""

    def __init__(self, design: SignalDesign) -> None:
        self._design = design
        self.aspect = design.stop
        self.indications: Indications = (None,) * len(design.indicators)
        self._dark = False
        self._whole = False  # no indication that proves first has been given up
        self._given = design.stop, False  # to the head: the aspect, and whether dark

    def take(self, aspect: Aspect, indications: Indications, *, dark: bool) -> None:
        self.aspect, self._dark = aspect, dark and self._design.dark_coil is not None
        self.indications = indications or (None,) * len(self.indications)
        self._whole = True

    def forget(self) -> None:
        self.take(self._design.stop, (), dark=False)
        self._whole = False

    def move(self, head: Head, parts: Parts, now: int) -> bool:
        """Give the head or the indicators what they need next. False if that is nothing."""
        self._give_way(head, parts)
        if (allowed := self._allowed(parts)) == self._given:
            return self._work_indicators(head, parts, now)
        self._given = allowed
        head.show(allowed[0], now, dark=allowed[1])
        return True

    def _note_head(self, head: Head) -> None:
        """It may have fallen back by itself, or been put to stop."""
        aspect, dark = self._given
        if head.target is aspect and head.dark is dark:
            return
        self._given = head.target, head.dark
        if head.target is self._design.stop:
            self.forget()
        else:
            self.aspect = self._stricter(self.aspect, head.target)

    def _keep(self, kept_for: Aspect, parts: Parts) -> None:
        """A lamp kept beside a shorted contact shows an aspect, which needs its indications."""
        stop, pairs = self._design.stop, list(zip(self.indications, parts, strict=True))
        first = [(wanted, part) for wanted, part in pairs if part.design.fallback]
        proven = self._whole and all(y.settled and y.target is x for x, y in first)
        if proven and not any(x.stray for x in parts):
            self.take(stop, tuple(x if y.design.fallback else None for x, y in pairs), dark=False)
            self._given = stop, False
        else:
            self.forget()
            self._given = kept_for, False  # so that the head is told stop, and lets the lamp go

    def _give_way(self, head: Head, parts: Parts) -> None:
        if kept_for := head.kept_for:
            self._keep(kept_for, parts)
            return
        self._note_head(head)
        if head.held is not None or head.blind or head.obstructed or any(x.stray for x in parts):
            self.forget()
        wanted = list(self.indications)
        for n, part in enumerate(parts):
            if (failed := wanted[n]) and part.failing and part.target is failed:
                wanted[n] = failed.fallback
                if not failed.fallback:
                    self._go_without(part)
        for _ in parts:  # one that goes out may take the head below the aspects of another
            for n, part in enumerate(parts):
                if wanted[n] and self.aspect not in part.design.aspects:
                    wanted[n] = None
                    self._go_without(part)
        first = [x if y.design.fallback else None for x, y in zip(wanted, parts, strict=True)]
        there = first != wanted and self._given == (self.aspect, False)
        if there and not (head.changing or self._shown(head)):
            wanted = first  # its lamp may come back by itself, and what was shown with it must not
        self.indications = tuple(wanted)

    def _go_without(self, part: IndicatorLamps) -> None:
        if part.design.fallback:
            self.aspect, self._whole = self._stricter(self.aspect, part.design.fallback), False

    def _allowed(self, parts: Parts) -> tuple[Aspect, bool]:
        """The most that the head may be given now."""
        stop, (given, dark) = self._design.stop, self._given
        if self._dark:
            ready = dark or all(part.settled and not part.target for part in parts)
            return (self.aspect, True) if ready else (stop, False)
        allowed, present = self.aspect, stop if dark else given
        for wanted, part in zip(self.indications, parts, strict=True):
            first = part.design.fallback
            if not part.settled or part.target is not (wanted if first else None):
                allowed = self._stricter(
                    self._stricter(allowed, present), first if wanted else None
                )
        return allowed, False

    def _work_indicators(self, head: Head, parts: Parts, now: int) -> bool:
        moved = False
        for wanted, part in zip(self.indications, parts, strict=True):
            if (fed := self._to_feed(head, part, wanted)) is not part.target:
                part.feed(fed, now)
                moved = True
        return moved

    def _to_feed(
        self, head: Head, part: IndicatorLamps, wanted: Indication | None
    ) -> Indication | None:
        if head.cut_dark or head.blind:
            return None
        if not part.design.fallback:
            return wanted if wanted and not self._dark and self._shown(head) else None
        return (None if self._dark else wanted) if head.arrived else part.target

    def _shown(self, head: Head) -> bool:
        there = self._given == (self.aspect, False) and not head.changing
        return there and head.picture.aspect is self.aspect

    def _stricter(self, aspect: Aspect, other: Aspect | None) -> Aspect:
        return self._design.stricter(aspect, other) if other else aspect
