"""How old a telegram may grow on each link, as docs/links.md promises.

The figures are not asked of the gateway, or a change there would loosen its own check.
"""

from typing import NamedTuple

from gateway.protocols.framed import FramedSettings
from gateway.protocols.ktcs.frames import KtcsSettings
from gateway.settings.links import LinkSettings
from gateway.times import MS, SECOND


class Ages(NamedTuple):
    report: int
    """Until the interlocking has it, or has found the link down."""
    commands_queue: bool = False
    """Whether they wait their turn at the interlocking, where the cabinet cannot see them age."""


def ages(link: LinkSettings) -> Ages:
    match link.protocol:
        case FramedSettings(heartbeat=beat):
            return Ages(4500 * MS + (3 * beat if beat else 4 * SECOND))
        case KtcsSettings(ack_timeout=ack, poll=poll):
            return Ages(max(3 * SECOND, 15 * ack) + poll + 5 * ack, commands_queue=True)
        case rasta:
            return Ages(3 * rasta.t_max)
