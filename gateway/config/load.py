"""A cabinet's file to its settings."""

from pathlib import Path

from gateway.config.broken_rail import Known, read_broken_rail
from gateway.config.cab_bus import read_cab_bus
from gateway.config.channels import Ports
from gateway.config.dead_man import read_dead_man
from gateway.config.devices import Terminals
from gateway.config.document import open_document
from gateway.config.elements import Site
from gateway.config.generic_io import read_generic_io
from gateway.config.link_fit import check_fit
from gateway.config.links import read_links
from gateway.config.monitor import read_monitor
from gateway.config.points import read_points
from gateway.config.problems import ConfigError, Problem, faults
from gateway.config.rail_settings import BROKEN_RAIL
from gateway.config.settings import CAB_BUS, DEAD_MAN, CabinetSettings
from gateway.config.signals import read_signals
from gateway.config.state import state_folder
from gateway.config.train_detection import read_train_detection

ELEMENT_SECTIONS = ("points", "signals", "generic_io", "train_detection")
KEYS = ("cabinet", "io", "links", *ELEMENT_SECTIONS, CAB_BUS, DEAD_MAN, BROKEN_RAIL, "monitor")


def load(path: Path) -> CabinetSettings:
    """Reads and checks a cabinet, touching no hardware. Raises `ConfigError` with every fault."""
    problems: list[Problem] = []
    top = open_document(path, KEYS, problems)
    name = top["cabinet"].read(str)
    folder = path.absolute().parent
    terminals = Terminals(top.optional("io"), folder)
    ports = Ports()
    links = read_links(top.optional("links"), ports, folder)
    site = Site(terminals, None if top.optional("links").refused else links)
    sections = points, signals, generic_io, train_detection = [*map(top.optional, ELEMENT_SECTIONS)]
    read = (
        *read_points(points, site, path.parent),
        *read_signals(signals, site, path.parent),
        *read_generic_io(generic_io, site),
        *read_train_detection(train_detection, site),
    )
    elements = {element.name: element for element in read}
    for section in sections:
        for key, entry in section.entries().items():
            if key in elements:
                check_fit(entry, elements[key], links.get(elements[key].link))
    cab = None
    if CAB_BUS in top:
        named = [
            {name: elements.get(name) for name in each.entries()} for each in (points, signals)
        ]
        cab = read_cab_bus(top[CAB_BUS], named[0], named[1], terminals, folder)
    elif terminals.bus_buttons:
        terminals.bus_buttons[0].report(f"a button of the MMI needs a {CAB_BUS} section")
    dead_man = read_dead_man(top[DEAD_MAN], terminals) if DEAD_MAN in top else None
    rail = None
    if BROKEN_RAIL in top:
        known = Known.of(links, elements, sections)
        rail = read_broken_rail(top[BROKEN_RAIL], known, ports)
    monitor = read_monitor(top.optional("monitor"))
    if any(section.refused for section in sections):
        terminals.complete = False
    devices = terminals.devices()
    terminals.check_gpio(devices, dead_man)
    if faults(problems) or name is None:
        raise ConfigError(sorted(problems, key=lambda problem: problem.file != str(path)))
    return CabinetSettings(
        name=name,
        state=state_folder(path),
        devices=devices,
        links={link.name: link for link in links.values() if link is not None},
        elements=elements,
        cab=cab,
        dead_man=dead_man,
        rail=rail,
        monitor=monitor,
        warnings=tuple(sorted(problems, key=lambda problem: problem.line)),
    )
