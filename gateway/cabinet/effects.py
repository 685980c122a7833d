"""What a cabinet asks of the world, and what it has to tell."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gateway.frozen import frozen
from gateway.settings.cabinet import Channel
from gateway.state.suspects import Distrusted

if TYPE_CHECKING:
    from gateway.protocols.cab_bus.frames import Record
    from gateway.protocols.cab_bus.line import Connected, Disconnected, Missed
    from gateway.protocols.cab_bus.records import State
    from gateway.state.closures import Closures


@frozen
class Drive:
    channel: Channel
    on: bool


@frozen
class Send:
    link: str
    bearer: int
    data: bytes


@frozen
class HangUp:
    """End a bearer's TCP connection. The bearer then listens or dials again."""

    link: str
    bearer: int


@frozen
class BusWrite:
    data: bytes


@frozen
class Reading:
    """What the peer on the cab bus says of one thing. A stale reading's values are unknown."""

    state: State
    stale: bool = False


@frozen
class BusNews:
    """For the local programs of the cab bus."""

    news: Connected | Disconnected | Missed | Reading | Record


@frozen
class Store:
    """Replace the file of closed blocks, and then call `stored`."""

    closures: Closures


@frozen
class Remember:
    """These are now the distrusted contacts. The next start must be given them."""

    distrusted: Distrusted


@frozen
class Cleared:
    """The outcome of a maintainer's request."""

    block: int
    refusal: str | None = None


@frozen
class Sensed:
    """An input has changed, before any debouncing. None is unreadable."""

    channel: Channel
    level: bool | None


@frozen
class Telegram:
    """`element` is None for one that is for no element."""

    link: str
    element: str | None
    data: bytes
    incoming: bool


@frozen
class LinkChanged:
    link: str
    up: bool


@frozen
class Note:
    """An event of normal working, about an element, a link or a device."""

    subject: str
    text: str
    means: str = ""
    """For the recorder, which must not depend on the text. It is stored, so it never changes."""

    def __str__(self) -> str:
        return f"{self.subject}: {self.text}"


@frozen
class Alarm:
    """A fault that has begun or changed or, if not `active`, has ended."""

    subject: str
    kind: str
    text: str
    active: bool = True
    channels: tuple[Channel, ...] = ()
    """Those at fault. The text may name sound ones beside them."""

    def __str__(self) -> str:
        return f"{self.subject}: {'' if self.active else 'cleared: '}{self.text}"


Trace = Sensed | Telegram | LinkChanged
"""Only for the record."""
Errand = Send | HangUp | BusWrite | BusNews | Store | Remember | Cleared
Effect = Drive | Errand | Trace | Note | Alarm
