"""A span as steps. Commands and raw contacts are applied at their times; the rest is expected."""

from collections.abc import Collection, Hashable, Iterable, Iterator
from copy import deepcopy

from gateway.monitor.recording import Levels
from gateway.settings.cabinet import CAB_BUS, CabinetSettings, ElementSettings
from gateway.times import MS
from hil_rig.kinds.table import kind_of
from hil_rig.replay.facts import Fact, Role, forced
from hil_rig.replay.span import QUIET, Span
from hil_rig.scenario.tokens import timed, written

MARGIN = 200 * MS
FLEETING = 10 * MS
"""A state that lasted no longer depends on how the daemon happened to read its inputs."""
TOGETHER = 1 * MS
SET_UP = 3 * QUIET
_STATES = (Role.COIL, Role.REPORT)
_OUTCOMES = (*_STATES, Role.FAILURE, Role.ALARM)


class Script:
    def __init__(self, span: Span, settings: CabinetSettings, elements: Collection[str]) -> None:
        self._span = span
        self._settings = settings
        self._elements = elements
        links = span.before.links
        self._connected = {
            name: span.connected.get(name, links.get(settings.elements[name].link, False))
            for name in elements
        }
        self._lost = {name for name, kind in span.before.alarms if kind == "device"}
        self._before = [
            step
            for each in (settings.elements[name] for name in elements)
            for step in kind_of(each).replay.before(each, _contacts(each, span.before))
        ]
        self._lead = max((time for _, time in self._before), default=0)
        self._origin = span.facts[0].event.mono - SET_UP - self._lead
        self._time = 0
        self._after = deepcopy(span.before)
        for fact in span.facts:
            self._after.apply(fact.event)
        self._states: dict[tuple[str, Role, Hashable], str] = {}

    def steps(self) -> Iterator[str]:
        yield 'note "How the cabinet stood"'
        yield from self._set_up()
        yield 'note "What was recorded"'
        yield from self._wait_until(SET_UP + self._lead)
        facts = self._span.facts
        failed = {fact.subject for fact in facts if fact.role is Role.FAILURE}
        for name in self._elements:
            if name not in failed and self._ends_at_rest(name):
                yield f"never movement-failed {written(name)}"
        idle = list(self._idle_coils())
        yield from (f"never coil {written(name)} {written(coil)} on" for name, coil in idle)
        fleeting = _fleeting(facts)
        for fact in facts:
            if fact.role not in _OUTCOMES:
                yield from self._act(fact)
            elif fact.text and fact.event.id not in fleeting:
                yield from self._expect(fact)
        yield 'note "How it ended"'
        yield from (f"expect {state} within {timed(MARGIN)}" for state in self._states.values())
        # A change of aspect that the span cuts off must not go on while the `never`s run out.
        # Nor may a lamp that is held lit be taken for a stray one, so its device goes too.
        ending = [
            name for name in dict.fromkeys(name for name, _ in idle) if not self._throws(name)
        ]
        yield from (f"disconnect {written(name)}" for name in ending if self._connected[name])
        wires = (wire for name in ending for wire in self._settings.elements[name].outputs.values())
        for device in sorted({wire.device for wire in wires} - self._lost):
            yield f"inject dead-device {written(device)}"

    def _idle_coils(self) -> Iterator[tuple[str, str]]:
        """Those that were off throughout. A throw that the span cuts off may yet need its own."""
        span = self._span
        worked = {(fact.subject, fact.topic) for fact in span.facts if fact.role is Role.COIL}
        for name in self._elements:
            if not self._throws(name) or self._ends_at_rest(name):
                coils = ((name, coil) for coil in self._settings.elements[name].outputs)
                yield from (x for x in coils if x not in worked and not span.before.coils.get(x))

    def _throws(self, name: str) -> bool:
        return kind_of(self._settings.elements[name]).replay.locked is not None

    def _ends_at_rest(self, name: str) -> bool:
        """A throw that the span cuts off must fail afterwards, for want of further contacts."""
        element, levels = self._settings.elements[name], self._after
        design, locked = element.design, kind_of(element).replay.locked
        driven = any(levels.coils.get((name, coil)) for coil in design.outputs)
        return locked is not None and not driven and locked(design, _contacts(element, levels))

    def _set_up(self) -> Iterator[str]:
        span = self._span
        yield from (step for step, _ in self._before)
        yield from self._wait_until(self._lead)
        if span.orders:
            # With the plant still free, so that the lamps prove.
            yield from (fact.text for fact in span.orders.values())
            yield f"wait {timed(QUIET)}"
        for (name, contact), made in span.before.contacts.items():
            wire = name in self._elements and self._settings.elements[name].inputs.get(contact)
            if wire and wire.device != CAB_BUS and made is not None:
                yield forced(name, contact, made=made)
        yield from (f"disconnect {written(x)}" for x, up in self._connected.items() if not up)
        yield from (f"inject dead-device {written(device)}" for device in sorted(self._lost))

    def _act(self, fact: Fact) -> Iterator[str]:
        name = written(fact.subject)
        match fact.role:
            case Role.CONNECTION if fact.on is not self._connected[fact.subject]:
                self._connected[fact.subject] = fact.on
                for key in [x for x in self._states if x[0] == fact.subject and x[1] != Role.COIL]:
                    del self._states[key]
                up = [f"connect {name}", f"expect connection {name} up"]
                steps = up if fact.on else [f"disconnect {name}"]
            case Role.DEVICE if fact.on is not (fact.subject in self._lost):
                self._lost ^= {fact.subject}
                steps = [f"{'inject' if fact.on else 'repair'} dead-device {name}"]
            case Role.THROW | Role.ORDER if self._connected[fact.subject]:
                steps = [fact.text]
            case Role.INPUT:
                steps = [fact.text]
            case _:
                return
        yield from self._wait_until(fact.event.mono - self._origin)
        yield from steps

    def _expect(self, fact: Fact) -> Iterator[str]:
        told = fact.role in (Role.REPORT, Role.FAILURE)
        if told and not self._connected[fact.subject]:
            return
        if fact.role in _STATES:
            self._states[fact.subject, fact.role, fact.topic] = fact.text
        due = fact.event.mono - self._origin - self._time
        yield f"expect {fact.text} within {timed(max(due, 0) + MARGIN)}"

    def _wait_until(self, time: int) -> Iterator[str]:
        if time - self._time > TOGETHER:
            self._time = time
            yield f"wait until {timed(time)}"


def _contacts(element: ElementSettings, levels: Levels) -> dict[str, bool | None]:
    return {contact: levels.contacts.get((element.name, contact)) for contact in element.inputs}


def _fleeting(facts: Iterable[Fact]) -> set[int]:
    """The ids of outcomes that gave way at once to another."""
    fleeting = set()
    last: dict[tuple[str, Role, Hashable], Fact] = {}
    for fact in facts:
        key = fact.subject, fact.role, fact.topic
        if fact.role in _OUTCOMES:
            if key in last and fact.event.mono - last[key].event.mono <= FLEETING:
                fleeting.add(last[key].event.id)
            last[key] = fact
    return fleeting
