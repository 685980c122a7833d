"""A link's lines in the wiring table."""

from collections.abc import Iterable, Iterator

from gateway.config.link_settings import Dial, LinkSettings, Listen, Transport, UdpChannel
from gateway.protocols.framed import FramedSettings
from gateway.protocols.ktcs.frames import KtcsSettings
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
    yield from channel_lines(link.channels)


def channel_lines(channels: Iterable[Transport]) -> Iterator[str]:
    for channel in channels:
        match channel:
            case UdpChannel(local, remote):
                yield f"  local {local}  remote {remote}"
            case Listen(local, allow):
                yield f"  listen {local}  allow {', '.join(allow)}  {_security(channel)}"
            case Dial(remote, source):
                yield f"  dial {remote}  {f'from {source}  ' if source else ''}{_security(channel)}"


def _security(channel: Listen | Dial) -> str:
    return f"(TLS, peer {channel.tls.peer_name})" if channel.tls else "(TCP)"
