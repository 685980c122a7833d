"""A RaSTA link: both layers joined, and a new connection whenever the last one has closed."""

from collections.abc import Callable

from gateway.protocols.link import ROUTINE, Down, LinkEvent, News, Transmit
from gateway.protocols.rasta.bearers import BearerWatch
from gateway.protocols.rasta.codec import Check, Codec, Rejected, split
from gateway.protocols.rasta.connection import Connection
from gateway.protocols.rasta.diagnostics import Diagnostics
from gateway.protocols.rasta.pdu import Pdu, pack_message
from gateway.protocols.rasta.redundancy import Redundancy
from gateway.protocols.rasta.settings import RastaSettings
from gateway.protocols.rasta.states import STARTING, State
from gateway.times import MS, earliest

_MAX_FRAME = 1000  # the most that librasta reads at a time
_LIKELY_CAUSES = {
    Check.LENGTH: "it is not RaSTA, or the peer has another check_code or safety_code",
    Check.CHECK_CODE: "the peer has another check_code, or the line damages data",
    Check.SAFETY_CODE: "the peer probably has other md4_words, or another safety or check code",
    Check.TYPE: "the peer uses an extension, such as key exchange",
}


class RastaLink:
    """A `Link` over one or two datagram bearers, as client or server according to the ids."""

    def __init__(self, settings: RastaSettings, bearers: int, random32: Callable[[], int]) -> None:
        if bearers not in (1, 2):
            raise ValueError(f"a RaSTA link has one or two channels, not {bearers}")
        self._settings = settings
        self._bearers = range(bearers)
        self._random32 = random32
        self._codec = Codec(settings.check_code, settings.safety_code, settings.md4_words)
        self._max_message = _MAX_FRAME - self._codec.overhead - len(pack_message(b""))
        self._events: list[LinkEvent] = []
        self._diagnostics = Diagnostics(settings, self._events.append)
        self._watch = BearerWatch(settings, bearers, self._events.append)
        self._redundancy = self._new_redundancy()
        self._connection: Connection | None = None
        self._running = False
        self._last_call = 0
        self._reopen_at: int | None = None
        # These two keep a reply to an old connection's message out of a new connection.
        self._caller_knows_up = False
        self._down_undrained = False

    @property
    def wake(self) -> int | None:
        if self._connection:
            due = earliest(self._connection.wake, self._redundancy.wake)
        else:
            due = self._reopen_at
        return None if due is None else due * MS

    def start(self, now: int) -> None:
        if not self._running:
            self._running = True
            self._open(now // MS)

    def opened(self, bearer: int, now: int) -> None:
        """Datagrams have no connection."""

    def closed(self, bearer: int, cause: str, now: int) -> None:
        """Datagrams have no connection."""

    def receive(self, bearer: int, data: bytes, now: int) -> None:
        ms = now // MS
        self._supervise(ms)
        for frame in split(data):
            try:
                self._receive_frame(bearer, frame, ms)
            except Rejected as rejected:
                check = rejected.check
                self._diagnostics.count(f"{check.value}_errors")
                text = f"discarding PDUs on channel {bearer}: {rejected}; {_LIKELY_CAUSES[check]}"
                self._diagnostics.notices.once(text, topic=check)
            # To wait out T_seq would overflow the defer queue, and lose the rest of a burst too.
            if self._redundancy.waits_in_vain(len(self._bearers)):
                self._skip_gap(ms)

    def send(self, message: bytes, now: int, news: News = ROUTINE) -> None:
        """Queue a message, or discard it unless the present connection's `Up` has been drained."""
        if not 0 < len(message) <= self._max_message:
            raise ValueError(f"a message has 1 to {self._max_message} bytes, not {len(message)}")
        ms = now // MS
        self._supervise(ms)
        if self._connection and self._caller_knows_up:
            self._diagnostics.count("messages_sent")
            self._connection.send(message, ms)
            self._follow_up_close(ms)

    def tick(self, now: int) -> None:
        ms = now // MS
        self._supervise(ms)
        while (due := self._redundancy.wake) is not None and due <= ms:
            self._skip_gap(ms)
        if self._connection:
            self._connection.beat(ms)
        elif self._reopen_at is not None and self._reopen_at <= ms:
            self._open(ms)

    def drop(self, cause: str, now: int) -> None:
        if self._connection and self._connection.was_up:
            self._connection.close(cause, now // MS)
            self._follow_up_close(now // MS)

    def stop(self, now: int, detail: int = 0, cause: str = "the link was stopped") -> None:
        """Close until the next `start`. `detail` goes to the peer in the DiscReq."""
        self._running = False
        self._reopen_at = None
        if self._connection:
            self._connection.close(cause, now // MS, detail)
            self._follow_up_close(now // MS)

    def drain(self) -> list[LinkEvent]:
        if self._connection:
            # The batch of input ends here, so what leaves now confirms the whole of it.
            self._connection.flush(self._last_call)
        events = self._events.copy()
        self._events.clear()
        self._caller_knows_up = self._connection is not None and self._connection.was_up
        self._down_undrained = False
        return events

    def lost_bearers(self) -> list[int]:
        return self._watch.silent()

    def counters(self) -> dict[str, int]:
        return self._diagnostics.totals | self._watch.counters()

    def _receive_frame(self, bearer: int, frame: bytes, ms: int) -> None:
        if self._connection is None:
            return
        if self._down_undrained and self._connection.state in STARTING:
            return  # Our half of the handshake has not left yet, so this is no answer to it.
        seq = self._codec.decode_seq(frame)
        if not self._redundancy.wants(seq):
            self._watch.later_copy(seq, bearer, ms)
            return
        # Checked before it takes its place in the sequence, so that a damaged or foreign PDU
        # cannot shut out the good copy from the other bearer.
        try:
            pdu = self._codec.decode_pdu(frame)
        except Rejected:
            self._redundancy.damaged(seq, bearer)
            raise
        if pdu.receiver != self._settings.local_id or pdu.sender != self._settings.remote_id:
            self._misaddressed(pdu)
            return
        self._diagnostics.count("pdus_received")
        if self._redundancy.seq_rx == 0:
            self._watch.begin(ms)
        self._watch.first_copy(seq, bearer, ms)
        self._pass_up(self._redundancy.take(seq, pdu, ms), ms)

    def _misaddressed(self, pdu: Pdu) -> None:
        self._diagnostics.count("address_errors")
        self._diagnostics.notices.once(
            f"discarding PDUs from id {pdu.sender:#x} to id {pdu.receiver:#x}: remote_id is "
            f"{self._settings.remote_id:#x} and local_id is {self._settings.local_id:#x}",
            topic="address",
        )

    def _skip_gap(self, ms: int) -> None:
        lost, pdus = self._redundancy.skip_gap()
        self._watch.lost(lost)
        self._pass_up(pdus, ms)

    def _pass_up(self, pdus: list[Pdu], ms: int) -> None:
        connection = self._connection
        assert connection is not None
        for pdu in pdus:
            was_up = connection.was_up
            connection.receive(pdu, ms)
            if connection.was_up and not was_up:
                self._diagnostics.connected()
            self._supervise(ms)
            if connection is not self._connection:
                return
        if connection.state is State.DOWN:
            # A waiting server has no timeout. If a stray PDU used up seq 0, no ConnReq could.
            self._redundancy = self._new_redundancy()

    def _transmit(self, pdu: Pdu) -> None:
        self._diagnostics.count("pdus_sent")
        frame = self._codec.encode(self._redundancy.next_seq(), pdu)
        for bearer in self._bearers:
            self._events.append(Transmit(bearer, frame))

    def _supervise(self, ms: int) -> None:
        self._last_call = ms
        if self._connection:
            self._connection.supervise(ms)
            self._follow_up_close(ms)

    def _follow_up_close(self, ms: int) -> None:
        """If the connection has closed, say why and see to the next."""
        connection = self._connection
        if connection is None or connection.state is not State.CLOSED:
            return
        self._connection = None
        self._redundancy = self._new_redundancy()
        if connection.was_up:
            self._caller_knows_up = False
            self._down_undrained = True
            self._events.append(Down(connection.cause))
            self._diagnostics.end_window()
        elif self._running:
            self._diagnostics.notices.once(f"no connection: {connection.cause}")
        if self._running and self._settings.is_client:
            self._reopen_at = ms + self._settings.reconnect // MS
        elif self._running:
            self._open(ms)

    def _open(self, ms: int) -> None:
        fixed = self._settings.initial_sn
        initial_sn = self._random32() if fixed is None else fixed
        self._reopen_at = None
        self._connection = Connection(
            self._settings, initial_sn, self._transmit, self._events.append, self._diagnostics, ms
        )

    def _new_redundancy(self) -> Redundancy:
        return Redundancy(self._settings.t_seq // MS, self._settings.n_defer_queue_size)
