"""The interlocking's end of one element's PDI connection."""

from dataclasses import dataclass
from enum import Enum, auto

from gateway.protocols.sci import messages as m
from gateway.protocols.sci.codec import Endpoint, TelegramError, identifier
from gateway.protocols.sci.dialects import Dialect, Side
from gateway.protocols.sci.messages import ErrorClass, Message
from gateway.times import SECOND, due

CONNECTION_TIMEOUT = 20 * SECOND


@dataclass(frozen=True, slots=True)
class Element:
    """What the interlocking's own data says of a field element."""

    name: str
    interface: m.Interface
    version: int = 1
    checksum: bytes = b""
    other_versions: tuple[int, ...] = ()  # tried in turn if the element has not `version`
    parts: tuple[str, ...] = ()  # its further identifiers, such as those of its sections


class State(Enum):
    DISCONNECTED_NO_SCP = auto()
    DISCONNECTED = auto()
    REQUESTED_NO_SCP = auto()
    WAIT_VERSION = auto()
    WAIT_START = auto()
    RECEIVING_STATUS = auto()
    ESTABLISHED = auto()
    SUSPENDED = auto()
    IMPERMISSIBLE = auto()
    IMPERMISSIBLE_NO_SCP = auto()


class Trigger(Enum):
    ENABLE = auto()
    DISABLE = auto()
    SCP_UP = auto()
    SCP_DOWN = auto()
    MATCH = auto()
    OTHER_CHECKSUM = auto()
    TRY_NEXT_VERSION = auto()
    NO_VERSION_LEFT = auto()
    START = auto()
    REPORT = auto()
    COMPLETED = auto()
    TIMEOUT = auto()
    NOT_AVAILABLE = auto()
    AVAILABLE = auto()
    RESET = auto()
    PROTOCOL_ERROR = auto()
    FORMAL_ERROR = auto()
    CONTENT_ERROR = auto()
    MAINTENANCE = auto()
    CLEAR = auto()


S, T = State, Trigger
_ESTABLISHING = (S.WAIT_VERSION, S.WAIT_START, S.RECEIVING_STATUS)
_ACTIVE = (*_ESTABLISHING, S.ESTABLISHED)
_BEGIN = S.WAIT_VERSION  # entering it sends the version check and starts the timer
_RELEASE = m.ReleaseForMaintenance()
_CLOSE = {reason.value: m.ClosePdi(reason) for reason in m.CloseReason}

# fmt: off
_ROWS: tuple[tuple[State | tuple[State, ...], Trigger, Message | None, State], ...] = (
    # state                  trigger             send                       next state
    (S.DISCONNECTED_NO_SCP,  T.ENABLE,           None,                      S.REQUESTED_NO_SCP),
    (S.DISCONNECTED_NO_SCP,  T.SCP_UP,           None,                      S.DISCONNECTED),
    (S.DISCONNECTED,         T.ENABLE,           None,                      _BEGIN),
    (S.DISCONNECTED,         T.SCP_DOWN,         None,                      S.DISCONNECTED_NO_SCP),
    (S.REQUESTED_NO_SCP,     T.SCP_UP,           None,                      _BEGIN),
    (S.REQUESTED_NO_SCP,     T.DISABLE,          None,                      S.DISCONNECTED_NO_SCP),
    (S.WAIT_VERSION,         T.MATCH,            m.InitialisationRequest(), S.WAIT_START),
    (S.WAIT_VERSION,         T.OTHER_CHECKSUM,   _RELEASE,                  S.SUSPENDED),
    (S.WAIT_VERSION,         T.TRY_NEXT_VERSION, _CLOSE[5],                 _BEGIN),
    (S.WAIT_VERSION,         T.NO_VERSION_LEFT,  _RELEASE,                  S.SUSPENDED),
    (S.WAIT_START,           T.START,            None,                      S.RECEIVING_STATUS),
    (S.RECEIVING_STATUS,     T.REPORT,           None,                      S.RECEIVING_STATUS),
    (S.RECEIVING_STATUS,     T.COMPLETED,        None,                      S.ESTABLISHED),
    (S.ESTABLISHED,          T.REPORT,           None,                      S.ESTABLISHED),
    (_ESTABLISHING,          T.TIMEOUT,          _CLOSE[6],                 _BEGIN),
    (_ACTIVE,                T.NOT_AVAILABLE,    None,                      S.SUSPENDED),
    (_ACTIVE,                T.RESET,            None,                      S.IMPERMISSIBLE),
    (_ACTIVE,                T.PROTOCOL_ERROR,   _CLOSE[1],                 S.IMPERMISSIBLE),
    (_ACTIVE,                T.FORMAL_ERROR,     _CLOSE[2],                 S.IMPERMISSIBLE),
    (_ACTIVE,                T.CONTENT_ERROR,    _CLOSE[3],                 S.IMPERMISSIBLE),
    (_ACTIVE,                T.MAINTENANCE,      _RELEASE,                  S.SUSPENDED),
    (_ACTIVE,                T.DISABLE,          _CLOSE[4],                 S.DISCONNECTED),
    (_ACTIVE,                T.SCP_DOWN,         None,                      S.REQUESTED_NO_SCP),
    (S.SUSPENDED,            T.SCP_DOWN,         None,                      S.REQUESTED_NO_SCP),
    (S.SUSPENDED,            T.AVAILABLE,        None,                      _BEGIN),
    (S.SUSPENDED,            T.DISABLE,          None,                      S.DISCONNECTED),
    (S.IMPERMISSIBLE,        T.CLEAR,            None,                      _BEGIN),
    (S.IMPERMISSIBLE,        T.SCP_DOWN,         None,                      S.IMPERMISSIBLE_NO_SCP),
    (S.IMPERMISSIBLE_NO_SCP, T.CLEAR,            None,                      S.REQUESTED_NO_SCP),
    (S.IMPERMISSIBLE_NO_SCP, T.SCP_UP,           None,                      S.IMPERMISSIBLE),
)
# fmt: on
_TABLE = {
    (state, trigger): (send, after)
    for states, trigger, send, after in _ROWS
    for state in (states if isinstance(states, tuple) else (states,))
}
_TRIGGERS: dict[type[Message], Trigger] = {
    m.StartInitialisation: T.START,
    m.InitialisationCompleted: T.COMPLETED,
    m.PdiNotAvailable: T.NOT_AVAILABLE,
    m.PdiAvailable: T.AVAILABLE,
    m.ResetPdi: T.RESET,
}
_ERRORS = {
    ErrorClass.PROTOCOL: T.PROTOCOL_ERROR,
    ErrorClass.FORMAL: T.FORMAL_ERROR,
    ErrorClass.CONTENT: T.CONTENT_ERROR,
}


class InterlockingPdi:
    """What it has to send is collected with `drain`."""

    def __init__(self, interlocking: str, element: Element, dialect: Dialect) -> None:
        self.endpoint = Endpoint(
            Side.INTERLOCKING, element.interface, interlocking, element.name, dialect, element.parts
        )
        self.state = S.DISCONNECTED_NO_SCP
        self.wake: int | None = None
        self.reports: dict[tuple[bytes, type], Message] = {}
        """The last of each kind from each identifier, since start-up."""
        self._name = element.name
        self._checksum = element.checksum
        self._versions = (element.version, *element.other_versions)
        self._attempt = 0
        self._outbox: list[Message] = []

    def fire(self, trigger: Trigger, now: int) -> bool:
        """Follow the table's row, if it has one."""
        row = _TABLE.get((self.state, trigger))
        if row is None:
            return False
        send, self.state = row
        if send is not None:
            self._outbox.append(send)
        # The search outlives the SCP, which older dialects close after each wrong version.
        if trigger is T.TRY_NEXT_VERSION:
            self._attempt += 1
        elif trigger in (T.NO_VERSION_LEFT, T.COMPLETED):
            self._attempt = 0
        if self.state is _BEGIN:
            self._outbox.append(m.VersionCheck(self._versions[self._attempt]))
            self.wake = now + CONNECTION_TIMEOUT
        elif self.state not in _ESTABLISHING:
            self.wake = None
        if trigger is T.START:
            self.reports.clear()
        return True

    def receive(self, data: bytes, now: int) -> None:
        """Raises TelegramError for a bad telegram, after acting on it."""
        try:
            self._accept(self.endpoint.read(data), now)
        except TelegramError as error:
            self.fire(_ERRORS[error.error_class], now)
            raise

    def tick(self, now: int) -> None:
        if due(self.wake, now):
            self.fire(T.TIMEOUT, now)

    def drain(self) -> list[Message]:
        outbox, self._outbox = self._outbox, []
        return outbox

    def _accept(self, said: m.Said, now: int) -> None:
        message, sender = m.bare(said), said.part if isinstance(said, m.OfPart) else self._name
        if isinstance(message, m.StatusReportCompleted):
            return
        trigger = self._trigger(message)
        if self.fire(trigger, now):
            if trigger is T.REPORT:
                self.reports[identifier(sender), type(message)] = message
        elif self.state in _ACTIVE:
            raise TelegramError(ErrorClass.PROTOCOL, f"{type(message).__name__} is out of sequence")

    def _trigger(self, message: Message) -> Trigger:
        if not isinstance(message, m.VersionAnswer):
            return _TRIGGERS.get(type(message), T.REPORT)
        if message.matches:
            return T.MATCH if message.checksum == self._checksum else T.OTHER_CHECKSUM
        return T.TRY_NEXT_VERSION if self._attempt + 1 < len(self._versions) else T.NO_VERSION_LEFT
