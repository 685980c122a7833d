"""A link's lines in the wiring table."""

from collections.abc import Iterable, Iterator

from gateway.protocols.framed import FramedSettings
from gateway.protocols.ktcs.frames import KtcsSettings
from gateway.settings.links import Bearer, Dial, LinkSettings, Listen, UdpBearer
from gateway.times import spoken


def link_lines(link: LinkSettings) -> Iterator[str]:
    match link.protocol:
        case FramedSettings(heartbeat=beat):
            supervision = f"heartbeat {spoken(beat)}" if beat else "no heartbeat"
            kind = f"framed, to {link.interlocking}, {supervision}"
        case KtcsSettings(ack_timeout=timeout):
            kind = f"ktcs, to {link.interlocking}, ACK within {spoken(timeout)}"
        case rasta:
            kind = (
                f"RaSTA {'client' if rasta.is_client else 'server'} "
                f"{rasta.local_id:#x}, to {link.interlocking} {rasta.remote_id:#x}"
            )
    yield f"Link {link.name}: {kind}"
    yield from bearer_lines(link.bearers)


def bearer_lines(bearers: Iterable[Bearer]) -> Iterator[str]:
    for bearer in bearers:
        match bearer:
            case UdpBearer(local, remote):
                yield f"  local {local}  remote {remote}"
            case Listen(local, allow):
                yield f"  listen {local}  allow {', '.join(allow)}  {_security(bearer)}"
            case Dial(remote, source):
                yield f"  dial {remote}  {f'from {source}  ' if source else ''}{_security(bearer)}"


def _security(bearer: Listen | Dial) -> str:
    return f"(TLS, peer {bearer.tls.peer_name})" if bearer.tls else "(TCP)"
