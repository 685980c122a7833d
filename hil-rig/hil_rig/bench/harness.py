"""What joins a bench to the gateway under test: a clock, the wires, the links and the bus."""

from collections import deque
from collections.abc import Mapping
from typing import Protocol

from gateway.cabinet.effects import BusWrite, Drive, Send

MAX_LOG_LINES = 10_000

Heard = Drive | Send | BusWrite


class BenchError(Exception):
    """The bench cannot run, or what it waited for did not happen."""


class Harness(Protocol):
    log: deque[str]

    @property
    def now(self) -> int:
        """The time since the bench was made."""

    def open(self) -> None:
        """Start the gateway."""

    def wait(self, until: int) -> list[Heard]:
        """What the gateway does next. Returns when anything happens, and by `until` at latest."""

    def send(self, link: str, channel: int, data: bytes) -> None: ...

    def send_bus(self, data: bytes) -> None:
        """Hand bytes to the gateway's RS-485 port."""

    def sense(self, device: str, levels: Mapping[str, bool]) -> None:
        """Set inputs. The first call, which comes before `open`, gives them all."""

    def unplug(self, device: str) -> None:
        """Take away a device, whose outputs are then heard to go off, or the `cab_bus` adapter."""

    def replug(self, device: str) -> None: ...

    def stop(self) -> None:
        """Stop the gateway in good order. `wait` then gives its last acts."""

    def close(self) -> None:
        """Let go of everything, however far `open` came."""
