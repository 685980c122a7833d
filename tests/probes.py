"""What tests read off a bench, and the rig itself has no use for."""

from typing import NamedTuple

from hil_rig.kinds.signal.plant import Signal


def logged(bench, text):
    return [line for line in bench.log if text in line]


def process_of(bench):
    """The `Popen` of a bench's daemon."""
    return bench._harness.process.child


def moved(point):
    """Whether any motor of a point's plant has ever moved its machine."""
    return any(machine.run_time for machine in point.machines.values())


class Picture(NamedTuple):
    """What a driver saw from some moment on."""

    time: int
    lit: frozenset[str]


class FilmedSignal(Signal):
    """Keeps every picture, however brief. The fixture `filmed` puts it in every plant."""

    def __init__(self, wiring):
        self.pictures, self._now = [], 0
        super().__init__(wiring)

    @property
    def lit(self):
        return self.pictures[-1].lit

    @lit.setter
    def lit(self, lamps):
        if not self.pictures or lamps != self.lit:
            self.pictures.append(Picture(self._now, lamps))

    def settle(self, fed, faults, now):
        self._now = now
        super().settle(fed, faults, now)
