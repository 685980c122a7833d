"""The checked `monitor` stanza."""

from gateway.frozen import frozen
from gateway.settings.links import Address

MB = 1_000_000


@frozen
class MonitorSettings:
    listen: Address = Address("127.0.0.1", 9470)
    hosts: tuple[str, ...] = ()
    """Further names that the page may be asked for by, in lower case."""
    max_size: int = 200 * MB
    """Of the recording, in bytes."""
