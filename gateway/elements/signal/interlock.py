"""The rules that join a head and its indicators, by the ordinary calls of each.

The head falls at once, but rises only while every indicator is as the command has it. An indicator
that proves first changes only under a head that has arrived where it is not needed.
"""

from gateway.elements.signal.design import Aspect, Indication, SignalDesign
from gateway.elements.signal.head.behaviour import Head
from gateway.elements.signal.indicator import IndicatorLamps
from gateway.elements.signal.picture import NO_PICTURE, Indications, Picture
from gateway.times import due

Parts = tuple[IndicatorLamps, ...]


class Order:
    """The command in force, less whatever has failed since it came."""

    def __init__(self, design: SignalDesign) -> None:
        self._design = design
        self.aspect = design.stop
        self.indications: Indications = (None,) * len(design.indicators)
        self.picture = NO_PICTURE
        """It waits for the whole of a change to end, but at most twice `prove_time`."""
        self.wake: int | None = None
        self._dark = False
        self._given = design.stop, False  # to the head: the aspect, and whether dark

    def take(self, aspect: Aspect, indications: Indications, *, dark: bool) -> None:
        self.aspect, self._dark = aspect, dark and self._design.dark_coil is not None
        self.indications = indications or (None,) * len(self.indications)

    def forget(self) -> None:
        self.take(self._design.stop, (), dark=False)

    def carry_out(self, head: Head, parts: Parts, now: int) -> None:
        while True:
            self._give_way(head, parts)
            allowed = self._allowed(parts)
            if allowed != self._given:
                self._given = allowed
                head.show(allowed[0], now, dark=allowed[1])
            elif not self._work_indicators(head, parts, now):
                break
        self._report(head, parts, now)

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
        if all(y.settled and y.target is x for x, y in first) and not any(x.stray for x in parts):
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
                    self.aspect = self._stricter(self.aspect, part.design.fallback)
        for _ in parts:  # one that goes out may take the head below the aspects of another
            for n, part in enumerate(parts):
                if wanted[n] and self.aspect not in part.design.aspects:
                    wanted[n] = None
                    self.aspect = self._stricter(self.aspect, part.design.fallback)
        if self._given == (self.aspect, False) and not (head.changing or self._shown(head)):
            # Its lamp may come back by itself, and what was shown with it must not.
            wanted = [x if y.design.fallback else None for x, y in zip(wanted, parts, strict=True)]
        self.indications = tuple(wanted)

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
            return wanted if self._shown(head) and not self._dark else None
        return (None if self._dark else wanted) if head.arrived else part.target

    def _shown(self, head: Head) -> bool:
        there = self._given == (self.aspect, False) and not head.changing
        return there and head.picture.aspect is self.aspect

    def _report(self, head: Head, parts: Parts, now: int) -> None:
        seen = head.picture
        settled = not head.changing and all(part.settled for part in parts)
        if seen.aspect is None or any(part.stray for part in parts):
            self.picture, self.wake = NO_PICTURE, None
        elif settled:
            # A dark signal keeps its whole command, and reports it.
            shown = self.indications if seen.dark else tuple(part.proven for part in parts)
            self.picture, self.wake = Picture(seen.aspect, seen.dark, shown), None
        elif due(self.wake, now) or self._hides_indication(parts):
            self.picture, self.wake = NO_PICTURE, None
        elif self.wake is None and self.picture.aspect:
            self.wake = now + 2 * self._design.prove_time

    def _hides_indication(self, parts: Parts) -> bool:
        """A call-on may light just as its command ends, and plain stop would deny it."""
        return self.picture.aspect is self._design.stop and any(
            lit is not told and lit is not part.target
            for part, told in zip(parts, self.picture.indications, strict=True)
            if self._design.stop in part.design.aspects
            for lit in part.lit
        )

    def _stricter(self, aspect: Aspect, other: Aspect | None) -> Aspect:
        return self._design.stricter(aspect, other) if other else aspect
