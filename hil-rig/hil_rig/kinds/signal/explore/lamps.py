"""Which lamps may burn although they are not fed, or the other way round."""

from gateway.elements.signal.design import Lamp, SignalDesign
from gateway.times import MS
from hil_rig.kinds.signal.explore.facts import SignalFacts
from hil_rig.kinds.signal.readings import Lamps
from hil_rig.safety.explore.outcomes import JUST

FLASH = 100 * MS
"""How long a lamp may yet light whose coil fell before it had proven."""


class LampMotion:
    def __init__(self, design: SignalDesign) -> None:
        self._design = design
        self.fed: Lamps = frozenset()
        self.isolator_on = False
        self.going: dict[Lamp, int] = {}
        """Dropped and not yet dark, until it counts as welded."""
        self._coming: dict[Lamp, int] = {}  # fed and not yet proven, until it counts as failed
        self._flashing: dict[Lamp, int] = {}  # dropped while it was coming

    def follow(self, facts: SignalFacts, outputs: frozenset[str], now: int) -> Lamps:
        """Gives the lamps that prove with their coils off."""
        design, was_on = self._design, self.isolator_on
        fed = frozenset([lamp for lamp in design.lamps if lamp.coil in outputs])
        proving = facts.proving or frozenset()
        self._follow_lamps(fed, proving, now)
        self.isolator_on = design.isolator is not None and design.isolator.coil in outputs
        if facts.cut_off or (facts.isolator_down and not (was_on and self.isolator_on)):
            self.going, self._flashing = {}, {}  # all fall together, in their own order
        return frozenset([lamp for lamp in proving - fed if lamp.coil])

    def _follow_lamps(self, fed: Lamps, proving: Lamps, now: int) -> None:
        prove_time = self._design.prove_time
        coming, flashing, going = self._coming, self._flashing, self.going
        self._coming, self._flashing, self.going = {}, {}, {}
        for lamp in self._design.lamps:
            if lamp in fed and lamp not in self.fed:
                coming[lamp] = now + (prove_time - JUST)
            elif lamp in self.fed and lamp not in fed:
                going[lamp] = now + (prove_time - JUST)
                if lamp in coming and lamp not in proving:
                    flashing[lamp] = now + (min(FLASH, prove_time) - JUST)
            if lamp in fed:
                if lamp in coming and lamp not in proving and now < coming[lamp]:
                    self._coming[lamp] = coming[lamp]
            elif lamp in going and now < going[lamp]:
                if lamp in flashing and now < flashing[lamp]:
                    self._flashing[lamp] = flashing[lamp]
                if lamp in proving or lamp in self._flashing:
                    self.going[lamp] = going[lamp]
        self.fed = fed
