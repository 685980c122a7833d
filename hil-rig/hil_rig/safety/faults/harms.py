"""Which of the judge's spells are lasting, and how long the others were."""

from collections.abc import Sequence
from typing import NamedTuple

from hil_rig.safety.limits import Limit
from hil_rig.safety.rules import Rule, Spell


class Harm(NamedTuple):
    spell: Spell
    lasting: bool
    length: int = 0
    """Of a transient, with those under the same rule that led into it without a break."""
    sequel: str = ""
    """When it came, if that was after the operation."""


class Harms:
    """Of one run. Each spell is judged once, when all has next come to rest."""

    def __init__(self) -> None:
        self._judged: set[tuple[object, ...]] = set()
        self._harms: list[Harm] = []

    def take(self) -> list[Harm]:
        harms, self._harms = self._harms, []
        return harms

    def at_rest(self, spells: Sequence[Spell], quiet_from: int, *, astray: bool) -> None:
        """`spells` are in the order of their beginnings. `astray` blades lie not as commanded."""
        unbroken: dict[Rule, tuple[int, int]] = {}
        for spell in spells:
            if (identity := (spell.rule, spell.text, spell.start, spell.limit)) in self._judged:
                continue
            self._judged.add(identity)
            # An unasked movement ends with the stroke, but nothing brings the blades back.
            moved = astray and spell.rule is Rule.COMMAND and spell.limit is not Limit.RUNS_ON
            if spell.end is None or spell.end > quiet_from or moved:
                self._harms.append(Harm(spell, lasting=True))
                continue
            start, end = unbroken.get(spell.rule, (spell.start, spell.end))
            if spell.start > end:
                start = spell.start
            unbroken[spell.rule] = start, max(end, spell.end)
            self._harms.append(Harm(spell, False, spell.end - start))
