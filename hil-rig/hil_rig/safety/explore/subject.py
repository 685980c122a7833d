"""What the search needs to know of one kind of element."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from gateway.settings.cabinet import Design
from hil_rig.safety.explore.situations import Channels, Follower, Situation, Situations
from hil_rig.safety.explore.stand_ins import Forgotten, Guesses
from hil_rig.safety.explore.watches import Together
from hil_rig.safety.rules import Rule


class Watch(Protocol):
    """The invariants. They hear the commands and see the wires, but never the element's state."""

    def sensed(self, now: int) -> None: ...

    def link_lost(self, now: int) -> None: ...

    def halt(self, now: int) -> None: ...

    def check(self, facts: Any, outputs: frozenset[str], report: Any, now: int) -> None:
        """Called after every event. Raises `Breach`."""


@dataclass(frozen=True, slots=True, eq=False)
class Event:
    words: str
    befall: Callable[[Any, int], object] = lambda either, now: None
    """A watch takes a command by the same call as its element."""


Sorter = Callable[[int, frozenset[str], Any], Sequence[tuple[Hashable, int]]]
"""Splits a set of situations by the facts that bear on some outputs and a report."""


class Sorting(NamedTuple):
    """Facts that are worked out for whole sets of situations, and not for each by itself."""

    sorter: Callable[[Situations], Sorter]


@dataclass(frozen=True, slots=True)
class Subject:
    """A design, or one part of it."""

    design: Design
    fixed: object
    """What the watch refers to beside the design, and never changes."""
    element: Callable[[], object]
    watch: Callable[[], Watch | Together]
    events: tuple[Event, ...]
    facts: Callable[[Situation], Hashable] | Sorting
    """All that the watch needs to know of a situation."""
    assumptions: tuple[str, ...]
    report: Callable[[Any], Hashable]
    """Takes from the element what it has newly reported, if anything, to be shown to the watch."""
    followers: tuple[Follower, ...] = ()
    stand_ins: Mapping[type, Callable[[str, Guesses], Forgotten]] = field(default_factory=dict)
    """What the search puts in place of an attribute of such a class."""
    movement: type | None = None
    """The class by which the element sees some of its contacts move, if it does."""
    ends_with_tick: bool = False
    """Most events do. The tick is then run apart from them, which only spares runs."""
    name: str = ""
    """Of a part, in plain words: "the head"."""
    split: str = ""
    """Why the part may be searched alone."""
    checks: tuple[Rule, ...] = ()
    """The rules that the watch holds it to."""
    inputs: tuple[str, ...] | None = None
    outputs: tuple[str, ...] | None = None
    """The part's own channels, if they are fewer than the design's."""
    situations: Callable[[Channels, tuple[Follower, ...]], Situations] = Situations
    shape: Hashable = None
    """Parts with one shape, other than None, are searched once if they are wired alike."""


class Exploring(NamedTuple):
    plural: str
    subjects: Callable[[Any], list[Subject]]
    """Of a design, which is safe if each of them is."""
    shape: Callable[[Any], Hashable] = lambda design: design
    """Designs of one shape are searched once."""
    abstractions: tuple[str, ...] = ()


LINK_LOST = Event("The link is lost", lambda either, now: either.link_lost(now))
HALT = Event(
    "The element is released for maintenance, or the gateway is stopped",
    lambda either, now: either.halt(now),
)
TICK = Event("The gateway acts on it", lambda element, now: element.tick(now))
SENSE = Event("The inputs change", lambda watch, now: watch.sensed(now))
STILL = Event("The inputs change, but for those that are seen to move", SENSE.befall)
TIMER = Event("A timer runs out")
PATIENCE = Event("The time that an invariant allows runs out")
