"""Spares the wide pass an element's copy of some contacts, which it keeps only to see them move.

The search knows how the contacts stand, so it can tell the element whether they have moved.
"""

from copy import deepcopy
from typing import Any

from hil_rig.safety.explore.outcomes import Levels
from hil_rig.safety.explore.situations import Situation, Situations
from hil_rig.safety.explore.stand_ins import Forgotten


class AnyMovement(Forgotten):
    """In place of an object with `moved(contacts)`, which is first shown to answer as this does."""

    def __init__(self, attribute: str, real: Any, situations: Situations, contacts: Levels) -> None:
        self.attribute, self._contacts = attribute, contacts
        self.answer: bool | None = None
        """During a change of the inputs, until it is given."""
        self._groups = list(situations.sorted_by(lambda each: _after(real, each)[1]).values())
        fresh = situations.among(situations.start)[0]
        if _after(real, fresh) != (False, _memory(real)):
            self.consult()
        for group in self._groups:
            asked = deepcopy(real)
            asked.moved(situations.among(group)[0].levels)
            for number, each in enumerate(situations.each):
                if _after(asked, each) != (not group >> number & 1, _after(real, each)[1]):
                    self.consult()

    def unmoved(self, where: int) -> int:
        """The situations that can follow these without a movement."""
        return sum(group for group in self._groups if group & where)

    def moved(self, contacts: Levels) -> bool:
        answer, self.answer = self.answer, None
        if answer is None or contacts is not self._contacts:
            self.consult()
        return answer


def _after(real: Any, situation: Situation) -> tuple[bool, str]:
    asked = deepcopy(real)
    return asked.moved(situation.levels), _memory(asked)


def _memory(real: Any) -> str:
    return repr(vars(real))
