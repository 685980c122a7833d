"""A point machine's type file."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from gateway.elements.logic import Circuit, Relay
from gateway.elements.point import design as d
from gateway.elements.readers.circuits import read_circuit, read_proof, shape
from gateway.elements.readers.tuning import CONTACT_TIMES, Tuning, default_tuning, read_tuning
from gateway.frozen import frozen
from gateway.reading import values
from gateway.reading.nodes import Convert, Node, Stanza

TUNING: Mapping[str, Convert[Any]] = {
    "prove_time": values.duration,
    "move_timeout": values.duration,
    "min_travel": values.duration,
    "changeover": values.duration,
    **CONTACT_TIMES,
    "cut_off": values.member_of(d.CutOff),
    "report_ability": values.boolean,
}
KEYS = ("control", "lock", "isolator", "machines", "able", *TUNING)


@frozen
class PointType:
    drives: tuple[d.TwoCoils | d.Polarity, ...]
    """The ways in which WR may be wired. A point takes one."""
    design: d.PointDesign
    """Each point replaces its drive, its side and its tuning."""
    tuning: Tuning


def read_point_type(top: Stanza) -> PointType | None:
    jobs = _Jobs()
    control = top["control"].stanza(("coils", "normal", "reverse"))
    drives = _drives(control["coils"], jobs)
    contacts = jobs.detection(control)
    lock = jobs.relay(top["lock"], "lock")
    isolator = jobs.relay(top["isolator"], "isolator") if "isolator" in top else None
    machines = _machines(top["machines"], jobs)
    able = read_circuit(top["able"]) if "able" in top else None
    tuning = read_tuning(top, TUNING, default_tuning(d.PointDesign, TUNING))
    if contacts is None or lock is None or machines is None:
        return None
    check_cut_off(top, tuning, machines)
    if not drives:
        return None
    design = d.PointDesign(drives[0], contacts, lock, machines, d.Side.LEFT, able, isolator)
    return PointType(drives, design, tuning)


def check_cut_off(stanza: Stanza, tuning: Tuning, machines: Sequence[d.Machine]) -> None:
    if tuning["cut_off"] is d.CutOff.INDIVIDUAL and not any(each.contactor for each in machines):
        stanza.at("cut_off").report("cut_off is individual, but no machine has a contactor")


class _Jobs:
    """Sees that each coil, and each circuit that proves an end, has one job."""

    def __init__(self) -> None:
        self._coils: dict[str, str] = {}
        self._ends: dict[Hashable, str] = {}

    def coil(self, node: Node, job: str) -> str | None:
        name = node.read(str)
        if name is not None and self._coils.setdefault(name, job) != job:
            node.report(f"coil {name} has two jobs: {self._coils[name]} and {job}")
        return name

    def relay(self, node: Node, job: str) -> Relay | None:
        stanza = node.stanza(("coil", "up"))
        coil, up = self.coil(stanza["coil"], job), read_proof(stanza["up"])
        return Relay(coil, up) if coil and up else None

    def detection(self, stanza: Stanza) -> d.Detection | None:
        normal, reverse = self._end(stanza, "normal"), self._end(stanza, "reverse")
        return d.Detection(normal, reverse) if normal and reverse else None

    def _end(self, stanza: Stanza, end: str) -> Circuit | None:
        circuit, job = read_proof(stanza[end]), f"{stanza.node.name} {end}"
        if circuit is not None and (first := self._ends.setdefault(shape(circuit), job)) != job:
            stanza[end].report(f"{job} has the same circuit as {first}")
        return circuit


def _drives(node: Node, jobs: _Jobs) -> tuple[d.TwoCoils | d.Polarity, ...]:
    coils = node.stanza(("normal", "reverse", "polarity"))
    drives: list[d.TwoCoils | d.Polarity] = []
    if "normal" in coils or "reverse" in coils:
        normal = jobs.coil(coils["normal"], "control normal")
        reverse = jobs.coil(coils["reverse"], "control reverse")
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
        stanza = entry.stanza(("contactor", "normal", "reverse", "crucial"))
        contactor = None
        if "contactor" in stanza:
            contactor = jobs.relay(stanza["contactor"], f"{name} contactor")
        detection, crucial = jobs.detection(stanza), stanza.get("crucial", values.boolean, True)
        if detection is not None and crucial is not None:
            machines.append(d.Machine(name, detection, contactor, crucial))
    if node.refused or len(node.problems) > before or len(machines) < len(node.entries()):
        return None
    if not any(machine.crucial for machine in machines):
        node.report("machines needs at least one machine that is crucial")
        return None
    return tuple(machines)
