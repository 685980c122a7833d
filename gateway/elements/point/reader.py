"""The `points` stanza."""

from collections.abc import Iterator
from dataclasses import replace

from gateway.elements.point import type_file
from gateway.elements.point.design import PointDesign, Polarity, Side, coils_of
from gateway.elements.point.type_file import TUNING, PointType
from gateway.elements.readers import common
from gateway.elements.readers.common import Plan, Site
from gateway.elements.readers.names import warn_of_crossed_lines
from gateway.elements.readers.tuning import of_design, read_tuning
from gateway.elements.readers.type_files import TypeFiles
from gateway.problems import listed
from gateway.reading import values
from gateway.reading.nodes import Node, Stanza
from gateway.settings.cabinet import ElementSettings

_KEYS = (*common.KEYS, "normal_is", *TUNING)


def read_points(node: Node, site: Site) -> Iterator[ElementSettings]:
    types = TypeFiles("point", type_file.KEYS, type_file.read_point_type, site.folder)
    for entry in node.entries().values():
        stanza = entry.stanza(_KEYS)
        if point := common.read_element(stanza, _plan(stanza, types), site):
            _warn_of_runaway(entry, point)
            warn_of_crossed_lines(stanza, point, type_file.suggested_end)
            yield point


def _plan(stanza: Stanza, types: TypeFiles[PointType]) -> Plan | None:
    side = stanza["normal_is"].read(values.member_of(Side))
    if (found := types.find(stanza["type"])) is None:
        read_tuning(stanza, TUNING, {})
        return None
    name, kind = found
    tuning = read_tuning(stanza, TUNING, kind.tuning)
    type_file.check_tuning(stanza, tuning, kind.design.machines)
    outputs = stanza.optional("outputs").entries()
    used = [drive for drive in kind.drives if any(coil in outputs for coil in coils_of(drive))]
    if len(used) > 1:
        ways = " or ".join(" and ".join(coils_of(drive)) for drive in used)
        stanza["outputs"].report(f"{stanza.node.name} must wire either {ways}, not both")
        return None
    drive = used[0] if used else kind.design.drive
    # A faulty side fails the load. Any side will do for checking the wiring meanwhile.
    design = replace(kind.design, drive=drive, normal_is=side or Side.LEFT, **of_design(tuning))
    type_file.check_sequence(stanza, design)
    return Plan(name, design, tuning)


def _warn_of_runaway(node: Node, point: ElementSettings) -> None:
    """With one polarity output, off means normal: a point runs there whenever it is unlocked."""
    design = point.design
    if not isinstance(design, PointDesign) or not isinstance(design.drive, Polarity):
        return
    assert design.lock
    wr, lock = design.drive.coil, design.lock.coil
    start = f"{point.name} can run away: {wr} is a polarity output"
    bare = [each.name for each in design.machines if not each.contactor]
    if bare and not design.isolator:
        node.warn(
            f"{start} and there is no contactor for {listed(bare, 'and')}, so one false feed to "
            f"{lock} throws it from reverse to normal; wire two coils, or use a checked type"
        )
    devices = {point.outputs[coil].device for coil in (wr, lock) if coil in point.outputs}
    if len(devices) > 1:
        node.warn(
            f"{start} on another device than {lock}, so a throw to reverse runs to normal if that "
            "device fails, until the failure is noticed; wire two coils, or put both on one device"
        )
