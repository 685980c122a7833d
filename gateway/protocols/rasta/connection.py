"""The safety and retransmission layer: one connection, from its opening until it is closed.

Variables have the standard's names. Times are milliseconds that wrap only on the wire.
"""

from collections import deque
from collections.abc import Callable
from typing import assert_never

from gateway.protocols.link import Delivered, LinkEvent, Up
from gateway.protocols.rasta import states
from gateway.protocols.rasta.diagnostics import Diagnostics
from gateway.protocols.rasta.pdu import (
    CARRY_MESSAGES,
    HALF_WAY,
    U32,
    Pdu,
    PduType,
    Reason,
    explain_reason,
    pack_connect,
    pack_disconnect,
    pack_message,
    unpack_connect,
    unpack_disconnect,
    unpack_messages,
)
from gateway.protocols.rasta.send_queue import SendQueue
from gateway.protocols.rasta.settings import RastaSettings, is_version
from gateway.times import MS, spoken

MAX_WAITING = 4096

_GRANULARITY = 1
_TIMED = CARRY_MESSAGES | {PduType.HB}
_SET_UP = frozenset({PduType.CONN_REQ, PduType.CONN_RESP})
_TIMEOUTS = {
    states.State.CLIENT_START: "the peer did not answer our connection request",
    states.State.SERVER_START: "the peer asked for a connection but did not confirm our answer",
    states.State.UP: "the peer fell silent or stopped hearing us",
    states.State.RETR_REQ: "PDUs were lost, and the peer did not retransmit them",
    states.State.RETR_RUN: "PDUs were lost, and the peer did not finish retransmitting them",
}


class Connection:
    """Closed is final: each attempt is a new object, so nothing of an old one can linger."""

    def __init__(
        self,
        settings: RastaSettings,
        initial_sn: int,
        transmit: Callable[[Pdu], None],
        emit: Callable[[LinkEvent], None],
        diagnostics: Diagnostics,
        now: int,
    ) -> None:
        self.state = states.State.DOWN
        self.was_up = False
        self.cause = ""  # why it closed
        self._settings = settings
        self._transmit = transmit
        self._emit = emit
        self._diagnostics = diagnostics
        self._t_max = settings.t_max // MS
        self._t_h = settings.t_h // MS
        self._queue = SendQueue(initial_sn, settings.n_sendmax)
        self._stale_at: deque[int] = deque()  # for each waiting Data, when it is too old to send
        self._confirm_by: deque[int] = deque()  # for each message, waiting or sent
        self._sn_r = 0  # the next SN expected
        self._cs_t = 0  # the CS to send
        self._cs_sent = 0
        self._cs_r = 0  # the last CS, TS and CTS accepted
        self._ts_r = 0
        self._cts_r = now & U32
        self._last_sent = now
        self._timeout_at = now + self._t_max + 1
        if settings.is_client:
            self.state = states.State.CLIENT_START
            self._enqueue(PduType.CONN_REQ)
            self.flush(now)

    @property
    def wake(self) -> int | None:
        if states.TABLE[states.Event.TIMEOUT][self.state] is states.IGNORE:
            return None
        deadline = min(self._timeout_at, self._stale_at[0]) if self._stale_at else self._timeout_at
        if self._confirm_by:
            deadline = min(deadline, self._confirm_by[0])
        window_is_shut = self._queue.waiting and self._queue.room <= 0
        if window_is_shut or states.TABLE[states.Event.HEARTBEAT][self.state] is states.IGNORE:
            return deadline
        return min(deadline, self._last_sent + self._t_h)

    def supervise(self, now: int) -> None:
        """Time out if that is due. Call it before all else, lest a late PDU revive a dead link."""
        if now >= self._timeout_at and self.state in _TIMEOUTS:
            cause = f"timeout: {_TIMEOUTS[self.state]} (t_max {spoken(self._settings.t_max)})"
            self._carry_out(states.TABLE[states.Event.TIMEOUT][self.state], now, cause)
        elif self._stale_at and now >= self._stale_at[0]:
            # A PDU is stamped as it leaves, so the peer would take an old report for a fresh one.
            waited = f"one waited longer than t_max ({spoken(self._settings.t_max)})"
            cause = f"timeout: the peer takes messages too slowly: {waited}"
            self._carry_out(states.TABLE[states.Event.TIMEOUT][self.state], now, cause)
        elif self._confirm_by and now >= self._confirm_by[0]:
            # Each retransmission is stamped anew too.
            cause = f"timeout: a message was not confirmed in {spoken(2 * self._settings.t_max)}"
            self._carry_out(states.TABLE[states.Event.TIMEOUT][self.state], now, cause)

    def beat(self, now: int) -> None:
        self.flush(now)
        if now - self._last_sent >= self._t_h and not self._queue.waiting:
            self._carry_out(states.TABLE[states.Event.HEARTBEAT][self.state], now)

    def close(self, cause: str, now: int, detail: int = 0) -> None:
        self._carry_out(states.TABLE[states.Event.CLOSE][self.state], now, cause, detail)

    def send(self, message: bytes, now: int) -> None:
        if len(self._queue.waiting) >= MAX_WAITING:
            self.close(f"the peer takes messages too slowly: {MAX_WAITING} were waiting", now)
        elif self.state in states.CONNECTED:
            self._queue.waiting.append((PduType.DATA, pack_message(message)))
            self._stale_at.append(now + self._t_max + 1)
            self._confirm_by.append(now + 2 * self._t_max + 1)
            self.flush(now)

    def flush(self, now: int) -> None:
        """Send what the window takes. Call it after each batch of input too."""
        queue = self._queue
        while queue.waiting and (queue.room > 0 or self._break_stalemate()):
            sn, (kind, body) = queue.pop()
            if kind is PduType.DATA:
                self._stale_at.popleft()
            self._put_on_wire(kind, sn, body, now)

    def receive(self, pdu: Pdu, now: int) -> None:
        """Act on a PDU whose codes, form and addresses are right."""
        if failed := self._failed_check(pdu):
            self._diagnostics.count(failed)
            if pdu.type is PduType.DISC_REQ and self.state is states.State.CLIENT_START:
                # We know none of the server's numbers yet, so its refusal is rarely in range.
                self._diagnostics.notices.once(f"no connection: {_peers_reason(pdu)}")
            return
        event, event_in_gap = states.EVENTS[pdu.type]
        if pdu.sn != self._sn_r and event_in_gap is not event:
            self._diagnostics.count("sn_errors")
            event = event_in_gap
        cell = states.TABLE[event][self.state]
        if cell.guard and (refusal := self._refusal(cell.guard, pdu, now)):
            reason, cause = refusal
            cell = states.Cell(disconnect=reason, to=states.State.CLOSED)
        else:
            cause = self._blame(cell, pdu) if cell.to is states.State.CLOSED else ""
        if cell.disconnect is not None:
            self._cs_t = pdu.sn
        if cell.accept:
            self._accept(pdu, now)
        if cell.serve:
            self._serve(pdu.cs)
        self._carry_out(cell, now, cause)

    def _failed_check(self, pdu: Pdu) -> str | None:
        """The counter of the check on SN, CS or TS that this PDU fails, if any."""
        kind, sn_t = pdu.type, self._queue.sn_t
        if kind in _SET_UP:
            expected = 0 if kind is PduType.CONN_REQ else (sn_t - 1) & U32
            return None if pdu.cs == expected else "cs_errors"
        # RetrResp may jump ahead by any amount. One from the past is a replay, and would open the
        # way for old messages to be delivered again.
        reach = HALF_WAY if kind is PduType.RETR_RESP else 10 * self._settings.n_sendmax
        if (pdu.sn - self._sn_r) & U32 > reach:
            return "sn_range_errors"
        if (pdu.cs - self._cs_r) & U32 >= (sn_t - self._cs_r) & U32:
            return "cs_errors"
        if kind in _TIMED and (pdu.ts - self._ts_r) & U32 >= self._t_max:
            return "ts_errors"
        return None

    def _refusal(self, guard: states.Guard, pdu: Pdu, now: int) -> tuple[Reason, str] | None:
        """The reason to give the peer and the cause to give the maintainer, if a guard fails."""
        match guard:
            case states.Guard.TIMELY:
                if (pdu.cts - self._cts_r) & U32 >= self._t_max:
                    return Reason.PROTOCOL_SEQUENCE, "the peer echoed a timestamp out of sequence"
                if (now + _GRANULARITY - pdu.cts) & U32 > self._t_max:
                    return Reason.TIMEOUT, "timeout: the peer's echo of our clock is not recent"
            case states.Guard.HELD:
                if not self._queue.holds_next(pdu.cs):
                    return Reason.CANNOT_RETRANSMIT, "the peer asked again for a PDU we do not hold"
            case states.Guard.VERSION:
                version, least = unpack_connect(pdu.body)[0], self._settings.min_version
                if not is_version(version) or version < least:
                    cause = f"we refused the peer's version {version!a}: min_version is {least}"
                    return Reason.VERSION, cause
            case _:
                assert_never(guard)
        return None

    def _blame(self, cell: states.Cell, pdu: Pdu) -> str:
        if cell.disconnect is None:
            return _peers_reason(pdu)
        return f"{explain_reason(cell.disconnect)}: {pdu.type.name} in state {self.state.name}"

    def _accept(self, pdu: Pdu, now: int) -> None:
        kind, _, _, sn, cs, ts, cts, body = pdu
        self._sn_r = (sn + 1) & U32
        self._cs_t = sn
        self._ts_r = ts
        if kind in _TIMED:
            t_rtd = (now + _GRANULARITY - cts) & U32
            self._diagnostics.timed(t_rtd, t_alive=(now - self._cts_r) & U32)
            self._cts_r = cts
            # T_i = T_max - T_rtd, counted from the instant that the peer has echoed.
            echoed = now + _GRANULARITY - t_rtd
            self._timeout_at = echoed + self._t_max - t_rtd + 1
        elif kind in _SET_UP:
            self._queue.window = unpack_connect(body)[1]
            if kind is PduType.CONN_REQ:
                cs = (self._queue.sn_t - 1) & U32
                self._cts_r = now & U32
                self._timeout_at = now + self._t_max + 1
        self._confirm(cs)
        if kind in CARRY_MESSAGES:
            for message in unpack_messages(body):
                self._diagnostics.count("messages_delivered")
                self._emit(Delivered(message))
        owed = (sn - self._cs_sent) & U32
        if owed >= self._settings.mwa and (kind in _TIMED or kind is PduType.RETR_RESP):
            if not self._queue.waiting:
                self._enqueue(PduType.HB)
            self.flush(now)

    def _serve(self, cs: int) -> None:
        self._diagnostics.count("retransmissions_served")
        self._confirm(cs)
        self._queue.rewind()

    def _confirm(self, cs: int) -> None:
        self._cs_r = cs
        for _ in range(self._queue.confirm(cs)):
            self._confirm_by.popleft()

    def _carry_out(self, cell: states.Cell, now: int, cause: str = "", detail: int = 0) -> None:
        """The part of a cell that needs no received PDU."""
        if cell.queue:
            self._enqueue(cell.queue)
            self.flush(now)
        if cell.disconnect is not None:
            body = pack_disconnect(detail, cell.disconnect)
            self._put_on_wire(PduType.DISC_REQ, self._queue.sn_t, body, now)
        if cell.to:
            self.state = cell.to
            self.cause = cause
        if not self.was_up and self.state is states.State.UP:
            self.was_up = True
            self._emit(Up())

    def _enqueue(self, kind: PduType) -> None:
        if kind is PduType.RETR_REQ:
            if (kind, b"") in self._queue.waiting:
                return  # it takes its CS as it leaves, and so asks for this gap too
            self._diagnostics.count("retransmissions_requested")
            # Until it is answered we accept no confirmation, so the Data might never move.
            self._queue.put_before_data(kind)
        elif kind in _SET_UP:
            body = pack_connect(self._settings.version, self._settings.n_sendmax)
            self._queue.waiting.append((kind, body))
        else:
            self._queue.waiting.append((kind, b""))

    def _break_stalemate(self) -> bool:
        """Let one PDU past a full window that could otherwise never open again.

        Confirmations count against the window too. So when both ends fill their windows at once,
        or ours is full as we find a gap, each would wait for the other until the timeout.
        """
        queue = self._queue
        first = queue.waiting[0][0]
        peer_is_stalled = (self._cs_t - self._cs_sent) & U32 >= self._settings.n_sendmax
        if queue.room < 0 or not (peer_is_stalled or first is PduType.RETR_REQ):
            return False
        if first is PduType.DATA:  # The window guards the peer's message buffers; an HB needs none.
            queue.put_before_data(PduType.HB)
        return True

    def _put_on_wire(self, kind: PduType, sn: int, body: bytes, now: int) -> None:
        self._cs_sent = self._cs_t
        self._last_sent = now
        receiver, sender = self._settings.remote_id, self._settings.local_id
        self._transmit(Pdu(kind, receiver, sender, sn, self._cs_t, now & U32, self._ts_r, body))


def _peers_reason(disc_req: Pdu) -> str:
    detail, reason = unpack_disconnect(disc_req.body)
    return f"the peer disconnected: {explain_reason(reason, detail)}"
