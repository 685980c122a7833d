"""What a driver may make of the fed lamps at a glance, too short to show whether they flash."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations

from gateway.elements.signal.design import SignalDesign
from hil_rig.kinds.signal.explore.head.facts import worked
from hil_rig.kinds.signal.readings import Lamps, Reading, Readings, drop_time


class HeadReadings(Readings):
    def __init__(self, design: SignalDesign) -> None:
        super().__init__(design)
        self.flashing = [each for each in design.aspects if each.flashing]
        self.flashed = frozenset(lamp for each in self.flashing for lamp in each.flashing)
        """The lamps that flash in any aspect. A flasher puts them all out."""
        self.glimpsed = cache(self._glimpsed)

    def _glimpsed(self, lamps: Lamps) -> Reading:
        """As the flashing aspect of these lamps, if that is the stricter. See `FlashWatch`."""
        aspects = (each for each in self.flashing if worked(each) == lamps)
        return min([self.fed(lamps), *(self.fed(lamps, frozenset(x.flashing)) for x in aspects)])


def obey_time(design: SignalDesign) -> int:
    """For the last coil to drop. A shared relay may first have to show that a lamp is dead."""
    alone = design.head_proof and any(len(worked(each)) > 1 for each in design.aspects)
    return drop_time(design) + design.prove_time * bool(alone)


def between(certain: Lamps, possible: Lamps) -> Iterator[Lamps]:
    ordered = sorted(possible, key=lambda lamp: lamp.name)
    for count in range(len(ordered) + 1):
        for some in combinations(ordered, count):
            yield certain | frozenset(some)
