"""What joins a bench to the gateway under test: a clock, the wires, the links and the bus."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Protocol

from gateway.cabinet.effects import BusWrite, Drive, Send
from hil_rig.bench.log import Log


@dataclass(frozen=True, slots=True)
class Opened:
    """A bearer that was offered has its connection."""

    link: str
    bearer: int


@dataclass(frozen=True, slots=True)
class Closed:
    """The gateway has ended that connection."""

    link: str
    bearer: int


Heard = Drive | Send | Opened | Closed | BusWrite


class BenchError(Exception):
    """The bench cannot run, or what it waited for did not happen."""


class Unable(BenchError):
    """This bench cannot take this cabinet, through no fault of the cabinet's."""


class Need(Enum):
    """What a step of a scenario may need of a bench, beyond its plant and its interlockings."""

    LOG = auto()
    PROCESS = auto()
    """To kill, stop and start the gateway."""
    STALL = auto()
    UNPLUG_DEVICE = auto()
    UNPLUG_ADAPTER = auto()
    LINK_FAULTS = auto()
    CAB_BUS = auto()
    """To play the other stations."""
    BUS_FAULTS = auto()
    """To cut the pair, or put noise on it."""
    CLEAR = auto()


class Harness(Protocol):
    log: Log
    held_up: int
    """The longest that the rig was late in serving the gateway, as on a busy machine."""

    @property
    def running(self) -> bool:
        """Whether the gateway's process is there, stalled or not."""

    def cannot(self, need: Need) -> str | None:
        """Why this harness cannot meet a need, if it cannot."""

    def crash(self) -> str | None:
        """How the gateway ended, if it did so unasked or badly."""

    @property
    def now(self) -> int:
        """The time since the bench was made."""

    def open(self) -> None:
        """Start the gateway."""

    def wait(self, until: int) -> list[Heard]:
        """What the gateway does next. Returns when anything happens, and by `until` at latest."""

    def send(self, link: str, bearer: int, data: bytes) -> None: ...

    def offer(self, link: str, bearer: int) -> None:
        """Dial or listen at the far end of a TCP bearer, until `withdraw`."""

    def withdraw(self, link: str, bearer: int) -> None:
        """Close that end, with its connection if it has one."""

    def send_bus(self, data: bytes) -> None:
        """Hand bytes to the gateway's RS-485 port."""

    def sense(self, device: str, levels: Mapping[str, bool]) -> None:
        """Set inputs. The first call, which comes before `open`, gives them all."""

    def unplug(self, device: str) -> None:
        """Take away a device, whose outputs are then heard to go off, or the `cab_bus` adapter."""

    def replug(self, device: str) -> None: ...

    def clear(self, block: int) -> str | None:
        """Ask as a maintainer does. Returns why the block was not cleared."""

    def freeze(self) -> None:
        """Stall the gateway as SIGSTOP does."""

    def thaw(self) -> None: ...

    def kill(self) -> None:
        """End the gateway as SIGKILL does. `open` starts it again."""

    def stop(self) -> None:
        """Stop the gateway in good order. `wait` then gives its last acts."""

    def close(self) -> None:
        """Let go of everything, however far `open` came."""
