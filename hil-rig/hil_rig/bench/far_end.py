"""The interlocking that a link of the cabinet expects at its other end."""

from dataclasses import replace
from random import Random

from gateway.config.link_settings import LinkSettings
from gateway.config.settings import CabinetSettings
from gateway.elements.point_design import PointDesign
from gateway.protocols.rasta.link import RastaLink
from gateway.protocols.sci.messages import Interface
from hil_rig.interlocking import Element, Interlocking


def interlocking_for(link: LinkSettings, settings: CabinetSettings, random: Random) -> Interlocking:
    near = link.protocol
    mirrored = replace(near, local_id=near.remote_id, remote_id=near.local_id)
    elements = [
        Element(
            each.name,
            Interface.P if isinstance(each.design, PointDesign) else Interface.LS,
            each.pdi_version,
            each.checksum,
        )
        for each in settings.elements.values()
        if each.link == link.name
    ]
    rasta = RastaLink(mirrored, len(link.channels), lambda: random.getrandbits(32))
    return Interlocking(link.interlocking, rasta, link.dialect, elements)
