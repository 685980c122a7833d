"""The rhythm of a flashing aspect. Each phase is a step of the feed, proven like any other."""

from gateway.elements.fault import Fault, Trouble, astray, metered
from gateway.elements.logic import Contacts
from gateway.elements.signal.design import Aspect, SignalDesign
from gateway.elements.signal.head.feed import Coils, Feed, Lamps
from gateway.elements.signal.step import SETTLE, flash_settle
from gateway.times import due


class Flashing:
    def __init__(self, design: SignalDesign) -> None:
        self._design = design
        self.aspect: Aspect | None = None
        """From its first dark phase on. Until then its lamps are lit like any others."""
        self.out: Lamps = ()
        """The lamps that are in their dark phase."""
        self.proven = False
        """Whether both phases have proven."""
        self.wake: int | None = None
        """The end of the phase, which is put off until that phase has proven."""
        self.fault: Fault | None = None
        """Until a dark phase next proves."""

    def outputs(self, picked: Coils) -> Coils:
        if not self.out:
            return picked
        if self._design.flasher:
            return *picked, self._design.flasher
        return tuple([coil for coil in picked if coil != self.out[0].coil])

    def lighting(self, aspect: Aspect, feed: Feed, now: int) -> None:
        """The first flash counts from its first lamp. A long one would hold back the report."""
        if self.wake is None and any(
            x in aspect.flashing and x in feed.fed for x in feed.step.lamps
        ):
            self.wake = now + min(self._design.flash_lit, self._design.prove_time)

    def tick(self, now: int) -> None:
        if due(self.wake, now):
            self.wake = None

    def obeys(self, feed: Feed, contacts: Contacts) -> bool:
        """Once the phase has had its time. A lit one is judged with the other lamps."""
        if not self.out:
            return True
        if feed.proofs.blanked(self.out, contacts):
            self.proven, self.fault = True, None
            return True
        proofs = [lamp.lit if self._design.flasher else lamp.worked for lamp in self.out]
        names = tuple(lamp.name for lamp in self.out)
        wrong = tuple(dict.fromkeys(astray(contacts, *proofs, up=False)))
        self.fault = Fault(Trouble.NOT_FLASHING, names, metered(contacts, *proofs), wrong)
        return False

    def next_phase(self, aspect: Aspect, feed: Feed, now: int) -> bool:
        """If it is time. Each is timed from now, so that a stall never shortens the one after."""
        if self.wake is not None or feed.changing or not feed.picked:
            return False
        self.aspect, self.out = aspect, () if self.out else aspect.flashing
        self.wake = now + (self._design.flash_dark if self.out else self._design.flash_lit)
        feed.step.begin(aspect.flashing, now)
        return True

    def stop(self, feed: Feed, now: int) -> bool:
        """True if it was between flashes. A lamp that its own relay has put out then stays out."""
        out = self.out
        if out and self._design.flasher:
            feed.proofs.switched(now)
            # The flasher may yet be seen to pick.
            settle = flash_settle(self._design.prove_time) if feed.step.running else SETTLE
            feed.step.begin(out, now, settle)
        elif out:
            feed.picked = self.outputs(feed.picked)
            feed.switched(out, now, up=False)
            feed.step.begin(out if feed.step.running else (), now)
        self.aspect, self.out, self.proven, self.wake = None, (), False, None
        return bool(out)
