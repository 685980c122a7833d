"""The evaluator of an axle counter. It knows of a train only what it has counted."""

from dataclasses import dataclass

from hil_rig.plant.faults import Fault
from hil_rig.plant.relays import Contact, RelayWiring


@dataclass(frozen=True, slots=True)
class Miscount(Fault):
    """The count goes wrong at once, and again with each train. Only a reset mends the count."""

    section: str


@dataclass(frozen=True, slots=True)
class EvaluatorWiring:
    reset: RelayWiring
    resettable: tuple[Contact, ...] = ()


class Evaluator:
    def __init__(self, wiring: EvaluatorWiring) -> None:
        self.wiring = wiring
        self.astray = False
        """Whether the count will not come back to nought by itself."""
        self.forgotten = False
        """Whether a train stands in the section that a reset has wiped from the count."""
        self._train = False
        self._faulty = False

    @property
    def occupied(self) -> bool:
        return self.astray or (self._train and not self.forgotten)

    @property
    def resettable(self) -> bool:
        """The count is not nought, although the last axle went out."""
        return self.astray and not self._train

    def count(self, *, train: bool, faulty: bool, reset: bool) -> None:
        """It holds the count at nought for as long as the reset relay is up: the worst case."""
        if (faulty and (train or not self._faulty)) or (self.forgotten and not train):
            self.astray = True
        self._train, self._faulty = train, faulty
        self.forgotten = train and (self.forgotten or reset)
        self.astray &= not reset
