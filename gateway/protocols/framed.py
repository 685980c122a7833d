"""SCI telegrams in the envelope, one to a frame, over one TCP connection.

Nothing is repeated, so a bad CRC, or a gap or repeat in the numbers, ends the connection. Noise
is passed over, since the next frame's number shows whether a frame was lost in it.
"""

import re
from typing import ClassVar, Literal

from gateway.frozen import frozen
from gateway.protocols import crc
from gateway.protocols.envelope import Covers, Damage, Envelope, Frame, Framer
from gateway.protocols.link import ROUTINE, Close, Delivered, News, Session, Transmit
from gateway.protocols.sci.codec import HEADER_SIZE, MAX_SIZE
from gateway.times import SECOND, due, earliest, spoken

MISSED_BEATS = 3
STALL = 2 * SECOND
"""How long a pause within a frame, or noise that may have been a telegram, is borne.

Either may be a damaged command to stop, and no further frame need ever come to show the gap.
"""

# A protocol type, a message type in either byte order, and two names.
_SCI_HEADER = re.compile(rb"[\x20\x30\x40\x90](?:.\0|\0.)[^\0-\x1f]{40}", re.DOTALL)
_COUNTERS = "connections", "frames_sent", "frames_received", "frame_errors", "sequence_errors"
_OTHER_CRC = "the peer has another crc or crc_covers"


def is_one_telegram(body: bytes) -> bool:
    """Whether an unfinished body is a telegram's header and payload, and no false start.

    No frame fits into a header, so until that is whole the search may safely go on.
    """
    return bool(_SCI_HEADER.match(body)) and not _SCI_HEADER.search(body, HEADER_SIZE)


@frozen
class FramedSettings:
    kind: ClassVar[Literal["framed"]] = "framed"
    envelope: Envelope = Envelope(crc.CRC32, Covers.BODY, MAX_SIZE)
    heartbeat: int | None = None

    @property
    def max_telegram(self) -> int:
        return self.envelope.max_body

    @property
    def command_age(self) -> int:
        """By then its sender has missed our heartbeats, or we would not bear the pause."""
        return min(STALL, MISSED_BEATS * (self.heartbeat or STALL))


class FramedLink(Session):
    """A `Link`."""

    def __init__(self, settings: FramedSettings, *, dials: bool = False) -> None:
        super().__init__(_COUNTERS, dials=dials)
        self._settings = settings
        self._framer: Framer | None = None  # None without a connection
        self._next_sent = 0
        self._expected: int | None = None
        self._beat_at: int | None = None
        self._silent_at: int | None = None
        self._stalled_at: int | None = None
        self._noise = 0  # bytes since the last sound frame
        self._doubt_ends: int | None = None

    @property
    def wake(self) -> int | None:
        return earliest(self._beat_at, self._silent_at, self._stalled_at, self._doubt_ends)

    def opened(self, bearer: int, now: int) -> None:
        if not self._running:
            self._events.append(Close(bearer))
            return
        self._framer = Framer(self._settings.envelope, is_one_telegram)
        self._next_sent, self._expected, self._noise = 0, None, 0
        self._beat_at, self._silent_at = self._after(1, now), self._after(MISSED_BEATS, now)
        if self._dials:
            self._come_up()

    def closed(self, bearer: int, cause: str, now: int) -> None:
        self._end(cause)

    def receive(self, bearer: int, data: bytes, now: int) -> None:
        self._supervise(now)
        if self._framer is None:
            return
        for found in self._framer.feed(data):
            if isinstance(found, Frame):
                self._take(found, now)
            else:
                self._take_damage(found, now)
            if self._framer is None:
                return
        self._stalled_at = now + STALL if self._framer.in_frame else None

    def send(self, message: bytes, now: int, news: News = ROUTINE) -> None:
        self._supervise(now)
        if self._caller_knows_up and len(message) > self._settings.max_telegram:
            self._fail(f"a telegram of {len(message)} bytes does not fit into a frame")
        elif self._caller_knows_up:
            self._transmit(message, now)

    def tick(self, now: int) -> None:
        self._supervise(now)
        if due(self._beat_at, now):
            self._transmit(b"", now)

    def drop(self, cause: str, now: int) -> None:
        if self._up:
            self._fail(cause)

    def stop(self, now: int) -> None:
        self._running = False
        self.drop("the link was stopped", now)
        if self._framer:
            self._events.append(Close(0))
            self._end("")

    def lost_bearers(self) -> list[int]:
        return []

    def _take(self, frame: Frame, now: int) -> None:
        if self._expected not in (None, frame.sequence):
            self._totals["sequence_errors"] += 1
            self._fail(f"frame {frame.sequence} came where {self._expected} was due")
            return
        self._totals["frames_received"] += 1
        self._expected = (frame.sequence + 1) % 256
        self._noise, self._doubt_ends = 0, None
        self._silent_at = self._after(MISSED_BEATS, now)
        if not self._up:
            self._come_up()
        if frame.body:
            self._events.append(Delivered(frame.body))

    def _take_damage(self, damage: Damage, now: int) -> None:
        self._totals["frame_errors"] += not self._noise
        self._noise += len(damage.data)
        if damage.bad_crc:
            self._fail(f"a frame is damaged, or {_OTHER_CRC}")
            return
        self._notices.once("passed over bytes that are no part of a frame")
        if self._noise >= HEADER_SIZE and self._doubt_ends is None:
            self._doubt_ends = now + STALL

    def _transmit(self, body: bytes, now: int) -> None:
        self._totals["frames_sent"] += 1
        self._events.append(Transmit(0, self._settings.envelope.wrap(self._next_sent, body)))
        self._next_sent += 1
        self._beat_at = self._after(1, now)

    def _supervise(self, now: int) -> None:
        """Before all else, lest a command that has waited out a stall be obeyed."""
        if due(self._silent_at, now):
            beat = spoken(self._settings.heartbeat or 0)
            self._fail(f"the peer was silent for {MISSED_BEATS} heartbeats of {beat}")
        elif due(self._stalled_at, now):
            self._fail(f"a frame was left unfinished for {spoken(STALL)}, or {_OTHER_CRC}")
        elif due(self._doubt_ends, now):
            self._fail(f"no sound frame followed damaged bytes in {spoken(STALL)}, or {_OTHER_CRC}")

    def _after(self, beats: int, now: int) -> int | None:
        heartbeat = self._settings.heartbeat
        return None if heartbeat is None else now + beats * heartbeat

    def _fail(self, cause: str) -> None:
        if not self._up:
            self._notices.once(f"no connection: {cause}")
        self._events.append(Close(0))
        self._end(cause)

    def _end(self, cause: str) -> None:
        self._go_down(cause)
        self._framer = self._beat_at = self._silent_at = self._stalled_at = self._doubt_ends = None
