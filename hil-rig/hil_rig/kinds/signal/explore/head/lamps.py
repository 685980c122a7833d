"""Which lamps may burn although they are not fed, or the other way round."""

from gateway.elements.signal.design import Lamp, SignalDesign
from gateway.times import MS
from hil_rig.kinds.signal.explore.head.facts import SignalFacts, fed_lamps
from hil_rig.kinds.signal.readings import Lamps
from hil_rig.safety.explore.outcomes import JUST

FLICKER = 100 * MS
"""How long a lamp may yet light whose coil fell before it had proven."""


class LampMotion:
    def __init__(self, design: SignalDesign) -> None:
        self._design = design
        self.fed: Lamps = frozenset()
        self.isolator_on = self._flasher_on = False
        self.going: dict[Lamp, int] = {}
        """Dropped and not yet dark, until it counts as welded."""
        self._coming: dict[Lamp, int] = {}  # fed and not yet proven, until it counts as failed
        self._flickering: dict[Lamp, int] = {}  # dropped while it was coming

    def follow(self, facts: SignalFacts, outputs: frozenset[str], now: int) -> Lamps:
        """Gives the lamps that prove with their coils off, or whose read-backs do."""
        design, was_on = self._design, self.isolator_on
        fed = fed_lamps(design, outputs)
        shared = design.head_proof and facts.proving is not None
        proving = (facts.relays_up if shared else facts.proving) or frozenset()
        relit = self._flasher_on and design.flasher not in outputs
        self._flasher_on = design.flasher in outputs
        self._follow_lamps(fed, proving, now, relit=relit and not design.head_proof)
        self.isolator_on = design.isolator is not None and design.isolator.coil in outputs
        if facts.cut_off or (facts.isolator_down and not (was_on and self.isolator_on)):
            self.going, self._flickering = {}, {}  # all fall together, in their own order
        return frozenset([lamp for lamp in proving - fed if lamp.coil])

    def _follow_lamps(self, fed: Lamps, proving: Lamps, now: int, *, relit: bool) -> None:
        prove_time = self._design.prove_time
        coming, flickering, going = self._coming, self._flickering, self.going
        self._coming, self._flickering, self.going = {}, {}, {}
        for lamp in self._design.lamps:
            if lamp in fed and (lamp not in self.fed or (relit and lamp in self._design.flashed)):
                coming[lamp] = now + (prove_time - JUST)
            elif lamp in self.fed and lamp not in fed:
                going[lamp] = now + (prove_time - JUST)
                if lamp in coming and lamp not in proving:
                    flickering[lamp] = now + (min(FLICKER, prove_time) - JUST)
            if lamp in fed:
                if lamp in coming and lamp not in proving and now < coming[lamp]:
                    self._coming[lamp] = coming[lamp]
            elif lamp in going and now < going[lamp]:
                if lamp in flickering and now < flickering[lamp]:
                    self._flickering[lamp] = flickering[lamp]
                if lamp in proving or lamp in self._flickering:
                    self.going[lamp] = going[lamp]
        self.fed = fed
