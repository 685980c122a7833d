"""A field element's end of its PDI connection: the table of `pdi_table`, put to work."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import field

from gateway.frozen import frozen
from gateway.protocols.link import ROUTINE, News, Notice
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.codec import Endpoint, TelegramError
from gateway.protocols.sci.dialects import Dialect, Side
from gateway.protocols.sci.messages import ErrorClass, Interface, Message, Said, bare
from gateway.protocols.sci.news import news_of
from gateway.protocols.sci.pdi_table import ACTIVE, Action, State, Trigger, table_for
from gateway.times import SECOND


@frozen
class Outgoing:
    """A telegram for the link."""

    data: bytes
    news: News = field(default=ROUTINE, compare=False)


@frozen
class Command:
    """A command that the element is to obey."""

    message: Said


@frozen
class Established:
    """The interlocking has the element's status, and commands may follow."""


@frozen
class Closed:
    """The connection, or the attempt at one, is over. Being `suspended` also stops a drive."""

    cause: str
    suspended: bool


@frozen
class DropLink:
    """The link must be dropped. Nothing more is accepted until the next `link_up`."""

    cause: str


PdiEvent = Outgoing | Command | Established | Closed | DropLink | Notice

_NO_MAINTENANCE = 10 * SECOND
_PLAIN_SENDS: dict[Action, Message] = {
    Action.SEND_START: m.StartInitialisation(),
    Action.SEND_COMPLETED: m.InitialisationCompleted(),
    Action.SEND_AVAILABLE: m.PdiAvailable(),
    Action.SEND_NOT_AVAILABLE: m.PdiNotAvailable(),
}


class Pdi:
    """No call raises because of what a peer sent. What a call causes is collected with `drain`."""

    def __init__(
        self,
        interface: Interface,
        name: str,
        interlocking: str,
        dialect: Dialect,
        version: int,
        checksum: bytes,
        *,
        status: Callable[[], Sequence[Said]],
        parts: Iterable[str] = (),
    ) -> None:
        self._endpoint = Endpoint(Side.ELEMENT, interface, name, interlocking, dialect, parts)
        self._name = name
        self._routine = News(name)
        self._dialect = dialect
        self._table = table_for(dialect)
        self._version = version
        self._status = status
        # Encoded now, so that a bad version or checksum fails at start and not on a peer's request.
        self._match = self._endpoint.write(m.VersionAnswer(True, version, checksum))
        self._mismatch = self._endpoint.write(
            m.VersionAnswer(False, version, checksum if dialect.needs_checksum else b"")
        )
        self.state = State.READY_NO_SCP
        self._maintenance_ends: int | None = None
        self._events: list[PdiEvent] = []

    @property
    def established(self) -> bool:
        return self.state is State.ESTABLISHED

    @property
    def wake(self) -> int | None:
        return self._maintenance_ends

    def link_up(self) -> None:
        self._fire(Trigger.SCP_UP)

    def link_down(self) -> None:
        self._fire(Trigger.SCP_DOWN, "the link is down")

    def receive(self, data: bytes, now: int) -> None:
        try:
            message = self._endpoint.read(data)
        except TelegramError as error:
            self._error(error.error_class, error.cause)
            return
        if isinstance(message, m.StatusReportCompleted):
            name = type(message).__name__
            self._events.append(Notice(f"ignored {name}, which a field element has no use for"))
            return
        trigger, cause = self._meaning(message)
        if not self._fire(trigger, cause, message):
            self._error(ErrorClass.PROTOCOL, f"{type(bare(message)).__name__} is out of sequence")
        elif trigger is Trigger.RELEASE:
            self._maintenance_ends = now + _NO_MAINTENANCE
        elif self.state is State.SENDING_STATUS:
            self._fire(Trigger.STATUS_SENT)

    def report(self, message: Said) -> None:
        """Nothing is kept for later: the next start-up sends the status as it is then."""
        if self.established:
            self._send(message, news_of(self._name, message))

    def refuse(self, cause: str) -> None:
        """A command was well formed, but is not one that this element is configured for."""
        self._error(ErrorClass.CONTENT, cause)

    def tick(self, now: int) -> None:
        if self._maintenance_ends is not None and now >= self._maintenance_ends:
            self._maintenance_ends = None
            self._fire(Trigger.READY)

    def drain(self) -> list[PdiEvent]:
        events, self._events = self._events, []
        return events

    def _meaning(self, message: Said) -> tuple[Trigger, str]:
        """The trigger, and the cause to give if it ends the connection."""
        match message:
            case m.VersionCheck(version) if version == self._version:
                return Trigger.SAME_VERSION, "the element is not ready"
            case m.VersionCheck(version):
                cause = f"the interlocking has PDI version {version}, the element {self._version}"
                return Trigger.OTHER_VERSION, cause
            case m.InitialisationRequest():
                return Trigger.INIT_REQUEST, ""
            case m.ClosePdi(reason):
                why = reason.name.lower().replace("_", " ")
                return Trigger.CLOSE, f"closed by the interlocking: {why}"
            case m.ReleaseForMaintenance():
                return Trigger.RELEASE, "released for maintenance by the interlocking"
            case _:  # the endpoint lets through only what an interlocking may send
                return Trigger.COMMAND, ""

    def _error(self, error_class: ErrorClass, cause: str) -> None:
        text = f"{error_class.name.lower()} error: {cause} (PDI {self.state.value})"
        if not self._fire(Trigger.ERROR, text, m.ResetPdi(error_class)):
            self._events.append(Notice(f"ignored a {text}"))

    def _fire(self, trigger: Trigger, cause: str = "", subject: Said | None = None) -> bool:
        """Follow the table's row, if it has one. `subject` is the command or the Reset PDI."""
        before = self.state
        row = self._table.get((before, trigger))
        if row is None:
            return False
        actions, after = row
        for action in actions:
            self._send_for(action, subject)
        self.state = after
        if after is State.ESTABLISHED and before is not State.ESTABLISHED:
            self._events.append(Established())
        if before in ACTIVE and after not in ACTIVE:
            suspended = trigger in (Trigger.RELEASE, Trigger.NOT_READY)
            self._events.append(Closed(cause, suspended))
        if after is State.VERSION_UNEQUAL:
            self._events.append(Notice(cause))
        if Action.OBEY in actions and subject is not None:
            self._events.append(Command(subject))
        if Action.DROP_SCP in actions:
            self._events.append(DropLink(cause))
        return True

    def _send_for(self, action: Action, subject: Said | None) -> None:
        match action:
            case Action.SEND_MATCH:
                self._events.append(Outgoing(self._match, self._routine))
            case Action.SEND_MISMATCH:
                self._events.append(Outgoing(self._mismatch, self._routine))
            case Action.SEND_STATUS:
                for message in self._status():
                    self._send(message, self._routine)
            case Action.SEND_RESET if subject is not None:
                self._send(subject, news_of(self._name, subject))
            case _ if action in _PLAIN_SENDS:
                urgent = action is Action.SEND_NOT_AVAILABLE
                news = News(self._name, urgent, completes=action is Action.SEND_COMPLETED)
                self._send(_PLAIN_SENDS[action], news)

    def _send(self, message: Said, news: News) -> None:
        if self._dialect.carries(type(bare(message))):
            self._events.append(Outgoing(self._endpoint.write(message), news))
