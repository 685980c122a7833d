"""What every link to an interlocking offers, whichever protocol carries the telegrams."""

from dataclasses import dataclass
from typing import Protocol


@dataclass(frozen=True, slots=True)
class Transmit:
    """Bytes for one of the link's transport channels, which count from 0."""

    channel: int
    data: bytes


@dataclass(frozen=True, slots=True)
class Delivered:
    """A message from the peer: checked, in order, and given once."""

    message: bytes


@dataclass(frozen=True, slots=True)
class Up:
    """Messages may now be sent."""


@dataclass(frozen=True, slots=True)
class Down:
    """The connection that was `Up` is gone, and with it whatever was still unsent."""

    cause: str


@dataclass(frozen=True, slots=True)
class Notice:
    """Something that a maintainer should read, though the link is as it was."""

    text: str


LinkEvent = Transmit | Delivered | Up | Down | Notice


class Link(Protocol):
    """A link keeps trying to connect from `start` until `stop`.

    No call raises because of what a peer sent. What a call causes is collected with `drain`.
    """

    @property
    def wake(self) -> int | None:
        """When `tick` is next due."""

    def start(self, now: int) -> None: ...

    def receive(self, channel: int, data: bytes, now: int) -> None: ...

    def send(self, message: bytes, now: int) -> None:
        """Queue a message. It is discarded if the link is down; a full queue takes it down."""

    def tick(self, now: int) -> None: ...

    def drop(self, cause: str, now: int) -> None:
        """Close the present connection, and go on to make a new one."""

    def stop(self, now: int) -> None: ...

    def drain(self) -> list[LinkEvent]:
        """What has happened since the last call, in order."""

    def counters(self) -> dict[str, int]:
        """Diagnostic totals since `start`, by name."""
