"""A cabinet's file to its settings."""

from dataclasses import replace
from pathlib import Path

from gateway.config.stanzas.bearers import Ports
from gateway.config.stanzas.dead_man import read_dead_man
from gateway.config.stanzas.links import check_fit, read_links
from gateway.config.stanzas.monitor import read_monitor
from gateway.elements.kinds import KINDS, kind_of
from gateway.elements.readers.common import Site
from gateway.problems import ConfigError, Problem, faults
from gateway.reading.document import open_document
from gateway.reading.terminals import Terminals
from gateway.settings.cabinet import BROKEN_RAIL, CAB_BUS, DEAD_MAN, CabinetSettings
from gateway.state.outputs import state_folder

KEYS = ("cabinet", "io", "links", *KINDS, CAB_BUS, DEAD_MAN, BROKEN_RAIL, "monitor")


def load(path: Path) -> CabinetSettings:
    """Reads and checks a cabinet, touching no hardware. Raises `ConfigError` with every fault."""
    problems: list[Problem] = []
    top = open_document(path, KEYS, problems)
    name = top["cabinet"].read(str)
    folder = path.absolute().parent
    terminals = Terminals(top.optional("io"), folder)
    ports = Ports()
    links = read_links(top.optional("links"), ports, folder)
    site = Site(path.parent, terminals, None if top.optional("links").refused else links)
    stanzas = {kind: top.optional(kind) for kind in KINDS}
    elements = {}
    for kind in filter(top.__contains__, KINDS):
        read = kind_of(kind).read(stanzas[kind], replace(site, kind=kind))
        elements.update({element.name: element for element in read})
    for stanza in stanzas.values():
        for key, entry in stanza.entries().items():
            if key in elements:
                check_fit(entry, elements[key], links.get(elements[key].link))
    cab = None
    if CAB_BUS in top:
        from gateway.config.stanzas.cab_bus import read_cab_bus

        points, signals = (
            {name: elements.get(name) for name in stanzas[kind].entries()}
            for kind in ("points", "signals")
        )
        cab = read_cab_bus(top[CAB_BUS], points, signals, terminals, folder)
    elif terminals.bus_buttons:
        terminals.bus_buttons[0].report(f"a button of the MMI needs a {CAB_BUS} section")
    dead_man = read_dead_man(top[DEAD_MAN], terminals) if DEAD_MAN in top else None
    rail = None
    if BROKEN_RAIL in top:
        from gateway.config.stanzas.broken_rail import Known, read_broken_rail

        known = Known.of(links, elements, stanzas)
        rail = read_broken_rail(top[BROKEN_RAIL], known, ports)
    monitor = read_monitor(top.optional("monitor"))
    if any(stanza.refused for stanza in stanzas.values()):
        terminals.complete = False
    devices = terminals.devices()
    terminals.check_gpio(devices, dead_man=dead_man is not None)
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
