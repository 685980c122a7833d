"""The checked settings of links, and of the transport channels that carry them."""

from dataclasses import dataclass
from typing import NamedTuple

from gateway.protocols.rasta.settings import RastaSettings
from gateway.protocols.sci.dialects import Dialect


class Address(NamedTuple):
    """A numeric IP address in its shortest form, so that nothing waits for a name look-up."""

    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


@dataclass(frozen=True, slots=True)
class UdpChannel:
    local: Address
    remote: Address


Transport = UdpChannel


@dataclass(frozen=True, slots=True)
class LinkSettings:
    name: str
    interlocking: str
    dialect: Dialect
    protocol: RastaSettings
    channels: tuple[Transport, ...]
