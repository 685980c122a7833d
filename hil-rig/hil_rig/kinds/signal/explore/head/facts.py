"""What the watches of a signal's head are shown of its wires and its reports."""

from typing import NamedTuple

from gateway.elements.signal.design import Aspect, SignalDesign
from hil_rig.kinds.circuits import leaves
from hil_rig.kinds.signal.readings import Lamps
from hil_rig.safety.explore.situations import Follower, Situation, down


class SignalFacts(NamedTuple):
    cut_off: bool
    """An input is unknown, or an output cannot be driven."""
    proving: Lamps | None
    """None if an input is unknown."""
    dark_is_dead: bool = False
    isolator_down: bool = False
    lamp_relays_down: bool = True
    """As far as they are read back."""
    relays_up: Lamps | None = None
    """With a shared proving relay: the lamps that their relays feed, if those can be read."""


class SignalReport(NamedTuple):
    aspect: str | None
    dark: bool

    def __str__(self) -> str:
        return f"reports {self.aspect or 'no aspect'}{', dark' * self.dark}"


class HeadState(NamedTuple):
    """What a head tells the rules that join it to its indicators."""

    target: str
    dark: bool
    held: bool
    blind: bool
    changing: bool
    arrived: bool
    obstructed: bool
    cut_dark: bool
    keeps: bool
    """Lamps stay fed beside a stray one, since the command allows them."""


class SignalNews(NamedTuple):
    report: SignalReport | None
    doubts: bool
    """The signal holds that a proving contact lies, or that the stop lamp is dead."""
    state: HeadState | None = None
    """Only where it has indicators."""

    def __str__(self) -> str:
        return str(self.report or "")


def signal_facts(design: SignalDesign, situation: Situation) -> SignalFacts:
    levels, dark_is_dead = situation.levels, design.dark_coil in situation.dead
    isolated = design.isolator is not None and down(leaves(design.isolator.up), levels)
    up = frozenset(lamp for lamp in design.lamps if lamp.up and levels[lamp.up])
    feeding = None
    if design.head_proof and None not in (levels[name] for name in design.read_backs):
        feeding = frozenset() if isolated else up
    if None in levels.values():
        return SignalFacts(True, None, dark_is_dead, relays_up=feeding)
    proving = frozenset(
        x for x in design.lamps if levels[x.proof] and not (x.back and levels[x.back])
    )
    if design.head_proof:
        proving &= feeding or frozenset(design.stop.lamps)
    return SignalFacts(bool(situation.dead), proving, dark_is_dead, isolated, not up, feeding)


def followers_of(design: SignalDesign) -> tuple[Follower, ...]:
    """With a shared proving relay, a lamp's read-back is all that it has of its own."""
    return tuple(
        Follower(contact, lamp.proof, same)
        for lamp in design.lamps
        for contact, same in ((lamp.back, False), (lamp.up, True))
        if contact and not design.head_proof
    )


def worked(aspect: Aspect) -> Lamps:
    """Its lamps that have a coil."""
    return frozenset([lamp for lamp in aspect.lamps if lamp.coil])


def fed_lamps(design: SignalDesign, outputs: frozenset[str]) -> Lamps:
    return frozenset([lamp for lamp in design.lamps if lamp.coil in outputs])


def names(design: SignalDesign, lamps: Lamps) -> str:
    return " and ".join(lamp.name for lamp in design.lamps if lamp in lamps)


def aspect_named(design: SignalDesign, name: str) -> Aspect:
    return next(each for each in design.aspects if each.name == name)
