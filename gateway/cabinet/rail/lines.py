"""The connections to a detector and to the radio block centre. Each LAN carries the same frames."""

from collections.abc import Callable

from gateway.cabinet.effects import HangUp, Send
from gateway.cabinet.outbox import Outbox
from gateway.cabinet.rail.detector import SILENCE
from gateway.protocols import broken_rail
from gateway.protocols.broken_rail import Finding, Report, Status
from gateway.protocols.envelope import Frame, Framer
from gateway.protocols.link import Notices
from gateway.settings.rail import RailSettings
from gateway.times import earliest, spoken


class Lines:
    """To a peer that only listens. A LAN is missed when it has had no connection for a while."""

    def __init__(self, name: str, lans: int, settings: RailSettings, outbox: Outbox) -> None:
        self.name = name
        self.newcomer = False
        """Whether a connection has been made that has not been told everything yet."""
        self._lans = range(lans)
        self._settings = settings
        self._outbox = outbox
        self._connected: set[int] = set()
        self._missed_at: dict[int, int] = {}
        self._sequence = 0

    @property
    def wake(self) -> int | None:
        return earliest(*self._missed_at.values())

    def start(self, now: int) -> None:
        self._missed_at = dict.fromkeys(self._lans, now + SILENCE)

    def opened(self, bearer: int, now: int) -> None:
        self._connected.add(bearer)
        self.newcomer = True
        self._found(bearer, now)

    def receive(self, bearer: int, data: bytes, now: int) -> None:
        """Nothing is defined in this direction."""

    def closed(self, bearer: int, cause: str, now: int) -> None:
        self._connected.discard(bearer)
        self._missed_at.setdefault(bearer, now + SILENCE)

    def send(self, message: Status | Report) -> None:
        frame = self._settings.envelope.wrap(self._sequence, broken_rail.encode(message))
        self._sequence += 1
        for bearer in sorted(self._connected):
            self._outbox.put(Send(self.name, bearer, frame))

    def tick(self, now: int) -> None:
        for bearer in [bearer for bearer, at in self._missed_at.items() if at <= now]:
            del self._missed_at[bearer]
            self._miss(bearer)

    def _found(self, bearer: int, now: int) -> None:
        self._missed_at.pop(bearer, None)
        self._outbox.clear(self.name, _lan(bearer))

    def _miss(self, bearer: int) -> None:
        text = f"no connection on {_lan(bearer)}, so no report is passed on there"
        self._outbox.alarm(self.name, _lan(bearer), text)


class DetectorLines(Lines):
    """A LAN is missed when no report has come over it for a while."""

    def __init__(
        self,
        name: str,
        lans: int,
        settings: RailSettings,
        outbox: Outbox,
        deliver: Callable[[tuple[Finding, ...], int], None],
    ) -> None:
        super().__init__(name, lans, settings, outbox)
        self._deliver = deliver
        self._framers: dict[int, Framer] = {}
        self._notices = Notices(lambda notice: outbox.note(name, notice.text))

    def receive(self, bearer: int, data: bytes, now: int) -> None:
        for found in self._framers[bearer].feed(data):
            try:
                findings = self._findings(found if isinstance(found, Frame) else None)
            except ValueError as error:
                self._notices.once(f"ignored on {_lan(bearer)}: {error}")
            else:
                self._missed_at[bearer] = now + SILENCE
                self._outbox.clear(self.name, _lan(bearer))
                self._deliver(findings, now)

    def _findings(self, frame: Frame | None) -> tuple[Finding, ...]:
        if frame is None:
            raise ValueError("bytes that are no sound frame; check crc and crc_covers")
        message = broken_rail.decode(frame.body)
        if not isinstance(message, Report):
            raise ValueError("a status, which only we send")
        if message.station != self._settings.station:
            raise ValueError(f"a report of station {message.station}, not {self._settings.station}")
        return message.findings

    def _found(self, bearer: int, now: int) -> None:
        # It looks past an unfinished frame, so that a damaged length cannot hold back a break.
        self._framers[bearer] = Framer(self._settings.envelope)
        self._missed_at.setdefault(bearer, now + SILENCE)

    def _miss(self, bearer: int) -> None:
        text = f"no report on {_lan(bearer)} for {spoken(SILENCE)}"
        self._outbox.alarm(self.name, _lan(bearer), text)
        self._notices.forget()
        if bearer in self._connected:
            # A dead connection must not keep the detector from making a new one.
            self._connected.remove(bearer)
            self._outbox.put(HangUp(self.name, bearer))


def _lan(bearer: int) -> str:
    return f"LAN {bearer + 1}"
