"""A point machine's type file."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from gateway.elements.logic import Circuit, Relay, inputs_of, senses
from gateway.elements.point import design as d
from gateway.elements.readers.circuits import read_circuit, read_proof, refuse_if_constant, shape
from gateway.elements.readers.names import suggested, words_of
from gateway.elements.readers.tuning import (
    CONTACT_TIMES,
    Tuning,
    default_tuning,
    of_design,
    read_tuning,
)
from gateway.frozen import frozen
from gateway.problems import faults, listed
from gateway.reading import values
from gateway.reading.nodes import Convert, Node, Stanza
from gateway.times import spoken

TUNING: Mapping[str, Convert[Any]] = {
    "prove_time": values.duration,
    "move_timeout": values.duration,
    "min_travel": values.duration,
    "changeover": values.duration,
    "stagger": values.duration,
    **CONTACT_TIMES,
    "cut_off": values.member_of(d.CutOff),
    "report_ability": values.boolean,
}
KEYS = ("control", "direction", "lock", "isolator", "machines", "able", "serves", *TUNING)

_ENDS = tuple(end.value for end in d.End)
_END_WORDS = {
    word: end
    for end in _ENDS
    for word in (end, *(form.format(end[0]) for form in ("{}kr", "{}wkr", "{}wr", "wr {}")))
}
_PART_WORDS = dict.fromkeys(("frog", "crossing", "nose"), d.Part.FROG)


@frozen
class PointType:
    drives: tuple[d.Drive, ...]
    """The ways in which it may be driven. A point takes one, unless it is only detected."""
    design: d.PointDesign
    """Each point replaces its drive, its side and its tuning."""
    tuning: Tuning


def read_point_type(top: Stanza) -> PointType | None:
    before = len(top.node.problems)
    jobs = _Jobs()
    drives, control = _drives(top, jobs)
    lock = jobs.relay(top["lock"], "lock") if "lock" in top else None
    isolator = jobs.relay(top["isolator"], "isolator") if "isolator" in top else None
    machines = _machines(top["machines"], jobs)
    able = read_circuit(top["able"]) if "able" in top else None
    tuning = read_tuning(top, TUNING, default_tuning(d.PointDesign, TUNING))
    if machines is None:
        return None
    check_tuning(top, tuning, machines)
    if faults(top.node.problems[before:]):
        return None
    drive = next(iter(drives), None)
    design = d.PointDesign(drive, control, lock, machines, d.Side.LEFT, able, isolator)
    _check_feed(top, design, drives)
    check_sequence(top, replace(design, **of_design(tuning)))
    _check_ends(top.optional("serves"), jobs.served, {*design.inputs, *jobs.coils})
    return PointType(drives, design, tuning)


def check_tuning(stanza: Stanza, tuning: Tuning, machines: Sequence[d.Machine]) -> None:
    contactors = sum(each.contactor is not None for each in machines)
    if tuning["cut_off"] is d.CutOff.INDIVIDUAL and not contactors:
        stanza.at("cut_off").report("cut_off is individual, but no machine has a contactor")
    if not (stagger := tuning["stagger"]):
        return
    timeout, last = tuning["move_timeout"], (contactors - 1) * stagger
    if contactors < 2:
        stanza.at("stagger").report("stagger needs at least two machines that have a contactor")
    elif timeout and last + (tuning["min_travel"] or 0) >= timeout:
        stanza.at("stagger", "move_timeout", "min_travel").report(
            f"with a stagger of {spoken(stagger)} the last machine starts after {spoken(last)}, "
            f"and cannot arrive within move_timeout ({spoken(timeout)})"
        )


def check_sequence(stanza: Stanza, design: d.PointDesign) -> None:
    """Refuses what a throw of this design, with its tuning applied, could not do."""
    if design.min_travel and not design.drive:
        stanza.at("min_travel").report(
            "min_travel counts from the start of a throw, and this point is only detected"
        )
    if not design.singles:
        return
    uses = Counter(each for circuit in design.circuits for each in set(senses(circuit)))
    for relay in design.singles:
        if shared := {each for each in senses(design.own[relay.up]) if uses[each] > 1}:
            others = [
                job for job, x in _jobs(design) if job != relay.coil and shared & set(senses(x))
            ]
            stanza.at("stagger" if relay in design.staggered else "direction").report(
                f"{relay.coil} is picked by itself, so it needs a proving contact that it does "
                f"not share with {listed(others, 'or')}"
            )
            return


def _jobs(design: d.PointDesign) -> Iterator[tuple[str, Circuit]]:
    yield from ((relay.coil, relay.up) for relay in design.relays)
    for end in d.End:
        if design.control:
            yield f"control {end.value}", design.control.of(end)
        yield from ((f"{x.name} {end.value}", x.detection.of(end)) for x in design.machines)
    if design.able:
        yield "able", design.able


def suggested_end(name: str) -> str | None:
    """A back contact is made at the other end, so its name says nothing."""
    return None if "back" in words_of(name) else suggested(name, _END_WORDS)


class _Jobs:
    """Sees that each coil, and each circuit that proves an end or a direction, has one job."""

    def __init__(self) -> None:
        self.coils: dict[str, str] = {}
        self.served: list[tuple[Node, str, str]] = []
        """Each coil and front contact that the file gives to one end, and that end."""
        self._ends: dict[Hashable, str] = {}

    def coil(self, node: Node, job: str, end: str | None = None) -> str | None:
        name = node.read(str)
        if name is not None and self.coils.setdefault(name, job) != job:
            node.report(f"coil {name} has two jobs: {self.coils[name]} and {job}")
        if name and end:
            self.served.append((node, name, end))
        return name

    def relay(self, node: Node, job: str, end: str | None = None) -> Relay | None:
        stanza = node.stanza(("coil", "up"))
        coil = self.coil(stanza["coil"], job, end)
        up = self._end(stanza["up"], job, end) if end else read_proof(stanza["up"])
        if end:
            refuse_if_constant(stanza["up"], up)
        return Relay(coil, up) if coil and up else None

    def detection(self, stanza: Stanza) -> d.Detection | None:
        normal, reverse = (self._end(stanza[x], f"{stanza.node.name} {x}", x) for x in _ENDS)
        return d.Detection(normal, reverse) if normal and reverse else None

    def _end(self, node: Node, job: str, end: str) -> Circuit | None:
        if (circuit := read_proof(node)) is None:
            return None
        if (first := self._ends.setdefault(shape(circuit), job)) != job:
            node.report(f"{job} has the same circuit as {first}")
        self.served += ((node, name, end) for name, closes in senses(circuit) if closes)
        return circuit


def _drives(top: Stanza, jobs: _Jobs) -> tuple[tuple[d.Drive, ...], d.Detection | None]:
    if "control" in top and "direction" in top:
        top["direction"].report("direction takes the place of control; give one or the other")
    elif "control" in top:
        control = top["control"].stanza(("coils", *_ENDS))
        return _coils(control["coils"], jobs), jobs.detection(control)
    elif "direction" in top:
        direction = top["direction"].stanza(_ENDS)
        normal, reverse = (jobs.relay(direction[x], f"{x} contactor", x) for x in _ENDS)
        return (d.Contactors(normal, reverse),) if normal and reverse else (), None
    return (), None


def _coils(node: Node, jobs: _Jobs) -> tuple[d.Drive, ...]:
    coils = node.stanza((*_ENDS, "polarity"))
    drives: list[d.Drive] = []
    if "normal" in coils or "reverse" in coils:
        normal, reverse = (jobs.coil(coils[x], f"control {x}", x) for x in _ENDS)
        if normal and reverse:
            drives.append(d.TwoCoils(normal, reverse))
    if "polarity" in coils and (coil := jobs.coil(coils["polarity"], "control polarity")):
        drives.append(d.Polarity(coil))
    if not node.entries():
        node.refuse("coils needs normal and reverse, or polarity")
    return tuple(drives)


def _machines(node: Node, jobs: _Jobs) -> tuple[d.Machine, ...] | None:
    before = len(node.problems)
    machines = []
    for name, entry in node.entries().items():
        stanza = entry.stanza(("contactor", *_ENDS, "crucial", "trailed", "part"))
        contactor = None
        if "contactor" in stanza:
            contactor = jobs.relay(stanza["contactor"], f"{name} contactor")
        detection, crucial = jobs.detection(stanza), stanza.get("crucial", values.boolean, True)
        trailed = read_circuit(stanza["trailed"]) if "trailed" in stanza else None
        refuse_if_constant(stanza.at("trailed"), trailed)
        usual = suggested(name, _PART_WORDS) or d.Part.TONGUE
        part = stanza.get("part", values.member_of(d.Part), usual)
        if detection is not None and crucial is not None and part is not None:
            machines.append(d.Machine(name, detection, contactor, crucial, trailed, part))
    if node.refused or len(node.problems) > before or len(machines) < len(node.entries()):
        return None
    if not any(machine.crucial for machine in machines):
        node.report("machines needs at least one machine that is crucial")
        return None
    return tuple(machines)


def _check_feed(top: Stanza, design: d.PointDesign, drives: Sequence[d.Drive]) -> None:
    """Whatever is driven can be stopped, and what is only detected has nothing that drives."""
    if not drives and (design.unlock or design.able):
        needs = [relay.coil for relay in design.unlock] or ["able"]
        top.at("lock", "isolator", "able", "machines").report(
            f"the type has {listed(needs, 'and')}, but neither control nor direction to drive the "
            "point; a point that is only detected has just its machines' contacts"
        )
    elif not design.lock and any(isinstance(drive, d.Polarity) for drive in drives):
        top["control"].report("a polarity output needs a lock, since off would throw to normal")
    elif design.control and not design.unlock:
        top["control"].report(
            "WR stays put, so nothing could stop the motor; give a lock or a contactor, or "
            "direction in place of control"
        )
    elif design.control and not (design.lock or design.isolator):
        for name in (each.name for each in design.machines if not each.contactor):
            top["machines"].entries()[name].report(
                f"WR stays put, so nothing could stop the motor of {name}; give it a contactor, "
                "or give the point a lock or an isolator"
            )
    taken = set(inputs_of(*design.circuits))
    for machine in design.machines:
        if machine.trailed and (shared := sorted(taken.intersection(inputs_of(machine.trailed)))):
            top["machines"].entries()[machine.name].entries()["trailed"].report(
                f"{listed(shared, 'and')} has another job, and cannot also report trailing"
            )


def _check_ends(node: Node, served: Sequence[tuple[Node, str, str]], wires: set[str]) -> None:
    """Against what the file says of each wire or, where it says nothing, what the name suggests."""
    stanza, said = node.stanza(_ENDS), dict[str, str]()
    choices = dict.fromkeys(sorted(wires), True)
    for end, entry in stanza.entries.items():
        for item in entry.items():
            name = item.read(str)
            known = name and item.lookup("wire", name, choices)
            if name and known and said.setdefault(name, end) != end:
                item.report(f"{name} cannot serve both ends")
    for at, name, end in served:
        if said.get(name, end) != end:
            at.report(f"{name} is used for {end}, but line {node.line} says it serves {said[name]}")
        elif name not in said and (seems := suggested_end(name)) not in (None, end):
            at.warn(
                f"{name} is used for {end}, but its name suggests {seems}; are the ends crossed?"
            )
