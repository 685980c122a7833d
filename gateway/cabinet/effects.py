"""What a cabinet asks of the world, and what it has to tell."""

from dataclasses import dataclass

from gateway.config.settings import Channel


@dataclass(frozen=True, slots=True)
class Drive:
    channel: Channel
    on: bool


@dataclass(frozen=True, slots=True)
class Send:
    link: str
    channel: int
    data: bytes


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

    def __str__(self) -> str:
        return f"{self.subject}: {'' if self.active else 'cleared: '}{self.text}"


Effect = Drive | Send | Note | Alarm
