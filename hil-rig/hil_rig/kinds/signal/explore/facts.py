"""What the watches of a signal's head are shown of its wires and its reports."""

from typing import NamedTuple

from gateway.elements.signal.design import SignalDesign
from hil_rig.kinds.circuits import leaves
from hil_rig.kinds.signal.readings import Lamps
from hil_rig.safety.explore.situations import Situation, down


class SignalFacts(NamedTuple):
    cut_off: bool
    """An input is unknown, or an output cannot be driven."""
    proving: Lamps | None
    """None if an input is unknown."""
    dark_is_dead: bool = False
    isolator_down: bool = False
    lamp_relays_down: bool = True
    """As far as they are read back."""


class SignalReport(NamedTuple):
    aspect: str | None
    dark: bool

    def __str__(self) -> str:
        return f"reports {self.aspect or 'no aspect'}{', dark' * self.dark}"


class SignalNews(NamedTuple):
    report: SignalReport | None
    doubts: bool
    """The signal holds that a proving contact lies, or that the stop lamp is dead."""

    def __str__(self) -> str:
        return str(self.report or "")


def signal_facts(design: SignalDesign, situation: Situation) -> SignalFacts:
    levels, dark_is_dead = situation.levels, design.dark_coil in situation.dead
    if None in levels.values():
        return SignalFacts(True, None, dark_is_dead)
    return SignalFacts(
        bool(situation.dead),
        frozenset(x for x in design.lamps if levels[x.proof] and not (x.back and levels[x.back])),
        dark_is_dead,
        design.isolator is not None and down(leaves(design.isolator.up), levels),
        not any(lamp.up and levels[lamp.up] for lamp in design.lamps),
    )
