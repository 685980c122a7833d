"""The field element's PDI state machine, as a table.

The SCP is the link beneath. Where the table has no row, a telegram is a protocol error in an
active state, and everything else changes nothing.
"""

from collections.abc import Mapping
from enum import IntEnum, StrEnum, auto
from functools import cache

from gateway.protocols.sci.dialects import Dialect
from gateway.protocols.sci.messages import ResetPdi


class State(StrEnum):
    NOT_READY_NO_SCP = "not ready, no link"
    READY_NO_SCP = "ready, no link"
    NOT_READY = "not ready"
    READY = "ready"
    READY_FOR_INIT = "ready for initialisation"
    VERSION_UNEQUAL = "version unequal"
    SENDING_STATUS = "sending status"
    ESTABLISHED = "established"
    SUSPENDED = "suspended"


class Trigger(IntEnum):
    READY = auto()
    NOT_READY = auto()
    SCP_UP = auto()
    SCP_DOWN = auto()
    SAME_VERSION = auto()
    OTHER_VERSION = auto()
    INIT_REQUEST = auto()
    STATUS_SENT = auto()
    COMMAND = auto()
    CLOSE = auto()
    RELEASE = auto()
    ERROR = auto()


class Action(IntEnum):
    SEND_MATCH = auto()
    SEND_MISMATCH = auto()
    SEND_START = auto()
    SEND_STATUS = auto()
    SEND_COMPLETED = auto()
    SEND_AVAILABLE = auto()
    SEND_NOT_AVAILABLE = auto()
    SEND_RESET = auto()
    OBEY = auto()
    DROP_SCP = auto()


Table = Mapping[tuple[State, Trigger], tuple[tuple[Action, ...], State]]
_Row = tuple[State | tuple[State, ...], Trigger, tuple[Action, ...], State]
S, T, A = State, Trigger, Action

ACTIVE = (S.READY_FOR_INIT, S.VERSION_UNEQUAL, S.SENDING_STATUS, S.ESTABLISHED)

# fmt: off
_BASELINE_4: tuple[_Row, ...] = (
    # state              trigger          actions                        next state
    (S.NOT_READY_NO_SCP, T.READY,         (),                            S.READY_NO_SCP),
    (S.NOT_READY_NO_SCP, T.SCP_UP,        (),                            S.NOT_READY),
    (S.READY_NO_SCP,     T.NOT_READY,     (),                            S.NOT_READY_NO_SCP),
    (S.READY_NO_SCP,     T.SCP_UP,        (),                            S.READY),
    (S.NOT_READY,        T.READY,         (),                            S.READY),
    (S.NOT_READY,        T.SCP_DOWN,      (),                            S.NOT_READY_NO_SCP),
    (S.NOT_READY,        T.SAME_VERSION,  (A.SEND_NOT_AVAILABLE,),       S.SUSPENDED),
    (S.NOT_READY,        T.OTHER_VERSION, (A.SEND_NOT_AVAILABLE,),       S.SUSPENDED),
    (S.READY,            T.NOT_READY,     (),                            S.NOT_READY),
    (S.READY,            T.SCP_DOWN,      (),                            S.READY_NO_SCP),
    (S.READY,            T.SAME_VERSION,  (A.SEND_MATCH,),               S.READY_FOR_INIT),
    (S.READY,            T.OTHER_VERSION, (A.SEND_MISMATCH,),            S.VERSION_UNEQUAL),
    (S.READY_FOR_INIT,   T.INIT_REQUEST,  (A.SEND_START, A.SEND_STATUS), S.SENDING_STATUS),
    (S.SENDING_STATUS,   T.STATUS_SENT,   (A.SEND_COMPLETED,),           S.ESTABLISHED),
    (S.ESTABLISHED,      T.COMMAND,       (A.OBEY,),                     S.ESTABLISHED),
    (ACTIVE,             T.CLOSE,         (),                            S.READY),
    (ACTIVE,             T.RELEASE,       (),                            S.SUSPENDED),
    (ACTIVE,             T.NOT_READY,     (A.SEND_NOT_AVAILABLE,),       S.SUSPENDED),
    (ACTIVE,             T.ERROR,         (A.SEND_RESET,),               S.READY),
    (ACTIVE,             T.SCP_DOWN,      (),                            S.READY_NO_SCP),
    (S.SUSPENDED,        T.READY,         (A.SEND_AVAILABLE,),           S.READY),
    (S.SUSPENDED,        T.SCP_DOWN,      (),                            S.NOT_READY_NO_SCP),
)

# With no telegram to say that something is wrong, the element closes the SCP. It counts the SCP
# as gone at once, so that telegrams already received behind the bad one are not acted on.
_WITHOUT_RESET: tuple[_Row, ...] = (
    (S.NOT_READY,        T.SAME_VERSION,  (A.DROP_SCP,),                 S.NOT_READY_NO_SCP),
    (S.NOT_READY,        T.OTHER_VERSION, (A.DROP_SCP,),                 S.NOT_READY_NO_SCP),
    (S.READY,            T.OTHER_VERSION, (A.SEND_MISMATCH, A.DROP_SCP), S.READY_NO_SCP),
    (ACTIVE,             T.NOT_READY,     (A.DROP_SCP,),                 S.NOT_READY_NO_SCP),
    (ACTIVE,             T.ERROR,         (A.DROP_SCP,),                 S.READY_NO_SCP),
)

# Our choice for peers that may skip the handshake: their first valid command establishes the
# connection, and each step of the handshake is answered whenever it comes.
_START_UP = (A.SEND_START, A.SEND_STATUS, A.SEND_COMPLETED)
_WITHOUT_HANDSHAKE: tuple[_Row, ...] = (
    (S.READY,            T.COMMAND,       (A.SEND_STATUS, A.OBEY),       S.ESTABLISHED),
    (S.READY,            T.INIT_REQUEST,  _START_UP,                     S.ESTABLISHED),
    (S.ESTABLISHED,      T.INIT_REQUEST,  _START_UP,                     S.ESTABLISHED),
    (S.ESTABLISHED,      T.SAME_VERSION,  (A.SEND_MATCH,),               S.ESTABLISHED),
    (S.ESTABLISHED,      T.OTHER_VERSION, (A.SEND_MISMATCH, A.DROP_SCP), S.READY_NO_SCP),
)
# fmt: on


@cache
def table_for(dialect: Dialect) -> Table:
    """Baseline 4, with the dialect's own rows laid over it."""
    rows = _BASELINE_4
    if not dialect.carries(ResetPdi):
        rows += _WITHOUT_RESET
    if not dialect.needs_handshake:
        rows += _WITHOUT_HANDSHAKE
    return {
        (state, trigger): (actions, after)
        for states, trigger, actions, after in rows
        for state in (states if isinstance(states, tuple) else (states,))
    }
