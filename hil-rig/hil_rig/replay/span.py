"""The part of a recording that is to be replayed, and how the cabinet stood before it."""

from collections.abc import Collection, Hashable
from dataclasses import dataclass, field

from gateway.monitor.recording import GAP, START, Event, Levels, Recording, local_time
from gateway.settings.cabinet import CabinetSettings
from gateway.times import SECOND
from hil_rig.replay.facts import Fact, Role, facts_in

MAX_FACTS = 5000
QUIET = 2 * SECOND
"""After this long with no command and no coil of a point on, nothing is taken to be under way."""


@dataclass(slots=True)
class Span:
    facts: list[Fact] = field(default_factory=list)
    before: Levels = field(default_factory=Levels)
    connected: dict[str, bool] = field(default_factory=dict)
    """Before it, as far as the recording reaches back."""
    orders: dict[tuple[str, Hashable], Fact] = field(default_factory=dict)
    """Those that stood before it."""
    going_on: dict[str, Fact] = field(default_factory=dict)
    """By element: what no step can do, and began before it."""
    cut_short: str | None = None

    def begin_anew(self) -> None:
        """Turn the facts so far into what stood before."""
        for fact in self.facts:
            if fact.role is Role.FOREIGN and fact.on:
                self.going_on[fact.subject] = fact
            elif fact.role in (Role.CONNECTION, Role.ORDER):
                self.going_on.pop(fact.subject, None)
            if fact.role is Role.CONNECTION:
                self.connected[fact.subject] = fact.on
                self.orders = {key: x for key, x in self.orders.items() if key[0] != fact.subject}
            elif fact.role is Role.ORDER:
                self.orders[fact.subject, fact.topic] = fact
        self.facts = []


class _Activity:
    """A replay cannot begin in the middle of a throw or of a change of aspect."""

    def __init__(self) -> None:
        self._throwing: set[str] = set()
        self._coils: set[tuple[str, Hashable]] = set()
        self._until = 0

    def quiet_at(self, event: Event) -> bool:
        return not self._coils and event.mono >= self._until

    def see(self, fact: Fact) -> None:
        if fact.role is Role.THROW:
            self._throwing.add(fact.subject)
        elif fact.role is Role.COIL and fact.subject in self._throwing:
            (self._coils.add if fact.on else self._coils.discard)((fact.subject, fact.topic))
        elif fact.role not in (Role.ORDER, Role.CONNECTION):
            return
        self._until = fact.event.mono + QUIET


def read_span(
    recording: Recording,
    settings: CabinetSettings,
    elements: Collection[str],
    since: int,
    until: int | None,
) -> Span:
    """From the last quiet moment up to `since`. Raises `ValueError` or `RecordingError`."""
    subjects = {*elements, *settings.links, *settings.devices}
    span, activity, begun = Span(), _Activity(), False
    for event in recording.events(subjects, None, until):
        if event.kind in (START, GAP) and begun:
            what = "the daemon was started again" if event.kind == START else "there is a gap"
            span.cut_short = f"the replay ends at {local_time(event.wall)}, where {what}"
            break
        if event.kind in (START, GAP):
            span, activity = Span(), _Activity()
        for fact in facts_in(event, settings):
            if fact.subject in elements or fact.role is Role.DEVICE:
                if not begun and activity.quiet_at(event):
                    span.begin_anew()
                begun = begun or event.wall >= since
                activity.see(fact)
                span.facts.append(fact)
        if len(span.facts) > MAX_FACTS:
            if begun:
                raise ValueError(f"over {MAX_FACTS} events; give a shorter time or an --element")
            span.begin_anew()
    if not begun:
        raise ValueError("nothing is recorded for that time")
    first = span.facts[0].event
    if (kept := recording.span(first.id, first.id)) is None or kept.before.blind:
        raise ValueError(f"the contacts at {local_time(first.wall)} are not known; begin later")
    span.before = kept.before
    return span
