"""The acknowledged link on one LAN or two. Each LAN is a bearer, and carries every frame."""

from collections.abc import Iterator
from contextlib import contextmanager

from gateway.protocols.envelope import Damage, Frame, Framer
from gateway.protocols.ktcs.frames import KtcsSettings, Op, carries_telegram, damaged_number
from gateway.protocols.ktcs.receiver import MAX_LAG, Receiver
from gateway.protocols.ktcs.sender import Broken, Sender
from gateway.protocols.link import ROUTINE, Close, Delivered, News, Notice, Session, Transmit
from gateway.times import SECOND, spoken

_BOTH_LANS_WITHIN = 5 * SECOND
_COUNTERS = (
    "connections",
    "frames_sent",
    "frames_received",
    "repeats_sent",
    "copies_received",
    "naks_sent",
    "naks_received",
    "damaged_bytes",
)


class KtcsLink(Session):
    """A `Link`."""

    def __init__(self, settings: KtcsSettings, bearers: int, *, dials: bool = False) -> None:
        super().__init__(_COUNTERS, dials=dials)
        self._settings = settings
        self._bearers = bearers
        self._lans: dict[int, Framer] = {}
        self._lost: set[int] = set()
        self._sender: Sender | None = None  # None without a connection
        self._receiver = Receiver()
        self._began = self._heard = 0
        self._rests_until: int | None = None

    @property
    def wake(self) -> int | None:
        return self._sender.wake if self._sender else None

    def opened(self, bearer: int, now: int) -> None:
        if not self._running or (self._rests_until is not None and now < self._rests_until):
            self._events.append(Close(bearer))
            return
        self._lans[bearer] = Framer(self._settings.envelope, carries_telegram)
        if self._sender is None:
            self._sender = Sender(self._settings, self._transmit, self._totals, now)
            self._receiver = Receiver()
            self._began = self._heard = now
            if self._dials:
                self._come_up()
        self._receiver.join(bearer)

    def closed(self, bearer: int, cause: str, now: int) -> None:
        if self._lans.pop(bearer, None) is None:
            return
        if not self._lans:
            self._end(cause, now)
        else:
            self._miss(bearer, cause)

    def receive(self, bearer: int, data: bytes, now: int) -> None:
        if bearer not in self._lans:
            return
        with self._supervised(now):
            self._check_silence(now)
            for found in self._lans[bearer].feed(data):
                if isinstance(found, Frame):
                    self._take(found, bearer, now)
                else:
                    self._take_damage(found, bearer)

    def send(self, message: bytes, now: int, news: News = ROUTINE) -> None:
        if self._sender and self._caller_knows_up:
            with self._supervised(now):
                self._sender.send(message, news, now)

    def tick(self, now: int) -> None:
        if self._sender:
            with self._supervised(now):
                self._check_silence(now)
                self._sender.tick(now)
            if now - self._began > _BOTH_LANS_WITHIN:
                for bearer in self._lans.keys() ^ range(self._bearers):
                    self._miss(bearer, "it has not connected")

    def drop(self, cause: str, now: int) -> None:
        if self._up:
            self._end(cause, now)

    def stop(self, now: int) -> None:
        self._running = False
        self._end("the link was stopped", now)

    def lost_bearers(self) -> list[int]:
        return sorted(self._lost)

    @contextmanager
    def _supervised(self, now: int) -> Iterator[None]:
        try:
            yield
        except Broken as broken:
            if not self._up:
                self._notices.once(f"no connection: {broken}", topic="attempt")
            self._end(str(broken), now)

    def _check_silence(self, now: int) -> None:
        """Only a stalled process gets this far, and must not obey what waited for it."""
        if now - self._heard > self._settings.patience:
            raise Broken(f"nothing was heard for over {spoken(self._settings.patience)}")

    def _take(self, frame: Frame, lan: int, now: int) -> None:
        assert self._sender
        self._heard = now
        if not self._up:
            self._come_up()
        if lan in self._lost:
            self._lost.remove(lan)
            self._events.append(Notice(f"channel {lan} is back"))
        match list(frame.body[:2]):
            case [Op.ACK]:
                self._sender.acknowledged(frame.sequence, now)
            case [Op.NAK]:
                self._totals["naks_received"] += 1
                self._sender.refused(frame.sequence, lan, self._lans, now)
            case [Op.POLL] | [Op.TELEGRAM, _]:
                self._take_numbered(frame, lan, now)
            case _:
                text = f"refusing a frame that is not defined: {frame.body[:8].hex(' ') or 'empty'}"
                self._notices.once(text, topic="undefined")
                self._refuse(frame.sequence, lan)

    def _take_numbered(self, frame: Frame, lan: int, now: int) -> None:
        new = self._receiver.is_new(frame, lan)
        self._totals["frames_received" if new else "copies_received"] += 1
        self._answer(Op.ACK, frame.sequence, lan)
        if new and frame.body[0] == Op.TELEGRAM:
            self._events.append(Delivered(frame.body[1:]))
        if (other := 1 - lan) in self._lans and self._receiver.lags(other):
            self._events.append(Close(other))
            self.closed(other, f"it fell {MAX_LAG} frames behind", now)

    def _take_damage(self, damage: Damage, lan: int) -> None:
        self._totals["damaged_bytes"] += len(damage.data)
        self._notices.once(f"channel {lan} damages data, or the peer has another crc or crc_covers")
        if (number := damaged_number(damage.data)) is not None:
            self._refuse(number, lan)

    def _miss(self, lan: int, cause: str) -> None:
        """Redundancy would hide the loss of one LAN until the other failed too."""
        if self._up and lan not in self._lost:
            self._lost.add(lan)
            alone = f"the link hangs on channel {1 - lan} alone"
            self._events.append(Notice(f"channel {lan} is lost: {cause}; {alone}"))

    def _refuse(self, number: int, lan: int) -> None:
        self._totals["naks_sent"] += 1
        self._answer(Op.NAK, number, lan)

    def _answer(self, op: Op, number: int, lan: int) -> None:
        self._events.append(Transmit(lan, self._settings.envelope.wrap(number, bytes([op]))))

    def _transmit(self, frame: bytes) -> None:
        self._events.extend(Transmit(lan, frame) for lan in self._lans)

    def _end(self, cause: str, now: int) -> None:
        self._events.extend(map(Close, self._lans))
        if self._up and self._bearers > 1 and not self._dials:
            # A peer that still hangs on a cut LAN would redial the other and carry on, taking
            # our last reports for true. So it is left to give up first.
            self._rests_until = now + self._settings.patience
        self._go_down(cause)
        self._lans.clear()
        self._sender = None
