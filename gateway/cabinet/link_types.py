"""The protocol machine that a link's settings call for. No other is imported."""

from collections.abc import Callable
from dataclasses import replace

from gateway.protocols.link import Link
from gateway.settings.links import LinkSettings, UdpBearer


def link_for(settings: LinkSettings, random32: Callable[[], int], *, far: bool = False) -> Link:
    """The cabinet's end or, for a bench, the `far` one."""
    protocol, bearers = settings.protocol, len(settings.bearers)
    match protocol.kind:
        case "framed":
            from gateway.protocols.framed import FramedLink

            return FramedLink(protocol, dials=far)
        case "ktcs":
            from gateway.protocols.ktcs.link import KtcsLink

            return KtcsLink(protocol, bearers, dials=far)
        case "rasta":
            from gateway.protocols.rasta.link import RastaLink
            from gateway.protocols.rasta.stream import RastaStreams

            if far:
                protocol = replace(
                    protocol, local_id=protocol.remote_id, remote_id=protocol.local_id
                )
            kind = RastaLink if isinstance(settings.bearers[0], UdpBearer) else RastaStreams
            return kind(protocol, bearers, random32)
