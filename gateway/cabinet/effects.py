"""What a cabinet asks of the world, and what it has to tell."""

from dataclasses import dataclass

from gateway.protocols.cab_bus.frames import Record
from gateway.protocols.cab_bus.line import Connected, Disconnected, Missed
from gateway.protocols.cab_bus.records import State
from gateway.settings.cabinet import Channel
from gateway.state.closures import Closures
from gateway.state.suspects import Distrusted


@dataclass(frozen=True, slots=True)
class Drive:
    channel: Channel
    on: bool


@dataclass(frozen=True, slots=True)
class Send:
    link: str
    bearer: int
    data: bytes


@dataclass(frozen=True, slots=True)
class HangUp:
    """End a bearer's TCP connection. The bearer then listens or dials again."""

    link: str
    bearer: int


@dataclass(frozen=True, slots=True)
class BusWrite:
    data: bytes


@dataclass(frozen=True, slots=True)
class Reading:
    """What the peer on the cab bus says of one thing. A stale reading's values are unknown."""

    state: State
    stale: bool = False


@dataclass(frozen=True, slots=True)
class BusNews:
    """For the local programs of the cab bus."""

    news: Connected | Disconnected | Missed | Reading | Record


@dataclass(frozen=True, slots=True)
class Store:
    """Replace the file of closed blocks, and then call `stored`."""

    closures: Closures


@dataclass(frozen=True, slots=True)
class Remember:
    """These are now the distrusted contacts. The next start must be given them."""

    distrusted: Distrusted


@dataclass(frozen=True, slots=True)
class Cleared:
    """The outcome of a maintainer's request."""

    block: int
    refusal: str | None = None


@dataclass(frozen=True, slots=True)
class Sensed:
    """An input has changed, before any debouncing. None is unreadable."""

    channel: Channel
    level: bool | None


@dataclass(frozen=True, slots=True)
class Telegram:
    """`element` is None for one that is for no element."""

    link: str
    element: str | None
    data: bytes
    incoming: bool


@dataclass(frozen=True, slots=True)
class LinkChanged:
    link: str
    up: bool


@dataclass(frozen=True, slots=True)
class Note:
    """An event of normal working, about an element, a link or a device."""

    subject: str
    text: str

    def __str__(self) -> str:
        return f"{self.subject}: {self.text}"


@dataclass(frozen=True, slots=True)
class Alarm:
    """A fault that has begun or changed or, if not `active`, has ended."""

    subject: str
    kind: str
    text: str
    active: bool = True
    channels: tuple[Channel, ...] = ()
    """Those that the text names."""

    def __str__(self) -> str:
        return f"{self.subject}: {'' if self.active else 'cleared: '}{self.text}"


Trace = Sensed | Telegram | LinkChanged
"""Only for the record."""
Errand = Send | HangUp | BusWrite | BusNews | Store | Remember | Cleared
Effect = Drive | Errand | Trace | Note | Alarm
