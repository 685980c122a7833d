"""The order in which a point's coils may be fed, and its motors started."""

from collections.abc import Iterator
from math import inf

from gateway.elements.point.design import PointDesign, TwoCoils
from gateway.times import spoken
from hil_rig.kinds.point.drive_rules import never_both, proven_first
from hil_rig.kinds.point.plant import Point
from hil_rig.safety.judge.ledger import Wrong
from hil_rig.safety.judge.watch import RECOVERY, Watch
from hil_rig.safety.rules import Rule


class Sequence:
    def __init__(self, watch: Watch[PointDesign, Point]) -> None:
        self._watch, self._design = watch, watch.design
        design, drive = watch.design, watch.design.drive
        self.directions = (
            (drive.normal, drive.reverse)
            if isinstance(drive, TwoCoils)
            else tuple(relay.coil for relay in design.directions)
        )
        """The coils for each end. A polarity output is none, since it may be on at rest."""
        self._up_since: dict[str, int] = {}
        self._fed: set[str] = set()
        self._staggered = [x.contactor.coil for x in design.machines if x.contactor]
        self._picked_at: dict[str, int] = {}
        self._started = -1

    def up_for(self, coil: str) -> float:
        """For how long the gateway can have known that a relay is up."""
        return self._watch.clock.worked - self._up_since.get(coil, inf)

    def still_up(self, coil: str) -> bool:
        return self.up_for(coil) > self._watch.make_time + self._design.changeover

    def wrongs(self) -> Iterator[Wrong]:
        watch, design = self._watch, self._design
        fed = {coil for coil, on in watch.apparatus.coils.items() if on}
        picked, self._fed = fed - self._fed, fed
        self._hold_contactors_apart(picked)
        if design.stagger:
            self._hold_stagger(picked)
        self._up_since = {
            relay.coil: self._up_since.get(relay.coil, watch.clock.worked)
            for relay in (*design.directions, *design.unlock)
            if watch.made(relay.up)
        }
        if not (driving := fed.intersection(self.directions)):
            return
        if len(driving) > 1:
            both = "coils of WR" if design.control else "direction contactors"
            watch.ledger.happened(never_both(design), f"fed both {both}")
        driven = "WR" if design.control else "a direction contactor"
        for name, relay in ("lock relay", design.lock), ("isolator", design.isolator):
            if relay and relay.coil not in self._up_since:
                text = f"drove {driven} with the {name} not proven"
                yield Wrong(proven_first(design), text, watch.break_time)

    def _hold_contactors_apart(self, picked: set[str]) -> None:
        pair = self._design.directions
        for relay, other in zip(pair, reversed(pair), strict=True):
            if relay.coil in picked and self.up_for(other.coil) > self._watch.make_time:
                text = f"picked {relay.coil} with {other.coil} still up"
                self._watch.ledger.happened(Rule.WELDED, text)

    def _hold_stagger(self, picked: set[str]) -> None:
        """A fault can start motors together, so then only the coils are held to it."""
        watch, stagger = self._watch, self._design.stagger
        now, within = watch.clock.now, spoken(stagger)
        self._picked_at = {
            x: self._picked_at.get(x, now) for x in self._staggered if x in self._fed
        }
        recent = [coil for coil, at in self._picked_at.items() if now - at < stagger]
        if watch.able and len(recent) > 1 and picked.intersection(recent):
            watch.ledger.happened(Rule.STAGGER, f"picked {' and '.join(recent)} within {within}")
        before, self._started = self._started, max((self._started, *watch.plant.starts))
        sound = watch.able and not watch.lately(RECOVERY)
        if sound and self._started > before and watch.plant.latest_gap < stagger:
            watch.ledger.happened(Rule.STAGGER, f"started two motors within {within}")
