"""A cabinet's checked configuration. Times are in nanoseconds.

`safe-state` needs the devices' before its first pin, so the other settings are known by name only.
"""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Protocol

from drivers.device import Driver, Line
from gateway.frozen import frozen
from gateway.times import MS

CAB_BUS = "cab_bus"
"""The name of the bus in the log, and of the device whose inputs are the MMI's buttons."""
DEAD_MAN = "dead_man"
BROKEN_RAIL = "broken_rail"

if TYPE_CHECKING:
    from gateway.problems import Problem
    from gateway.protocols.cab_bus.settings import BusSettings
    from gateway.settings.links import Bearer, LinkSettings
    from gateway.settings.monitor import MonitorSettings
    from gateway.settings.rail import RailSettings


class Design(Protocol):
    """What an element is made of. All but the names of its channels is its kind's affair."""

    @property
    def outputs(self) -> tuple[str, ...]: ...

    @property
    def inputs(self) -> tuple[str, ...]: ...


class Channel(NamedTuple):
    device: str
    line: str

    def __str__(self) -> str:
        return f"{self.device}/{self.line}"


@frozen
class DeviceSettings:
    name: str
    driver: Driver
    outputs: tuple[Line, ...]
    inputs: tuple[Line, ...]
    typed: Mapping[str, str]
    """The driver's keys as they stand in the file."""


@frozen
class ElementSettings:
    name: str
    """The SCI identifier."""
    kind: str
    """The stanza that it stands in, such as `points`."""
    type_name: str
    design: Design
    link: str
    outputs: Mapping[str, Channel]
    inputs: Mapping[str, Channel]
    debounce: int = 20 * MS
    break_delay: int = 0
    pdi_version: int = 1
    checksum: bytes = b""
    parts: tuple[str, ...] = ()
    """Its further SCI identifiers: those of its sections, or of its adjacent I/O system."""


@frozen
class CabSettings:
    bus: BusSettings
    port: Path
    signals: Mapping[str, Mapping[str, int]]
    """The speed limit in km/h of each aspect that has one, by signal."""
    points: tuple[str, ...]
    buttons: Mapping[str, Channel]
    kernel_rs485: bool = False
    socket: Path | None = None


@frozen
class DeadManSettings:
    output: Channel
    period: int = 200 * MS


@frozen
class CabinetSettings:
    name: str
    state: Path
    """The folder for what outlasts a run."""
    devices: Mapping[str, DeviceSettings]
    links: Mapping[str, LinkSettings]
    elements: Mapping[str, ElementSettings]
    monitor: MonitorSettings
    cab: CabSettings | None = None
    dead_man: DeadManSettings | None = None
    rail: RailSettings | None = None
    warnings: tuple[Problem, ...] = ()

    @property
    def bearers(self) -> dict[str, tuple[Bearer, ...]]:
        """Every bearer, under the name that its traffic goes by."""
        links = {name: link.bearers for name, link in self.links.items()}
        return {**links, **self.rail.bearers} if self.rail else links
