"""What the invariants need to know of a point's wires, and in which situations each fact holds."""

from collections.abc import Hashable, Iterable
from functools import cache, reduce
from operator import and_, or_
from typing import Any, NamedTuple

from gateway.elements.logic import AllOf, Circuit, Not
from gateway.elements.point.design import End
from hil_rig.kinds.circuits import leaves
from hil_rig.kinds.point.explore.proofs import WR, Needs, PointProofs, other
from hil_rig.safety.explore.situations import Situations


class PointReport(NamedTuple):
    end: End | None
    degraded: End | None
    unintended: bool
    failed: bool

    def __str__(self) -> str:
        lost = "an unintended position" if self.unintended else "no end position"
        position = self.end.value if self.end else lost
        degraded = f", degraded {self.degraded.value}" if self.degraded else ""
        return f"reports {position}{degraded}{'; the command has failed' * self.failed}"


class PointFacts(NamedTuple):
    """Each speaks of all machines or of any. One that cannot matter to a step is left false."""

    cut_off: bool = False
    """An input is unknown, or an output cannot be driven."""
    # Of a report
    trailed: bool = False
    end_proven: bool = False
    degraded_proven: bool = False
    # With direction contactors: where the motor is fed to, or may be
    fed_normal: bool = False
    fed_reverse: bool = False
    maybe_normal: bool = False
    maybe_reverse: bool = False
    # With a polarity output
    lock_down: bool = False
    polarity_lost: bool = False
    """WLR cannot be read, or the polarity output cannot be driven."""
    # While a relay is fed, and always where direction contactors can pause with none fed
    all_down: bool = False
    # While a relay is fed
    both_ends: bool = False
    idle_down: bool = False
    """So are the direction contactors and staggered contactors that are not fed."""
    opposite_down: bool = False
    motors_down: bool = False
    """So is every staggered contactor, fed or not."""
    unlocked: bool = False
    """Every relay that comes before the direction is proven up."""
    newest_up: bool = False
    held_up: bool = False
    """So is every other relay that is fed."""
    wr_normal: bool = False
    wr_reverse: bool = False


class PointSorter:
    """Sorts a set of situations by the facts that hold in them."""

    def __init__(self, proofs: PointProofs, situations: Situations) -> None:
        self._proofs, self._levels, self._dead = proofs, situations.by_level, situations.by_dead
        self._blind = self._unknown(self._levels)
        self._facts = cache(self._find_facts)

    def __call__(
        self, where: int, outputs: frozenset[str], report: Any
    ) -> list[tuple[Hashable, int]]:
        parts: list[tuple[dict[str, bool], int]] = [({}, where)]
        for name, holds in self._facts(outputs, report):
            split = [({**facts, name: True}, there & holds) for facts, there in parts]
            split += [(facts, there & ~holds) for facts, there in parts]
            parts = [part for part in split if part[1]]
        return [(PointFacts(**facts), there) for facts, there in parts]

    def _find_facts(
        self, outputs: frozenset[str], report: PointReport | None
    ) -> list[tuple[str, int]]:
        proofs, drive = self._proofs, outputs - {self._proofs.polarity}
        facts = {"cut_off": self._blind | _any(x for dead, x in self._dead.items() if dead)}
        if report:
            facts["trailed"] = _any(map(self._reports, proofs.trailed.values()))
            if report.end:
                facts["end_proven"] = self._proven(report.end, excused=())
            if report.degraded:
                facts["degraded_proven"] = self._proven(report.degraded, proofs.minor)
        for end, coil in proofs.contactors.items():
            cuts, opposite = self._up(proofs.cuts), [proofs.contactors[other(end)]]
            facts[f"fed_{end.value}"] = cuts & self._up([coil]) & self._down(opposite)
            stirring = _all(map(self._stirs, (coil, *proofs.cuts)))
            facts[f"maybe_{end.value}"] = stirring & ~self._up(opposite)
        if proofs.contactors and not proofs.unlock:
            facts["all_down"] = self._down(proofs.relays)
        if proofs.polarity and proofs.lock:
            undriven = _any(x for dead, x in self._dead.items() if proofs.polarity in dead)
            facts["polarity_lost"] = undriven | self._unknown(x for x, _ in proofs.up[proofs.lock])
            facts["lock_down"] = self._down([proofs.lock])
        return [*(facts | self._while_driven(drive) if drive else facts).items()]

    def _while_driven(self, drive: frozenset[str]) -> dict[str, int]:
        proofs = self._proofs
        newest = proofs.newest(drive)
        facts = {
            "both_ends": _any(
                self._at(x, End.NORMAL) & self._at(x, End.REVERSE) for x in proofs.machines
            ),
            "all_down": self._down(proofs.relays),
            "idle_down": self._down(x for x in proofs.switched if x not in drive),
            "opposite_down": self._down(x for x in proofs.contactors.values() if x not in drive),
            "motors_down": self._down(proofs.staggered),
            "unlocked": self._up(proofs.unlock),
            "newest_up": self._up([newest] if newest else []),
            "held_up": self._up(x for x in proofs.relays if x in drive and x != newest),
        }
        for end in End if proofs.staggered and not proofs.contactors else ():
            facts[f"wr_{end.value}"] = self._at(WR, end) & ~self._at(WR, other(end))
        return facts

    def _proven(self, end: End, excused: Iterable[str]) -> int:
        proofs, far = self._proofs, other(end)
        if proofs.flaw(end):
            return 0
        there = _all(self._at(part, end) for part in proofs.ends[end] if part not in excused)
        away = _any(self._at(part, far) for part in proofs.ends[far])
        idle = self._down([proofs.contactors[far]] if proofs.contactors else [])
        return there & ~away & idle & ~self._blind

    def _at(self, part: str, end: End) -> int:
        return self._stand(self._proofs.ends[end][part])

    def _up(self, coils: Iterable[str]) -> int:
        proofs = self._proofs
        return _all(0 if proofs.relay_flaw(x) else self._stand(proofs.up[x]) for x in coils)

    def _down(self, coils: Iterable[str]) -> int:
        return _all(self._stand(self._proofs.down[coil]) for coil in coils)

    def _stirs(self, coil: str) -> int:
        """Some contact says that the relay is up."""
        return _any(self._levels[name][not level] for name, level in self._proofs.down[coil])

    def _stand(self, needs: Needs) -> int:
        return _all(self._levels[name][level] for name, level in needs)

    def _unknown(self, names: Iterable[str]) -> int:
        return _any(self._levels[name][None] for name in names)

    def _reports(self, circuit: Circuit) -> int:
        """A trailing contact is no proof, so its circuit is taken as it is written."""
        return self._conducts(circuit) & ~self._unknown(name for name, _ in leaves(circuit))

    def _conducts(self, circuit: Circuit) -> int:
        if isinstance(circuit, str):
            return self._levels[circuit][True]
        if isinstance(circuit, Not):
            return ~self._conducts(circuit.term)
        return (_all if isinstance(circuit, AllOf) else _any)(map(self._conducts, circuit.terms))


def _all(sets: Iterable[int]) -> int:
    return reduce(and_, sets, ~0)


def _any(sets: Iterable[int]) -> int:
    return reduce(or_, sets, 0)
