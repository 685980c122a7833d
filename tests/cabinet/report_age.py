"""The bound on a report's age that follows from the gateway's own times."""

from gateway.protocols.framed import MISSED_BEATS, FramedSettings
from gateway.protocols.ktcs.frames import KtcsSettings
from gateway.settings.links import DEAD_CABLE, UNSENT_CHECK, LinkSettings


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
