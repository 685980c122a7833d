"""The checked settings of links, and of the bearers that carry them."""

import re
from collections.abc import Callable
from dataclasses import field
from ipaddress import IPv6Address, ip_address
from pathlib import Path
from socket import AF_INET, AF_INET6, AddressFamily
from typing import TYPE_CHECKING, NamedTuple, Self

from gateway.frozen import frozen
from gateway.problems import quoted
from gateway.protocols.link import Watch
from gateway.protocols.sci.dialects import Dialect
from gateway.times import MS, SECOND

if TYPE_CHECKING:  # so that a cabinet imports only the protocols that it has
    from gateway.protocols.framed import FramedSettings
    from gateway.protocols.ktcs.frames import KtcsSettings
    from gateway.protocols.rasta.settings import RastaSettings

REDIAL = 500 * MS
DEAD_CABLE = 4 * SECOND
"""How long TCP goes unanswered before it gives a connection up."""
UNSENT_CHECK = 500 * MS
"""How often a connection is checked for bytes that have been under way for longer than that."""


class Address(NamedTuple):
    """A numeric IP address in its shortest form, so that nothing waits for a name look-up."""

    host: str
    port: int

    @classmethod
    def read(cls, text: str) -> Self:
        """Raises `ValueError` with the cause."""
        match = re.fullmatch(r"(?:\[(.+)\]|([^:]+)):([0-9]{1,9})", text)
        if not match:
            raise ValueError(f"{quoted(text)} is not like 192.0.2.1:8888 or [2001:db8::1]:8888")
        try:
            host = IPv6Address(match[1]) if match[1] else ip_address(match[2])
        except ValueError:
            name = quoted(match[1] or match[2])
            cause = f"{name} is not a numeric IP address; names are not looked up"
            raise ValueError(cause) from None
        if not 1 <= int(match[3]) <= 0xFFFF:
            raise ValueError(f"port {match[3]} is not between 1 and 65535")
        return cls(str(host), int(match[3]))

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


@frozen
class LinkSettings:
    name: str
    interlocking: str
    dialect: Dialect
    protocol: "RastaSettings | FramedSettings | KtcsSettings"
    bearers: tuple[Bearer, ...]
