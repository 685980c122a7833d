"""What a connection has yet to send, and what it has sent but may have to send again."""

from collections import deque

from gateway.protocols.rasta.pdu import CARRY_MESSAGES, U32, PduType

Entry = tuple[PduType, bytes]


class SendQueue:
    """A PDU gets its number as it leaves, so the unconfirmed ones are those just below `sn_t`.

    Numbering PDUs while they wait would put a DiscReq, which overtakes them, outside the range
    that the peer accepts, and would let the peer confirm what it was never sent.
    """

    __slots__ = ("_unconfirmed", "sn_t", "waiting", "window")

    def __init__(self, initial_sn: int, window: int) -> None:
        self.sn_t = initial_sn
        self.window = window
        self.waiting: deque[Entry] = deque()
        self._unconfirmed: deque[Entry] = deque()

    @property
    def room(self) -> int:
        """How many more PDUs the peer's window takes."""
        return self.window - len(self._unconfirmed)

    def pop(self) -> tuple[int, Entry]:
        """Number the next waiting PDU, and hold it until it is confirmed."""
        entry = self.waiting.popleft()
        self._unconfirmed.append(entry)
        sn = self.sn_t
        self.sn_t = (sn + 1) & U32
        return sn, entry

    def put_before_data(self, kind: PduType) -> None:
        """Queue a PDU ahead of the waiting Data, but never in the midst of a retransmission."""
        data = (at for at, entry in enumerate(self.waiting) if entry[0] is PduType.DATA)
        self.waiting.insert(next(data, len(self.waiting)), (kind, b""))

    def confirm(self, cs: int) -> int:
        """Returns how many messages that confirms."""
        later, messages = (self.sn_t - 1 - cs) & U32, 0
        while len(self._unconfirmed) > later:
            messages += self._unconfirmed.popleft()[0] in CARRY_MESSAGES
        return messages

    def holds_next(self, cs: int) -> bool:
        """Whether the PDU after number `cs` is still here."""
        later = (self.sn_t - 1 - cs) & U32
        return later <= len(self._unconfirmed) if later else bool(self.waiting)

    def rewind(self) -> None:
        """Queue every unconfirmed message again, to go out under new numbers."""
        again = [body for kind, body in self._unconfirmed if kind in CARRY_MESSAGES]
        again += [body for kind, body in self.waiting if kind is PduType.RETR_DATA]
        unsent = [entry for entry in self.waiting if entry[0] in (PduType.DATA, PduType.RETR_REQ)]
        self._unconfirmed.clear()
        self.waiting.clear()
        self.waiting.append((PduType.RETR_RESP, b""))
        self.waiting.extend((PduType.RETR_DATA, body) for body in again)
        # Data would end the retransmission too, but librasta drops a Data that does.
        self.waiting.append((PduType.HB, b""))
        self.waiting.extend(unsent)
