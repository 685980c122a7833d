"""What a kind of element must supply to the rig. It may leave out what has a default."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from gateway.protocols.sci.codec import Telegram
from gateway.protocols.sci.messages import Interface, Message
from gateway.settings.cabinet import ElementSettings
from gateway.times import MS
from hil_rig.bench.core import Bench
from hil_rig.plant.apparatus import Wiring
from hil_rig.safety.explore.subject import Exploring
from hil_rig.safety.faults.workings import Piece
from hil_rig.safety.judge.watch import Watch
from hil_rig.safety.storm.work import Work
from hil_rig.scenario.meanings import Action, Condition, Injection
from hil_rig.scenario.phrase import Phrase

D = TypeVar("D")
T = TypeVar("T")

Readers = Mapping[str, Callable[[Phrase], T]]
"""Under a fixed word of a step, what reads the words after it."""
Amiss = Callable[[], list[str]]

RELAYS = 500 * MS
"""For relays and the link, beyond the times that the cabinet's file gives."""


@dataclass(frozen=True)
class Steps:
    commands: Readers[Action] = field(default_factory=dict)
    """Of the interlocking."""
    actions: Readers[Action] = field(default_factory=dict)
    """In the field."""
    faults: Readers[Injection] = field(default_factory=dict)
    reported: Readers[Condition] = field(default_factory=dict)
    truth: Readers[Condition] = field(default_factory=dict)
    """Of the plant, whatever the cabinet reports."""


@dataclass(frozen=True)
class Acceptance(Generic[D]):
    """Texts of steps. A `str` is the element's name as steps write it, an `int` its proof time."""

    proof_time: Callable[[D], int]
    """To act on a command or a contact and report it, apart from debouncing and `RELAYS`."""
    run: Callable[[ElementSettings, D, int], Iterable[str]]
    undisturbed: Callable[[str, D], Iterable[str]] = lambda *_: ()
    """What it must never do while another element is tested."""
    permit: Callable[[str, D, int], Iterable[str]] = lambda *_: ()
    """To its least restrictive state, which a cut link must end."""
    withdrawn: Callable[[str, D], Iterable[str]] = lambda *_: ()
    """What it must report when the link is back."""


@dataclass(frozen=True)
class Replay(Generic[D]):
    """From a recording to steps. None for a telegram that changes nothing, or that is refused."""

    command: Callable[[Message, ElementSettings], str | None] = lambda *_: None
    """The step that sends it."""
    report: Callable[[Telegram, ElementSettings], str | None] = lambda *_: None
    """The condition that it fulfils."""
    locked: Callable[[D, Mapping[str, bool | None]], bool] | None = None
    """Only if a command is a throw, and does not stand: whether the contacts prove it over."""
    holds: Callable[[ElementSettings], Collection[str]] = lambda _: ()
    """The kinds of alarm by which it is held for a broken rail."""
    before: Callable[[ElementSettings, Mapping[str, bool | None]], Iterable[tuple[str, int]]] = (
        lambda *_: ()
    )
    """Steps that must have come before its contacts could stand so, each with the time it takes."""
    pulse: Callable[[Telegram, ElementSettings], str | None] = lambda *_: None
    """The step that sends a command to one of its parts, which acts on it once."""


@dataclass(frozen=True, kw_only=True)
class Kind(Generic[D]):
    design: type[D]
    """The gateway's, by which an element is known to be of this kind."""
    interface: Interface
    wiring: Callable[[D], Wiring]
    """Of the plant that an element of this design is connected to."""
    relays: Callable[[ElementSettings], Collection[str]] = lambda element: element.outputs
    """Those that a fault can name."""
    steps: Steps
    acceptance: Acceptance[D]
    replay: Replay[D]
    in_words: Callable[[Message, ElementSettings], str | None]
    """One of its telegrams, for the trace. None if the telegram's title says it all."""
    bring_to_rest: Callable[[Bench, Mapping[str, D]], Iterable[Amiss]] = lambda *_: ()
    """For a gateway that is never restarted. Each stage is awaited until nothing is amiss."""

    # For the safety checks. Nothing has a default, so that no check passes a kind over unsaid.
    watch: type[Watch[D, Any]]
    """Its judge, in `faults`, `storm` and the scenarios."""
    work: type[Work[D, Any]]
    """What `storm` does to it."""
    pieces: Callable[[ElementSettings, D], Iterable[Piece]]
    """What `faults` tries, each alone."""
    fault_words: Mapping[type, Callable[[Any], str]]
    """How `faults` names those that only its plant has."""
    exploring: Exploring | None
    """With None, `explore` says that it has skipped the element."""
