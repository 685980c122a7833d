"""The state machine of the safety and retransmission layer, as one table.

Three things that the standard's table has are settled elsewhere:

- The event "open" makes a new `Connection`, so it cannot come in any other state.
- The event "send" queues Data in the `CONNECTED` states. In the others the link discards the
  message, which spares the connection that is being set up.
- The state Closed ignores every event.
"""

from dataclasses import replace
from enum import Enum, IntEnum, auto

from gateway.frozen import frozen
from gateway.protocols.rasta.pdu import PduType, Reason


class State(IntEnum):
    DOWN = auto()  # a server that waits for ConnReq
    SERVER_START = auto()
    CLIENT_START = auto()
    UP = auto()
    RETR_REQ = auto()  # we have asked for a retransmission
    RETR_RUN = auto()  # and it has begun
    CLOSED = auto()


STARTING = frozenset({State.SERVER_START, State.CLIENT_START})
CONNECTED = frozenset({State.UP, State.RETR_REQ, State.RETR_RUN})


class Event(IntEnum):
    """A call, a timer, or a PDU that passed its checks. GAP: its SN is not the one expected."""

    CLOSE = auto()
    HEARTBEAT = auto()
    TIMEOUT = auto()
    CONN_REQ = auto()
    CONN_RESP = auto()
    DISC_REQ = auto()
    HB = auto()
    HB_GAP = auto()
    DATA = auto()
    DATA_GAP = auto()
    RETR_REQ = auto()
    RETR_REQ_GAP = auto()
    RETR_RESP = auto()
    RETR_DATA = auto()
    RETR_DATA_GAP = auto()


# The event that each type is: in sequence, and out of it.
EVENTS = {
    PduType.CONN_REQ: (Event.CONN_REQ, Event.CONN_REQ),
    PduType.CONN_RESP: (Event.CONN_RESP, Event.CONN_RESP),
    PduType.DISC_REQ: (Event.DISC_REQ, Event.DISC_REQ),
    PduType.HB: (Event.HB, Event.HB_GAP),
    PduType.DATA: (Event.DATA, Event.DATA_GAP),
    PduType.RETR_REQ: (Event.RETR_REQ, Event.RETR_REQ_GAP),
    PduType.RETR_RESP: (Event.RETR_RESP, Event.RETR_RESP),
    PduType.RETR_DATA: (Event.RETR_DATA, Event.RETR_DATA_GAP),
}


class Guard(Enum):
    """What must hold for a cell to be carried out. Otherwise we disconnect."""

    VERSION = auto()  # the peer's version is accepted, or Disc(6)
    HELD = auto()  # we still hold the PDU after the peer's CS, or Disc(7)
    TIMELY = auto()  # CTS is in sequence, or Disc(8); the round trip is within T_max, or Disc(4)


@frozen
class Cell:
    """What to do, in the order of the fields."""

    guard: Guard | None = None
    accept: bool = False  # take over the PDU's numbers, and deliver its messages
    serve: bool = False  # retransmit all that the peer has not confirmed
    queue: PduType | None = None
    disconnect: Reason | None = None
    to: State | None = None


IGNORE = Cell()
CLOSE = Cell(to=State.CLOSED)
DISC_0 = replace(CLOSE, disconnect=Reason.USER_REQUEST)
DISC_2 = replace(CLOSE, disconnect=Reason.UNEXPECTED_TYPE)
DISC_3 = replace(CLOSE, disconnect=Reason.SET_UP_SEQUENCE)
DISC_4 = replace(CLOSE, disconnect=Reason.TIMEOUT)
BEAT = Cell(queue=PduType.HB)
ANSWER = Cell(Guard.VERSION, accept=True, queue=PduType.CONN_RESP, to=State.SERVER_START)
CONFIRM = Cell(Guard.VERSION, accept=True, queue=PduType.HB, to=State.UP)
ACCEPT = Cell(Guard.TIMELY, accept=True)
GO_UP = replace(ACCEPT, to=State.UP)
ASK = Cell(queue=PduType.RETR_REQ, to=State.RETR_REQ)
RESUME = Cell(accept=True, to=State.RETR_RUN)
SERVE = Cell(Guard.HELD, serve=True)
SERVE_ACC = replace(SERVE, accept=True)
SERVE_ASK = replace(ASK, guard=Guard.HELD, serve=True)

# fmt: off
_ROWS = {
    #                             Start    Start
    #                     Down    (server) (client) Up         RetrReq    RetrRun
    Event.CLOSE:         (CLOSE,  DISC_0,  DISC_0,  DISC_0,    DISC_0,    DISC_0),
    Event.HEARTBEAT:     (IGNORE, BEAT,    IGNORE,  BEAT,      BEAT,      BEAT),
    Event.TIMEOUT:       (IGNORE, DISC_4,  DISC_4,  DISC_4,    DISC_4,    DISC_4),
    Event.CONN_REQ:      (ANSWER, DISC_2,  DISC_2,  DISC_2,    DISC_2,    DISC_2),
    Event.CONN_RESP:     (IGNORE, DISC_2,  CONFIRM, DISC_2,    DISC_2,    DISC_2),
    Event.DISC_REQ:      (IGNORE, CLOSE,   CLOSE,   CLOSE,     CLOSE,     CLOSE),
    Event.HB:            (IGNORE, GO_UP,   DISC_2,  ACCEPT,    IGNORE,    GO_UP),
    Event.HB_GAP:        (IGNORE, DISC_3,  DISC_2,  ASK,       IGNORE,    ASK),
    Event.DATA:          (IGNORE, DISC_2,  DISC_2,  ACCEPT,    IGNORE,    GO_UP),
    Event.DATA_GAP:      (IGNORE, DISC_2,  DISC_2,  ASK,       IGNORE,    ASK),
    Event.RETR_REQ:      (IGNORE, DISC_2,  DISC_2,  SERVE_ACC, SERVE_ACC, DISC_2),
    Event.RETR_REQ_GAP:  (IGNORE, DISC_2,  DISC_2,  SERVE_ASK, SERVE,     SERVE_ASK),
    Event.RETR_RESP:     (IGNORE, DISC_2,  DISC_2,  DISC_2,    RESUME,    DISC_2),
    Event.RETR_DATA:     (IGNORE, DISC_2,  DISC_2,  DISC_2,    IGNORE,    ACCEPT),
    Event.RETR_DATA_GAP: (IGNORE, DISC_2,  DISC_2,  DISC_2,    IGNORE,    ASK),
}
# fmt: on

TABLE = {event: dict(zip(State, (*_ROWS[event], IGNORE), strict=True)) for event in Event}
