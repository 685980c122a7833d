"""What a signal does about a stray lamp: one that proves although its coil is off.

Either its relay is up, and the lamp burns, or its proving contact is shorted. The picture must be
the most restrictive that the working relays can give in the first case, and not be spoiled in the
second. The stop lamp tells them apart, since a relay that is up cuts its feed. In order:

1. If the stop lamp burns beside it, the signal reads stop already.
2. The dark relay, if there is one, puts out every lamp.
3. A lamp of a more restrictive aspect is kept or lit beside it: green becomes yellow and green.
"""

from collections.abc import Callable, Set
from enum import Enum, auto

from gateway.elements.signal.design import Aspect, Lamp, Look, SignalDesign
from gateway.elements.signal.head.lamp_trust import LampTrust
from gateway.times import due, earliest


class Cut(Enum):
    """The use of the dark relay against the present stray lamps."""

    UNTRIED = auto()
    TRYING = auto()
    HOLDING = auto()  # they went out. Nothing can now show whether they have been mended
    IN_VAIN = auto()


class Containment:
    def __init__(self, design: SignalDesign) -> None:
        self._design = design
        self.cut = Cut.UNTRIED
        self.strays: tuple[Lamp, ...] = ()
        self.burning = False
        """Whether the stop lamp has borne out that they really burn."""
        self.trust = LampTrust(design)
        self._cut_ends: int | None = None

    @property
    def dark(self) -> bool:
        return self.cut in (Cut.TRYING, Cut.HOLDING)

    @property
    def wake(self) -> int | None:
        return earliest(self._cut_ends, self.trust.wake)

    def believes(self, lamp: Lamp) -> bool:
        """Whether a lamp that proves may be reported as lit."""
        doubtful = self.dark or (lamp in self.strays and not self.burning)
        return not doubtful and self.trust.trusts(lamp)

    def blind(self, *, dark_is_dead: bool) -> None:
        """Darkness is safe whatever has become of the lamps meanwhile. A lit lamp is not."""
        self.burning, self._cut_ends = False, None
        self.cut = Cut.HOLDING if self.dark and not dark_is_dead else Cut.UNTRIED

    def may_try_again(self, aspect: Aspect) -> bool:
        """Ends the darkness, if this command allows all that the stray lamps could show."""
        order = self._design.aspects
        using = [each for each in order if set(each.lamps) & set(self.strays)]
        if order.index(aspect) < order.index((self._shown() or using)[-1]):
            return False
        self.cut, self._cut_ends = Cut.UNTRIED, None
        return True

    def cut_has_failed(self, fed: tuple[Lamp, ...], lit: Set[Lamp], now: int) -> bool:
        """While it is dark. If the stray lamps still prove, the dark relay is let go."""
        if self.cut is Cut.TRYING:
            unfed = (lamp for lamp in self._design.lamps if lamp.coil and lamp not in fed)
            self.strays = tuple(x for x in unfed if x in self.strays or x in lit)
        if lit.isdisjoint(self.strays):
            self.cut, self._cut_ends = Cut.HOLDING, None
        elif self._cut_ends is None or due(self._cut_ends, now):
            self.cut, self._cut_ends = Cut.IN_VAIN, None
            if fed and lit.isdisjoint(fed):
                self.trust.distrust(self.strays)  # the others went out, so the relay does cut
        return not self.dark

    def follow(self, strays: tuple[Lamp, ...], lit: Set[Lamp], now: int, *, idle: bool) -> None:
        """While it is not dark. `idle` if every coil is off, and the lamps have had their time."""
        design = self._design
        if not set(strays) <= set(self.strays) or not strays:
            self.cut = Cut.UNTRIED
        self.strays = strays
        witnesses = design.witnesses(strays)
        stop_lit = witnesses & lit
        if not strays or any(map(self.trust.trusts, stop_lit)):
            self.burning = False
        elif design.dark_coil and self.cut is Cut.UNTRIED and (idle or self._shown()):
            self.cut, self._cut_ends = Cut.TRYING, now + design.prove_time
        elif idle:
            # Even a stop lamp that is distrusted may be burning, and another lamp would put it out.
            witnessed = bool(witnesses) and not stop_lit and not self.trust.stop_dead
            self.burning = witnessed and any(map(self.trust.trusts, strays))

    def beside(
        self, fed: tuple[Lamp, ...], asked: Aspect, is_dead: Callable[[Lamp], bool]
    ) -> tuple[Lamp, ...]:
        """The lamps to feed beside the stray ones.

        Until those are known to burn, nothing is fed that the command does not allow. Otherwise
        one shorted contact would hold a signal at caution that could show stop. With its stop lamp
        dead it could not, and what is lit stays lit.
        """
        order = self._design.aspects
        if self.dark or self._design.head_proof or not (fed or self.burning):
            return ()
        if not (shown := self._shown()):
            return ()
        stricter = tuple(x for x in order[1 : order.index(shown[-1])] if not x.flashing)
        if self.burning:
            return self._strictest(stricter, is_dead)
        lit = next((each for each in stricter if _worked(each) == fed), None)
        if not lit or any(map(is_dead, fed)) or self._rank_with(fed) is None:
            return ()
        if not any(map(self.trust.trusts, self.strays)):
            return ()
        return fed if order.index(lit) <= order.index(asked) or self.trust.stop_dead else ()

    def _strictest(
        self, stricter: tuple[Aspect, ...], is_dead: Callable[[Lamp], bool]
    ) -> tuple[Lamp, ...]:
        """One lamp: at best a working one that makes the picture a stricter reading."""
        named = {aspect.look for aspect in self._design.aspects}  # and so can be reported
        choice = {
            lamp: (is_dead(lamp), rank, self._look((*self.strays, lamp)) not in named)
            for each in stricter
            for lamp in _worked(each)
            if lamp not in self.strays
            if (rank := self._rank_with((lamp,))) is not None
        }
        return (min(choice, key=choice.__getitem__),) if choice else ()

    def _rank_with(self, lamps: tuple[Lamp, ...]) -> float | None:
        """How the picture would read with these beside the stray ones, unless it is no better.

        One that is in no reading may be better, and comes after every one that surely is.
        """
        ranks = self._design.ranks
        alone = ranks.get(self._look(self.strays), ranks[self._shown()[-1].look])
        rank = ranks.get(self._look((*self.strays, *lamps)), alone - 0.5)
        return rank if rank < alone else None

    def _look(self, lamps: tuple[Lamp, ...]) -> Look:
        return Look.of(self._design.fed_by(tuple(x.coil for x in lamps if x.coil)))

    def _shown(self) -> list[Aspect]:
        """The aspects that the stray lamps make by themselves, the least restrictive last."""
        coils = {None, *(lamp.coil for lamp in self.strays)}
        shown = [x for x in self._design.aspects[1:] if {y.coil for y in x.lamps} <= coils]
        return [each for each in shown if not each.flashing] or shown


def _worked(aspect: Aspect) -> tuple[Lamp, ...]:
    return tuple(lamp for lamp in aspect.lamps if lamp.coil)
