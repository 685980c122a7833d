"""The checked settings of links, and of the bearers that carry them."""

from collections.abc import Callable
from dataclasses import field
from pathlib import Path
from socket import AF_INET, AF_INET6, AddressFamily
from typing import NamedTuple

from gateway.frozen import frozen
from gateway.protocols.framed import FramedSettings
from gateway.protocols.ktcs.frames import KtcsSettings
from gateway.protocols.link import Watch
from gateway.protocols.rasta.settings import RastaSettings
from gateway.protocols.sci.dialects import Dialect
from gateway.times import MS, SECOND

REDIAL = 500 * MS
DEAD_CABLE = 4 * SECOND
"""How long TCP goes unanswered before it gives a connection up."""
UNSENT_CHECK = 500 * MS
"""How often a connection is checked for bytes that have been under way for longer than that."""


class Address(NamedTuple):
    """A numeric IP address in its shortest form, so that nothing waits for a name look-up."""

    host: str
    port: int

    @property
    def family(self) -> AddressFamily:
        return AF_INET6 if ":" in self.host else AF_INET

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


@frozen
class Tls:
    certificate: Path
    key: Path
    ca: Path
    peer_name: str


@frozen
class UdpBearer:
    local: Address
    remote: Address


@frozen
class Listen:
    """A TCP bearer that the peer dials, from one of the hosts in `allow`."""

    local: Address
    allow: tuple[str, ...]
    watch: Callable[[], Watch] = field(compare=False)
    """Makes, for each caller, what tells the peer from one that only holds the line."""
    tls: Tls | None = None


@frozen
class Dial:
    """A TCP bearer that we dial."""

    remote: Address
    local: Address | None = None
    tls: Tls | None = None
    redial: int = REDIAL


Bearer = UdpBearer | Listen | Dial
LinkProtocol = RastaSettings | FramedSettings | KtcsSettings


@frozen
class LinkSettings:
    name: str
    interlocking: str
    dialect: Dialect
    protocol: LinkProtocol
    bearers: tuple[Bearer, ...]
