"""A cabinet's file to its settings."""

from pathlib import Path

from gateway.config.cab_bus import read_cab_bus
from gateway.config.devices import Terminals
from gateway.config.document import read_document
from gateway.config.elements import Site
from gateway.config.links import read_links
from gateway.config.points import read_points
from gateway.config.problems import ConfigError, Problem
from gateway.config.settings import CAB_BUS, CabinetSettings
from gateway.config.signals import read_signals
from gateway.config.text import read_text

_KEYS = ("cabinet", "io", "links", "points", "signals", CAB_BUS)


def load(path: Path) -> CabinetSettings:
    """Reads and checks a cabinet, touching no hardware. Raises `ConfigError` with every fault."""
    try:
        text = read_text(path)
    except ValueError as error:
        raise ConfigError([Problem(str(path), 1, str(error))]) from error
    problems: list[Problem] = []
    top = read_document(text, str(path), _KEYS, problems)
    name = top["cabinet"].read(str)
    folder = path.absolute().parent
    terminals = Terminals(top.optional("io"), folder)
    links = read_links(top.optional("links"))
    site = Site(terminals, None if top.optional("links").refused else links)
    points, signals = top.optional("points"), top.optional("signals")
    read = *read_points(points, site, path.parent), *read_signals(signals, site, path.parent)
    elements = {element.name: element for element in read}
    cab = None
    if CAB_BUS in top:
        named = [
            {name: elements.get(name) for name in each.entries()} for each in (points, signals)
        ]
        cab = read_cab_bus(top[CAB_BUS], named[0], named[1], terminals, folder)
    elif terminals.bus_buttons:
        terminals.bus_buttons[0].report(f"a button of the MMI needs a {CAB_BUS} section")
    if points.refused or signals.refused:
        terminals.complete = False
    devices = terminals.devices()
    if problems or name is None:
        raise ConfigError(sorted(problems, key=lambda problem: problem.file != str(path)))
    return CabinetSettings(
        name=name,
        devices=devices,
        links={link.name: link for link in links.values() if link is not None},
        elements=elements,
        cab=cab,
    )
