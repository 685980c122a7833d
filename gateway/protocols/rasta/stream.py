"""RaSTA over TCP or TLS: the same PDUs back to back, on one connection for each bearer."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from gateway.protocols.link import ROUTINE, Close, LinkEvent, News, Notices, Transmit, Up, Watch
from gateway.protocols.rasta.codec import Codec, Rejected
from gateway.protocols.rasta.link import RastaLink
from gateway.protocols.rasta.settings import RastaSettings
from gateway.times import earliest, spoken

SHORTEST, LONGEST = 36, 4096
"""Both headers alone; and room for the three messages that librasta packs into one PDU."""


class _Stream:
    def __init__(self, silent_at: int = 0) -> None:
        self.silent_at = silent_at
        self._held = b""

    def feed(self, data: bytes) -> Iterator[bytes]:
        """Raises `ValueError` at an impossible length, after which no PDU can be found."""
        self._held += data
        while len(self._held) >= 2:
            size = int.from_bytes(self._held[:2], "little")
            if not SHORTEST <= size <= LONGEST:
                self._held = self._held[:2]
                raise ValueError(f"a PDU cannot have {size} bytes; is the peer's transport ours?")
            if size > len(self._held):
                return
            frame, self._held = self._held[:size], self._held[size:]
            yield frame


def pdu_watches(settings: RastaSettings) -> Callable[[], Watch]:
    """Makes a watch for each caller. They share a codec, which is slow to make."""
    codec = Codec(settings.check_code, settings.safety_code, settings.md4_words)

    def is_peers(frame: bytes) -> bool:
        with suppress(Rejected):
            pdu = codec.decode(frame)[1]
            return (pdu.sender, pdu.receiver) == (settings.remote_id, settings.local_id)
        return False

    def watch(stream: _Stream, data: bytes) -> bool:
        with suppress(ValueError):
            return any(map(is_peers, stream.feed(data)))
        return False

    return lambda: partial(watch, _Stream())


class RastaStreams:
    """A `Link`. The RaSTA link inside it runs for as long as any bearer is connected."""

    def __init__(self, settings: RastaSettings, bearers: int, random32: Callable[[], int]) -> None:
        self._link = RastaLink(settings, bearers, random32)
        # Long enough for a client to time out and ask again on the same stream.
        self._patience = 2 * settings.t_max + settings.reconnect
        self._streams: dict[int, _Stream] = {}
        self._events: list[LinkEvent] = []
        self._notices = Notices(self._events.append)
        self._running = False

    @property
    def wake(self) -> int | None:
        return earliest(self._link.wake, *(each.silent_at for each in self._streams.values()))

    def start(self, now: int) -> None:
        self._running = True

    def opened(self, bearer: int, now: int) -> None:
        if self._running:
            self._streams[bearer] = _Stream(now + self._patience)
            self._link.start(now)
        else:
            self._events.append(Close(bearer))

    def closed(self, bearer: int, cause: str, now: int) -> None:
        if self._streams.pop(bearer, None) and not self._streams:
            self._link.stop(now, cause=cause)

    def receive(self, bearer: int, data: bytes, now: int) -> None:
        if stream := self._streams.get(bearer):
            try:
                frames = b"".join(stream.feed(data))
            except ValueError as error:
                self._hang_up(bearer, str(error), now)
                return
            if frames:
                stream.silent_at = now + self._patience
                self._link.receive(bearer, frames, now)

    def send(self, message: bytes, now: int, news: News = ROUTINE) -> None:
        self._link.send(message, now)

    def tick(self, now: int) -> None:
        self._link.tick(now)
        for bearer, stream in tuple(self._streams.items()):
            if now >= stream.silent_at:
                self._hang_up(bearer, f"no PDU came for {spoken(self._patience)}", now)

    def drop(self, cause: str, now: int) -> None:
        self._link.drop(cause, now)

    def stop(self, now: int) -> None:
        self._running = False
        self._link.stop(now)
        self._collect()
        self._events.extend(map(Close, self._streams))
        self._streams.clear()

    def drain(self) -> list[LinkEvent]:
        self._collect()
        events = self._events.copy()
        self._events.clear()
        return events

    def lost_bearers(self) -> list[int]:
        return self._link.lost_bearers()

    def counters(self) -> dict[str, int]:
        return self._link.counters()

    def _collect(self) -> None:
        for event in self._link.drain():
            if isinstance(event, Up):
                self._notices.forget()
            if not isinstance(event, Transmit) or event.bearer in self._streams:
                self._events.append(event)

    def _hang_up(self, bearer: int, cause: str, now: int) -> None:
        self._notices.once(f"closed channel {bearer}: {cause}")
        self._events.append(Close(bearer))
        self.closed(bearer, cause, now)
