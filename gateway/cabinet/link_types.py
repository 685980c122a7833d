"""The protocol machine that a link's settings call for."""

from collections.abc import Callable
from dataclasses import replace

from gateway.protocols.framed import FramedLink, FramedSettings
from gateway.protocols.ktcs.frames import KtcsSettings
from gateway.protocols.ktcs.link import KtcsLink
from gateway.protocols.link import Link
from gateway.protocols.rasta.link import RastaLink
from gateway.protocols.rasta.stream import RastaStreams
from gateway.settings.links import LinkSettings, UdpBearer


def link_for(settings: LinkSettings, random32: Callable[[], int], *, far: bool = False) -> Link:
    """The cabinet's end or, for a bench, the `far` one."""
    bearers = len(settings.bearers)
    match settings.protocol:
        case FramedSettings() as framed:
            return FramedLink(framed, dials=far)
        case KtcsSettings() as ktcs:
            return KtcsLink(ktcs, bearers, dials=far)
        case rasta:
            if far:
                rasta = replace(rasta, local_id=rasta.remote_id, remote_id=rasta.local_id)
            kind = RastaLink if isinstance(settings.bearers[0], UdpBearer) else RastaStreams
            return kind(rasta, bearers, random32)
