"""The coils of a head's lamps, and what is made of the proofs while they change.

A change goes one lamp at a time, each proven before the next, and breaks before it makes.
Yellow and green therefore never shows its green alone, neither in coming nor in going.
"""

from collections.abc import Collection

from gateway.elements.logic import Contacts
from gateway.elements.signal.design import Lamp, SignalDesign
from gateway.elements.signal.head.proving import OwnProofs, SharedProof
from gateway.elements.signal.step import SETTLE, Step, flash_settle
from gateway.times import MS, due, earliest

REPEATER_MARGIN = 100 * MS
"""How much longer than a dark phase the repeater of a flashing lamp may hold the stop lamp out."""

Coils = tuple[str, ...]
Lamps = tuple[Lamp, ...]


class Feed:
    """In its calls, `wanted` is the coils to end with, and `out` the lamps between two flashes."""

    def __init__(self, design: SignalDesign) -> None:
        self._design = design
        self.picked: Coils = ()
        """In the order of picking. A lamp's is here also between its flashes."""
        self.step = Step(design.prove_time)
        self.proofs = SharedProof(design) if design.head_proof else OwnProofs(design)
        self._repeater_ends: int | None = None

    @property
    def wake(self) -> int | None:
        return earliest(self.step.wake, self.proofs.wake, self._repeater_ends)

    @property
    def fed(self) -> Lamps:
        return self._design.fed_by(self.picked)

    @property
    def lamps(self) -> Lamps:
        """The fed ones that have a coil, in the order of picking."""
        return tuple([lamp for lamp in self.fed if lamp.coil]) if self.picked else ()

    @property
    def idle(self) -> bool:
        return not self.picked and not self.step.running

    @property
    def stop_held_out(self) -> bool:
        """Whether a repeater may be keeping the stop lamp dark, which then shows nothing."""
        return self._repeater_ends is not None and not self.picked

    @property
    def changing(self) -> bool:
        return self.step.running or self.proofs.wake is not None or self.stop_held_out

    @property
    def settle(self) -> int:
        """How long a lamp that is put out now may yet be seen to light."""
        design, step = self._design, self.step
        if design.head_proof or design.flashed.isdisjoint(step.lamps) or not step.may_prove:
            return SETTLE * step.running
        return flash_settle(design.prove_time)

    def drop_all(self) -> None:
        self.picked, self._repeater_ends = (), None
        self.step.end()

    def await_lamps(self, now: int, settle: int = 0) -> None:
        """Any of their relays may have dropped only a moment ago."""
        self.step.begin(self._design.worked, now, settle)
        self.switched(self._design.worked, now, up=False)

    def switched(self, lamps: Lamps, now: int, *, up: bool) -> None:
        design = self._design
        self.proofs.switched(now)
        if not design.repeated.isdisjoint(lamps):
            hold = design.flash_dark + REPEATER_MARGIN + design.prove_time
            self._repeater_ends = None if up else now + hold

    def tick(
        self, wanted: Coils, out: Lamps, lit: Collection[Lamp], contacts: Contacts, now: int
    ) -> None:
        self.step.tick(now)
        if self.step.may_prove and self._proven(wanted, out, contacts):
            self.step.end()
        if (ends := self._repeater_ends) is not None and (
            due(ends, now) or (self.idle and self._design.stop_cut.issubset(lit))
        ):
            self._repeater_ends = None

    def judge(self, wanted: Coils, out: Lamps, contacts: Contacts) -> list[Lamp]:
        """The lamps that have had their time, and do not obey."""
        design, stepping = self._design, self.step.running
        # Between two steps or two flashes the stop lamp comes and goes as the back contacts let it.
        at_rest = not stepping and self.picked == wanted
        spared = self.step.lamps if design.head_proof else self.step.lamps + out
        if self.stop_held_out or (out and not design.flasher):
            spared += tuple(design.stop_cut)
        judged = [x for x in design.lamps if (x.coil or at_rest) and x not in spared]
        idle = not (stepping or out or self._must_drop(wanted))
        return self.proofs.judge(judged, self.fed, contacts, idle=idle)

    def switch_next(self, wanted: Coils, now: int) -> bool:
        """Switch one coil towards those wanted, if the last step allows it."""
        if self._must_drop(wanted):
            coil, up = self.picked[-1], False
            # Dropping waits for the lamp dropped before, but never for a lamp to light.
            if any(lamp.coil not in self.picked for lamp in self.step.lamps):
                return False
            self.picked = self.picked[:-1]
        elif self.picked != wanted and not self.step.running and not self._proof_awaited(wanted):
            coil, up = wanted[len(self.picked)], True
            self.picked += (coil,)
        else:
            return False
        lamps = tuple([lamp for lamp in self._design.worked if lamp.coil == coil])
        relighting = tuple([lamp for lamp in self.step.lamps if lamp.coil in self.picked])
        self.step.begin(lamps + relighting, now, settle=self.settle)
        self.switched(lamps, now, up=up)
        return True

    def _must_drop(self, wanted: Coils) -> bool:
        return self.picked != wanted[: len(self.picked)]

    def _proof_awaited(self, wanted: Coils) -> bool:
        """Whether a lamp that must prove before the next coil picks has yet to do so."""
        if self._design.dark_coil in wanted:
            return self.changing
        return self.proofs.wake is not None and bool(self.picked)

    def _proven(self, wanted: Coils, out: Lamps, contacts: Contacts) -> bool:
        if out:
            return self.proofs.blanked(out, contacts)
        design, awaited = self._design, self.step.lamps
        # The stop lamp must light before the dark relay picks, or it would seem to have gone out.
        if self.picked == wanted or (design.dark_coil in wanted and not self.picked):
            awaited += design.stop.lamps
        if design.head_proof and not self._must_drop(wanted):
            awaited += self.lamps  # they may have shared their proof with a dead lamp until now
        return self.proofs.followed(awaited, self.fed, contacts)
