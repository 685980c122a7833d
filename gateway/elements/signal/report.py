"""The one picture that a head and its indicators prove together."""

from gateway.elements.signal.design import SignalDesign
from gateway.elements.signal.head.behaviour import Head
from gateway.elements.signal.interlock import Parts
from gateway.elements.signal.picture import NO_PICTURE, Indications, Picture
from gateway.times import due


class Report:
    def __init__(self, design: SignalDesign) -> None:
        self._design = design
        self.picture = NO_PICTURE
        """It waits for the whole of a change to end, but at most twice `prove_time`."""
        self.wake: int | None = None

    def renew(self, head: Head, parts: Parts, commanded: Indications, now: int) -> None:
        seen = head.picture
        settled = not head.changing and all(part.settled for part in parts)
        if seen.aspect is None or any(part.stray for part in parts):
            self.picture, self.wake = NO_PICTURE, None
        elif settled:
            # A dark signal keeps its whole command, and reports it.
            shown = commanded if seen.dark else tuple(part.proven for part in parts)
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
