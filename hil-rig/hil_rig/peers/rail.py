"""The peers of the broken-rail link: a detector, and the radio block centre."""

from gateway.protocols import broken_rail
from gateway.protocols.broken_rail import NORMAL, Finding, Report, Status, Subject
from gateway.protocols.envelope import Frame, Framer, any_body
from gateway.protocols.link import Transmit
from gateway.settings.rail import RailSettings
from gateway.times import SECOND


class Rbc:
    """It only listens."""

    def __init__(self, settings: RailSettings) -> None:
        self.wake: int | None = None
        self.findings: tuple[Finding, ...] = ()
        """Those of the last report that came."""
        self.states: dict[Subject, dict[int, int]] = {subject: {} for subject in Subject}
        self.frames = 0
        self.served = False
        """Whether a frame has come since it was last left without a connection."""
        self._settings = settings
        self._framers: dict[int, Framer] = {}
        self._outgoing: list[Transmit] = []

    def start(self, now: int) -> None:
        """It waits to be called."""

    def tick(self, now: int) -> None:
        """It has no timer."""

    def opened(self, bearer: int, now: int) -> None:
        self._framers[bearer] = Framer(self._settings.envelope, any_body)

    def closed(self, bearer: int, cause: str, now: int) -> None:
        del self._framers[bearer]
        self.served = self.served and bool(self._framers)

    def receive(self, bearer: int, data: bytes, now: int) -> None:
        for found in self._framers[bearer].feed(data):
            if isinstance(found, Frame):
                self.frames, self.served = self.frames + 1, True
                match broken_rail.decode(found.body):
                    case Status(_, subject, states):
                        self.states[subject].update(states)
                    case Report(_, findings):
                        self.findings = findings

    def drain(self) -> list[Transmit]:
        outgoing, self._outgoing = self._outgoing, []
        return outgoing


class Detector(Rbc):
    """It listens too, and reports on every LAN: on connecting, on change and each second."""

    def __init__(self, settings: RailSettings) -> None:
        super().__init__(settings)
        self.station = settings.station
        self.faults: tuple[Finding, ...] = ()
        self._sequence = 0

    def find(self, faults: tuple[Finding, ...], now: int) -> None:
        self.faults = faults
        self.tick(now)

    def opened(self, bearer: int, now: int) -> None:
        super().opened(bearer, now)
        self.tick(now)

    def tick(self, now: int) -> None:
        report = Report(self.station, self.faults or (Finding(NORMAL),))
        frame = self._settings.envelope.wrap(self._sequence, broken_rail.encode(report))
        self._outgoing += (Transmit(bearer, frame) for bearer in self._framers)
        self._sequence += 1
        self.wake = now + SECOND
