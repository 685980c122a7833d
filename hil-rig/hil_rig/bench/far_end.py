"""The interlocking that a link of the cabinet expects at its other end."""

from random import Random

from gateway.cabinet.link_types import link_for
from gateway.settings.cabinet import CabinetSettings
from gateway.settings.links import LinkSettings
from hil_rig.bench.terms import as_interlocking_knows
from hil_rig.peers.interlocking import Interlocking


def interlocking_for(link: LinkSettings, settings: CabinetSettings, random: Random) -> Interlocking:
    elements = [
        as_interlocking_knows(each) for each in settings.elements.values() if each.link == link.name
    ]
    end = link_for(link, lambda: random.getrandbits(32), far=True)
    return Interlocking(link.interlocking, end, link.dialect, elements)
