"""Cuts bytes into PDUs of any protocol, and finds the next one after damage."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace

from gateway.decode import envelope, rasta, sci
from gateway.decode.reading import Protocol, Reading, Verdict, unknown
from gateway.protocols.envelope import STX
from gateway.protocols.rasta.settings import Md4Words
from gateway.protocols.rasta.stream import LONGEST
from gateway.protocols.sci.codec import HEADER_SIZE, MAX_SIZE

_WINDOW = LONGEST + rasta.TELLTALE
"""Room for any PDU, and for enough of the next to tell that one follows."""
_FRAME_START = re.compile(b"%s|%c" % (rasta.START.pattern, STX))
_TLS = re.compile(b"[\x14-\x17](?:\x03[\x01-\x04]|\xfe[\xfd\xff])")


def begins_pdu(data: bytes) -> bool:
    return _begins_frame(data) or _begins_bare(data)


class Cutter:
    """For one datagram, one paste, or one direction of a stream. It holds less than one PDU."""

    def __init__(self, words: tuple[Md4Words, ...]) -> None:
        self._words = words
        self._held = b""
        self._tls = False
        self.found_pdu = False

    def feed(self, data: bytes) -> Iterator[Reading]:
        """More may follow."""
        return self._cut(data, (), ended=False)

    def finish(self, data: bytes = b"", breaks: Collection[int] = ()) -> Iterator[Reading]:
        """Nothing follows. `breaks` are the offsets at which the user began a new line."""
        return self._cut(data, breaks, ended=True)

    def _cut(self, more: bytes, breaks: Collection[int], *, ended: bool) -> Iterator[Reading]:
        data, at = self._held + more, 0
        if data and (self._tls or (_TLS.match(data) and not self.found_pdu)):
            self._tls, self._held = True, b""
            yield Reading(Protocol.TLS, data, notes=(f"{len(data)} bytes that cannot be read",))
            return
        while at < len(data):
            head = data[at : at + _WINDOW]
            if not ended and _unfinished(head):
                break
            reading = self._pdu(head, ended=ended)
            if reading is None:
                reading = unknown(data[at : _next_start(data, at, breaks)])
                if self.found_pdu:
                    reading = reading.with_problem("these bytes are no part of a PDU")
            elif reading.verdict is not Verdict.FAULTY:
                self.found_pdu = True
            at += len(reading.data)
            yield reading
        self._held = data[at:]

    def _pdu(self, head: bytes, *, ended: bool) -> Reading | None:
        """The PDU with which `head` begins."""
        if reading := envelope.sound_frame(head):
            return reading
        if reading := self._rasta(head, ended=ended):
            return reading
        if sci.resembles_telegram(head):
            return _bare_telegram(head)
        if size := envelope.longest_frame(head):
            # A false start must not swallow the sound frames behind it.
            reading = envelope.damaged_frame(head)
            if reading and (reading.carries or reading.fields.get("records")):
                return reading
            head = head[: min(size, _next_start(head, 0, ()))]
            return envelope.damaged_frame(head) or envelope.open_frame(head)
        return None

    def _rasta(self, head: bytes, *, ended: bool) -> Reading | None:
        size = rasta.frame_size(head)
        if size is None and (bare := rasta.safety_pdu_size(head)):
            return rasta.read_safety_pdu(head[:bare], self._words)
        reading = rasta.read_frame(head[:size], self._words) if size else None
        if reading and reading.verdict is not Verdict.FAULTY:
            return reading
        # A frame that lost its end, or whose length is damaged, ends where the next begins.
        following = rasta.START.search(head, rasta.TELLTALE)
        end = following.start() if following else len(head)
        overruns = size is not None and end < size
        stops_short = size is None or bool(reading and reading.problems)
        if overruns or (stops_short and (ended or following) and rasta.fills(head[:end])):
            return rasta.read_frame(head[:end], self._words)
        return reading


def _unfinished(head: bytes) -> bool:
    if envelope.may_be_unfinished(head) and not rasta.frame_size(head):
        return True
    if size := rasta.frame_size(head) or rasta.safety_pdu_size(head):
        return len(head) < size and not envelope.sound_frame(head)
    if sci.resembles_telegram(head):
        return len(head) < HEADER_SIZE
    enough = max(rasta.TELLTALE, envelope.longest_frame(head) or 0)
    return len(head) < enough and not envelope.sound_frame(head)


def _next_start(data: bytes, at: int, breaks: Collection[int]) -> int:
    """Where a frame surely begins after `at`, or a line of the user's with any PDU."""
    matches = (match.start() for match in _FRAME_START.finditer(data, at + 1))
    for start in range(at + 1, len(data)) if breaks else matches:
        if start in breaks and _begins_bare(data[start : start + MAX_SIZE]):
            return start
        if _FRAME_START.match(data, start) and _begins_frame(data[start : start + _WINDOW]):
            return start
    return len(data)


def _begins_frame(data: bytes) -> bool:
    return bool(rasta.frame_size(data) or envelope.sound_frame(data))


def _begins_bare(data: bytes) -> bool:
    return sci.resembles_telegram(data) or bool(rasta.safety_pdu_size(data))


def _bare_telegram(head: bytes) -> Reading:
    """Nothing states its length, so it ends where the bytes do or another PDU begins."""
    whole = sci.read_telegram(head)
    if not whole.problems:
        return whole
    ends = (
        end
        for end in range(4, min(len(head), MAX_SIZE) + 1)
        if end == len(head) or _begins_bare(head[end : end + MAX_SIZE]) or _begins_frame(head[end:])
    )
    first = None
    for end in ends:
        reading = sci.read_telegram(head[:end])
        if not reading.problems:
            return reading
        first = first or reading
    return first or whole


def lacking(reading: Reading, cause: str) -> Reading:
    """The last of some bytes whose end the capture has not got."""
    if reading.verdict is Verdict.UNKNOWN:
        return reading.with_note(cause)
    if reading.protocol is Protocol.SCI:
        # What is left of a telegram may look like a whole one of another dialect.
        reading = replace(reading, dialects=())
    return reading.with_problem(cause)
