"""The throws of a point, picked out of its events, and whether its machines are getting slower.

The outcome is the daemon's own verdict, from its notes and alarms. Only the times are ours.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from statistics import median_low
from typing import Self

from gateway.elements.point.design import End, PointDesign
from gateway.elements.point.detection import detected
from gateway.monitor.recording.events import Event
from gateway.monitor.recording.levels import Levels
from gateway.times import MS

BASELINE_STROKES = 10
RECENT_STROKES = 5
CREEP = 1.2
_SLACK = 100 * MS
_COMMANDED = {f"commanded {end.value}": end for end in End}


class Outcome(Enum):
    UNDER_WAY = "under way"
    ARRIVED = "arrived"
    FAILED = "failed"
    STOPPED = "stopped"
    """Called off with no fault of the point's, as when the daemon stops."""
    UNKNOWN = "unknown"
    """Its end fell into a gap."""


@dataclass(frozen=True, slots=True)
class Throw:
    id: int
    """That of its first event, which is the command."""
    last: int
    """The id of its last event."""
    point: str
    target: str
    wall: int
    duration: int | None = None
    """From the command until the feed was cut."""
    outcome: Outcome = Outcome.UNDER_WAY
    cause: str | None = None
    times: Mapping[str, int] = field(default_factory=dict)
    """From the last coil that it needs to its detection, for each machine with a full stroke."""


@dataclass(frozen=True, slots=True)
class Trend:
    """One machine, towards one end. Medians, so that a single stone is no trend."""

    point: str
    machine: str
    target: str
    first: tuple[int, ...] = ()
    latest: tuple[int, ...] = ()

    def after(self, time: int) -> Self:
        first, latest = (*self.first, time), (*self.latest, time)
        return replace(self, first=first[:BASELINE_STROKES], latest=latest[-RECENT_STROKES:])

    @property
    def baseline(self) -> int | None:
        return median_low(self.first) if len(self.first) >= BASELINE_STROKES else None

    @property
    def recent(self) -> int:
        return median_low(self.latest)

    @property
    def creeping(self) -> bool:
        return self.baseline is not None and self.recent > CREEP * self.baseline


class ThrowWatch:
    def __init__(self, design: PointDesign) -> None:
        self._design = design
        self._inputs = design.inputs
        # How long the relays have to drop, which is still part of the throw.
        self._releasing = design.changeover + design.prove_time + _SLACK
        # Without a relay that is up throughout, the point is fed while any coil is on.
        cut = design.lock or design.isolator
        self._feeds = (cut.coil,) if cut else design.outputs
        self._may_pause = cut is None
        self._turning = False  # its last command came while it was fed
        self._staggered = {
            each.contactor.coil: each.name
            for each in design.machines
            if each.contactor and each.contactor in design.staggered
        }
        self._telegram: Event | None = None
        self._command: tuple[Event, End] | None = None
        self._throw: Throw | None = None
        self._began = self._fed = 0
        self._starts: dict[str, int] = {}  # of the machines that are started one by one
        self._arrivals: dict[str, int | None] = {}

    def see(self, event: Event, levels: Levels) -> Throw | None:
        """Takes each event of the point, with the levels after it. Gives a throw that changed."""
        detail = event.detail
        if event.kind == "telegram" and detail["incoming"]:
            self._telegram = event
        elif self._telegram and (end := _COMMANDED.get(event.means)):
            self._command = self._telegram, end
            self._turning = self._throw is not None and self._throw.duration is None
        if self._feed_goes(event, levels, on=True):
            self._begin(event.subject, levels)
        if (throw := self._throw) is None:
            return None
        if throw.duration is None:
            throw = self._move(throw, event, levels)
        elif event.mono - self._began - throw.duration > self._releasing:
            self._throw = None
            return None
        self._throw = replace(_judged(throw, event, levels), last=event.id)
        return self._throw

    def _begin(self, point: str, levels: Levels) -> None:
        last, self._throw = self._throw, None
        if self._may_pause and self._turning and last and last.outcome is Outcome.STOPPED:
            self._throw = replace(last, duration=None, outcome=Outcome.UNDER_WAY)
        elif self._command:
            (telegram, end), self._command = self._command, None
            self._throw = Throw(telegram.id, telegram.id, point, end.value, telegram.wall)
            self._began = telegram.mono
            lie = self._lie(point, levels)
            self._arrivals = {name: None for name in lie if lie[name] is end.opposite}

    def _move(self, throw: Throw, event: Event, levels: Levels) -> Throw:
        if (end := _COMMANDED.get(event.means)) and end.value != throw.target:
            self._arrivals = {}
            return replace(throw, target=end.value)
        if event.kind == "coil" and event.detail["level"]:
            if machine := self._staggered.get(event.detail["name"]):
                self._starts[machine] = event.mono
            else:
                self._fed, self._starts = event.mono, {}
        elif event.kind == "contact":
            lie = self._lie(throw.point, levels)
            self._arrivals = {
                name: (at or event.mono) if lie[name] is End(throw.target) else None
                for name, at in self._arrivals.items()
            }
        elif self._feed_goes(event, levels, on=False):
            arrivals = self._arrivals.items()
            times = {name: at - self._starts.get(name, self._fed) for name, at in arrivals if at}
            outcome = Outcome.STOPPED if throw.outcome is Outcome.UNDER_WAY else throw.outcome
            return replace(throw, duration=event.mono - self._began, outcome=outcome, times=times)
        return throw

    def _feed_goes(self, event: Event, levels: Levels, *, on: bool) -> bool:
        if event.kind != "coil" or event.detail["level"] != on:
            return False
        others = [coil for coil in self._feeds if coil != event.detail["name"]]
        fed = any(levels.coils.get((event.subject, coil)) for coil in others)
        return len(others) < len(self._feeds) and not fed

    def _lie(self, point: str, levels: Levels) -> dict[str, End | None]:
        contacts = {name: levels.contacts.get((point, name)) for name in self._inputs}
        return {each.name: detected(each.detection, contacts) for each in self._design.machines}


def _judged(throw: Throw, event: Event, levels: Levels) -> Throw:
    """The daemon drops the coils first, and then says why."""
    if throw.duration is None or throw.outcome is Outcome.FAILED:
        return throw
    detail = event.detail
    alarmed = event.kind == "alarm" and detail["name"] == "throw" and detail["active"]
    if throw.outcome is Outcome.STOPPED and event.means == f"detected {throw.target}":
        return replace(throw, outcome=Outcome.ARRIVED)
    # A second failure from the same cause finds the alarm standing, and raises no new one.
    if alarmed or (throw.outcome is Outcome.STOPPED and event.means == "failed"):
        cause = levels.alarms.get((throw.point, "throw"))
        return replace(throw, outcome=Outcome.FAILED, cause=cause)
    return throw
