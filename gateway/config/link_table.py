"""A link's lines in the wiring table."""

from collections.abc import Iterator

from gateway.config.link_settings import LinkSettings


def link_lines(link: LinkSettings) -> Iterator[str]:
    rasta = link.protocol
    yield (
        f"Link {link.name}: RaSTA {'client' if rasta.is_client else 'server'} "
        f"{rasta.local_id:#x}, to {link.interlocking} {rasta.remote_id:#x}"
    )
    for channel in link.channels:
        yield f"  local {channel.local}  remote {channel.remote}"
