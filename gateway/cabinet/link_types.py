"""The protocol machine that a link's settings call for."""

from collections.abc import Callable
from dataclasses import replace

from gateway.protocols.framed import MISSED_BEATS, FramedLink, FramedSettings
from gateway.protocols.ktcs.frames import KtcsSettings
from gateway.protocols.ktcs.link import KtcsLink
from gateway.protocols.link import Link
from gateway.protocols.rasta.link import RastaLink
from gateway.protocols.rasta.settings import RastaSettings
from gateway.protocols.rasta.stream import RastaStreams
from gateway.settings.links import DEAD_CABLE, UNSENT_CHECK, LinkSettings, UdpBearer


def command_age(settings: LinkSettings) -> int | None:
    """How long a telegram may have waited unread. RaSTA needs no limit: it has time stamps."""
    return None if isinstance(settings.protocol, RastaSettings) else settings.protocol.command_age


def report_age(settings: LinkSettings) -> int:
    """From a change until the interlocking has its report, or has found the link down.

    We give up first. The last term is for a peer with our settings to find that out unaided.
    """
    match settings.protocol:
        case FramedSettings(heartbeat=beat):
            return DEAD_CABLE + UNSENT_CHECK + (MISSED_BEATS * beat if beat else DEAD_CABLE)
        case KtcsSettings() as ktcs:
            return ktcs.report_wait + ktcs.patience
        case rasta:
            return 2 * rasta.t_max + rasta.t_max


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
