"""The `points` section."""

from collections.abc import Iterator
from pathlib import Path

from gateway.config import elements, point_types, values
from gateway.config.elements import Plan, Site
from gateway.config.nodes import Node, Section
from gateway.config.point_types import TUNING, PointType
from gateway.config.settings import ElementSettings
from gateway.config.tuning import of_design, read_tuning
from gateway.config.type_files import TypeFiles
from gateway.elements.point_design import PointDesign, Polarity, Side, TwoCoils

_KEYS = (*elements.KEYS, "normal_is", *TUNING)


def read_points(node: Node, site: Site, folder: Path) -> Iterator[ElementSettings]:
    types = TypeFiles("point", point_types.KEYS, point_types.read_point_type, folder)
    for entry in node.entries().values():
        section = entry.section(_KEYS)
        if point := elements.read_element(section, _plan(section, types), site):
            yield point


def _plan(section: Section, types: TypeFiles[PointType]) -> Plan | None:
    side = section["normal_is"].read(values.member_of(Side))
    found = types.find(section["type"])
    if found is None:
        read_tuning(section, TUNING, {})
        return None
    name, kind = found
    tuning = read_tuning(section, TUNING, kind.tuning)
    point_types.check_cut_off(section, tuning, kind.machines)
    drive = _drive(section, kind)
    if drive is None:
        return None
    design = PointDesign(
        drive=drive,
        control=kind.control,
        lock=kind.lock,
        machines=kind.machines,
        # A faulty side fails the load. Any side will do for checking the wiring meanwhile.
        normal_is=side or Side.LEFT,
        able=kind.able,
        **of_design(tuning),
    )
    return Plan(name, design, tuning)


def _drive(section: Section, kind: PointType) -> TwoCoils | Polarity | None:
    outputs = elements.wired(section, "outputs")
    used = [drive for drive in kind.drives if any(coil in outputs for coil in _coils(drive))]
    if len(used) > 1:
        ways = " or ".join(" and ".join(_coils(drive)) for drive in used)
        section["outputs"].report(f"{section.node.name} must wire either {ways}, not both")
        return None
    return (used or kind.drives)[0]


def _coils(drive: TwoCoils | Polarity) -> tuple[str, ...]:
    return (drive.coil,) if isinstance(drive, Polarity) else (drive.normal, drive.reverse)
