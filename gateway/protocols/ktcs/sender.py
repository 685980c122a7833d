"""The sending half of one connection: stop and wait."""

from collections import Counter
from collections.abc import Callable, Collection

from gateway.protocols.ktcs.frames import REPEATS, KtcsSettings, Op
from gateway.protocols.ktcs.waiting import Waiting
from gateway.protocols.link import News
from gateway.times import due, earliest, spoken

MAX_WAITING = 4096


class Broken(Exception):
    """The connection cannot go on. The text says why."""


class Sender:
    """`transmit` puts a frame on every LAN. Any call may raise `Broken`."""

    def __init__(
        self,
        settings: KtcsSettings,
        transmit: Callable[[bytes], None],
        totals: dict[str, int],
        now: int,
    ) -> None:
        self._next_at = now + settings.poll
        self._settings = settings
        self._transmit = transmit
        self._totals = totals
        self._waiting = Waiting()
        self._urgent_since: int | None = None  # of the unanswered frame
        self._number = 0
        self._unanswered: bytes | None = None
        self._repeats = 0
        self._naks: Counter[int] = Counter()  # of the unanswered frame, by LAN

    @property
    def wake(self) -> int | None:
        return earliest(self._next_at, self._stale_at)

    @property
    def _stale_at(self) -> int | None:
        since = earliest(self._urgent_since, self._waiting.urgent_since)
        return None if since is None else since + self._settings.report_wait

    def send(self, telegram: bytes, news: News, now: int) -> None:
        if len(telegram) > self._settings.max_telegram:
            raise Broken(f"a telegram of {len(telegram)} bytes does not fit into a frame")
        if len(self._waiting) >= MAX_WAITING:
            raise Broken(f"the peer takes telegrams too slowly: {MAX_WAITING} were waiting")
        self._waiting.put(telegram, news, now)
        if self._unanswered is None:
            self._send_next(now)

    def acknowledged(self, number: int, now: int) -> None:
        if self._unanswered is None or number != self._number:
            return
        self._number = (number + 1) % 256
        self._unanswered = self._urgent_since = None
        self._next_at = now + self._settings.poll
        if self._waiting:
            self._send_next(now)

    def refused(self, number: int, lan: int, lans: Collection[int], now: int) -> None:
        if self._unanswered is None or number != self._number:
            return
        most = max(self._naks.values(), default=0)
        self._naks[lan] += 1
        if self._repeats < REPEATS:
            if self._naks[lan] > most:  # or else it is the other LAN's copy of a NAK
                self._repeat(self._unanswered, now)
        elif all(self._naks[each] > REPEATS for each in lans):  # a slower LAN may yet bring an ACK
            raise Broken(f"the peer answered frame {number} and its {REPEATS} repeats with NAK")

    def tick(self, now: int) -> None:
        self._check_age(now)
        if now < self._next_at:
            return
        if self._unanswered is None:
            self._begin(bytes([Op.POLL]), now)
        elif self._repeats < REPEATS:
            self._repeat(self._unanswered, now)
        else:
            raise Broken(
                f"no ACK for frame {self._number} or its {REPEATS} repeats "
                f"(ack_timeout {spoken(self._settings.ack_timeout)})"
            )

    def _check_age(self, now: int) -> None:
        if due(self._stale_at, now):
            waited = spoken(self._settings.report_wait)
            raise Broken(f"the peer takes telegrams too slowly: a report waited for {waited}")

    def _send_next(self, now: int) -> None:
        self._check_age(now)
        entry = self._waiting.take(old=now - self._settings.report_wait // 3)
        self._urgent_since = entry.since if entry.news.urgent else None
        self._begin(bytes([Op.TELEGRAM]) + entry.telegram, now)

    def _begin(self, body: bytes, now: int) -> None:
        self._totals["frames_sent"] += 1
        self._unanswered = self._settings.envelope.wrap(self._number, body)
        self._repeats = 0
        self._naks.clear()
        self._put(self._unanswered, now)

    def _repeat(self, frame: bytes, now: int) -> None:
        self._totals["repeats_sent"] += 1
        self._repeats += 1
        self._put(frame, now)

    def _put(self, frame: bytes, now: int) -> None:
        self._next_at = now + self._settings.ack_timeout
        self._transmit(frame)
