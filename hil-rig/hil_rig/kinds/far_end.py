"""The interlocking that a link of the cabinet expects at its other end."""

from random import Random

from gateway.cabinet.link_types import link_for
from gateway.settings.cabinet import CabinetSettings
from gateway.settings.links import LinkSettings
from hil_rig.kinds.table import kind_of
from hil_rig.peers.interlocking import Interlocking
from hil_rig.peers.interlocking_pdi import Element


def interlocking_for(link: LinkSettings, settings: CabinetSettings, random: Random) -> Interlocking:
    elements = [
        Element(x.name, kind_of(x).interface, x.pdi_version, x.checksum, parts=x.parts)
        for x in settings.elements.values()
        if x.link == link.name
    ]
    end = link_for(link, lambda: random.getrandbits(32), far=True)
    return Interlocking(link.interlocking, end, link.dialect, elements)


def interlockings_for(settings: CabinetSettings, seed: int) -> dict[str, Interlocking]:
    links = settings.links.items()
    return {name: interlocking_for(x, settings, Random(f"{seed} {name}")) for name, x in links}
