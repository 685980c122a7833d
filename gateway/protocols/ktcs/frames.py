"""The acknowledged link's frames and settings. A body is an op code, our own, and its data."""

import re
from enum import IntEnum
from typing import ClassVar, Literal

from gateway.frozen import frozen
from gateway.protocols import crc
from gateway.protocols.envelope import Covers, Envelope
from gateway.protocols.framed import is_one_telegram
from gateway.times import MS, SECOND

MAX_FRAME = 124
REPEATS = 3


class Op(IntEnum):
    TELEGRAM = 0x01
    POLL = 0x05
    ACK = 0x06
    NAK = 0x15


_TO_BE_ANSWERED = re.compile(rb"\x02.\x00(.)[\x01\x05]", re.DOTALL)


@frozen
class KtcsSettings:
    kind: ClassVar[Literal["ktcs"]] = "ktcs"
    envelope: Envelope = Envelope(crc.CRC16_ARC, Covers.ALL, 0).within(MAX_FRAME)
    ack_timeout: int = 200 * MS
    poll: int = 500 * MS

    @property
    def max_telegram(self) -> int:
        return self.envelope.max_body - 1

    @property
    def command_age(self) -> int:
        """After which the sender of a frame that has had no answer gives up."""
        return (REPEATS + 1) * self.ack_timeout

    @property
    def report_wait(self) -> int:
        """By when a report must have been acknowledged."""
        return max(3 * SECOND, 15 * self.ack_timeout)

    @property
    def patience(self) -> int:
        """By when an end that hears nothing has given up, with an `ack_timeout` to spare."""
        return self.poll + (REPEATS + 2) * self.ack_timeout


def carries_telegram(body: bytes) -> bool:
    """Tells an unfinished frame from a false start. No other body has room to hide a frame."""
    return body[:1] == bytes([Op.TELEGRAM]) and is_one_telegram(body[1:])


def damaged_number(data: bytes) -> int | None:
    """The number of the telegram or poll that some damage seems to have been."""
    match = _TO_BE_ANSWERED.search(data)
    return match[1][0] if match else None
