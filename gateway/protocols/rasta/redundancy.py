"""The redundancy layer: the copies from all bearers become one stream, in order if it can be."""

from gateway.protocols.rasta.pdu import U32, Pdu


class Redundancy:
    """The counters and defer queue of one connection. Times are milliseconds.

    The counters run on past 32 bits and are masked at the wire, so 0 always means "nothing yet".
    """

    __slots__ = ("_damaged_on", "_deferred", "_size", "_t_seq", "seq_rx", "seq_tx")

    def __init__(self, t_seq: int, n_defer_queue_size: int) -> None:
        self._t_seq = t_seq
        self._size = n_defer_queue_size
        self._deferred: dict[int, tuple[int, Pdu]] = {}  # in order of arrival, with its time
        self._damaged_on: dict[int, int] = {}  # by bearer: the last PDU that was due but unusable
        self.seq_tx = 0
        self.seq_rx = 0

    @property
    def wake(self) -> int | None:
        """When a deferred PDU will have waited longer than T_seq."""
        for arrived, _ in self._deferred.values():
            return arrived + self._t_seq + 1
        return None

    def next_seq(self) -> int:
        self.seq_tx += 1
        return (self.seq_tx - 1) & U32

    def wants(self, seq: int) -> bool:
        """Whether this is the PDU that is due, or a new one that there is room to defer."""
        ahead = (seq - self.seq_rx) & U32
        if ahead == 0:
            return True
        if self.seq_rx == self.seq_tx == 0:  # A waiting server starts only on 0.
            return False
        return (
            ahead <= 10 * self._size
            and len(self._deferred) < self._size
            and self.seq_rx + ahead not in self._deferred
        )

    def take(self, seq: int, pdu: Pdu, now: int) -> list[Pdu]:
        """Take a PDU that it `wants`, and give those that can now be passed up."""
        if ahead := (seq - self.seq_rx) & U32:
            self._deferred[self.seq_rx + ahead] = now, pdu
            return []
        self.seq_rx += 1
        return [pdu, *self._drain()] if self._deferred else [pdu]

    def damaged(self, seq: int, bearer: int) -> None:
        """A copy that it `wants` failed the safety layer's checks."""
        if seq == self.seq_rx & U32:
            self._damaged_on[bearer] = self.seq_rx

    def waits_in_vain(self, bearers: int) -> bool:
        """Whether PDUs are deferred behind one whose every copy has come, and was damaged."""
        return bool(self._deferred) and [*self._damaged_on.values()] == [self.seq_rx] * bearers

    def skip_gap(self) -> tuple[int, list[Pdu]]:
        """Stop waiting: how many PDUs are lost, and those behind them."""
        lost = min(self._deferred) - self.seq_rx
        self.seq_rx += lost
        return lost, self._drain()

    def _drain(self) -> list[Pdu]:
        pdus = []
        while entry := self._deferred.pop(self.seq_rx, None):
            pdus.append(entry[1])
            self.seq_rx += 1
        return pdus
