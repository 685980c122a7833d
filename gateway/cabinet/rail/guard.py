"""The cabinet's part that holds signals and sections for closed blocks, and tells the peers."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

from gateway.cabinet.controller import Controller
from gateway.cabinet.lapse import Lapse
from gateway.cabinet.outbox import Outbox
from gateway.cabinet.rail import status
from gateway.cabinet.rail.blocks import Blocks, Faults
from gateway.cabinet.rail.lines import DetectorLines, Lines
from gateway.elements.signal.behaviour import Signal
from gateway.elements.track.behaviour import TrackSection
from gateway.protocols.broken_rail import NORMAL, Finding, Report, Status
from gateway.settings.rail import RBC, RailSettings
from gateway.times import MS, SECOND, due, earliest

CYCLE = 1 * SECOND
GATHER = 20 * MS
"""How long changes in the elements are collected, so that a busy cabinet sends few frames."""


class RailGuard:
    """`update_controller` is called after each change of a hold."""

    def __init__(
        self,
        settings: RailSettings,
        controllers: Mapping[str, Controller],
        outbox: Outbox,
        lapse: Lapse,
        update_controller: Callable[[Controller, int], None],
    ) -> None:
        self.blocks = Blocks(settings, outbox, lapse)
        self._lapse = lapse
        self.lines = {
            name: Lines(name, len(lans), settings, outbox)
            if name == RBC
            else DetectorLines(name, len(lans), settings, outbox, partial(self.blocks.report, name))
            for name, lans in settings.bearers.items()
        }
        self.settings = settings
        self._controllers = controllers
        self._outbox = outbox
        self._update_controller = update_controller
        self._sections = status.sections_of(controllers)
        self._guarded = _guarded(settings, controllers, self._sections)
        self._alarms: dict[int, str] = {}
        self._suspect: dict[int, str] = {}
        self._told: dict[str, Sequence[Status | Report]] = {}
        self._cycle_at: int | None = None
        self._look_at: int | None = None

    @property
    def wake(self) -> int | None:
        lines = (each.wake for each in self.lines.values())
        return earliest(self._cycle_at, self._look_at, self.blocks.wake, *lines)

    def start(self, now: int) -> None:
        self._cycle_at = now + CYCLE
        for lines in self.lines.values():
            lines.start(now)
        for detector in self.blocks.detectors.values():
            detector.start(now)

    def element_changed(self, now: int) -> bool:
        """Returns whether `wake` has moved."""
        if self._look_at is not None:
            return False
        self._look_at = now + GATHER
        return True

    def tick(self, now: int) -> None:
        self.blocks.tick(now)
        for lines in self.lines.values():
            lines.tick(now)
        if due(self._cycle_at, now):
            self._cycle_at = now + CYCLE
            self._told.clear()

    def update(self, now: int) -> None:
        self.blocks.update(now)
        closed, faults = self.blocks.closed, self.blocks.faults
        self._hold(closed, now)
        self._raise_alarms(closed, faults)
        self._look_at = None
        if self._lapse.reading or not (self.blocks.ledger.proven or closed):
            return
        statuses = list(status.statuses(self.settings, self._controllers, self._sections, closed))
        for name, lines in self.lines.items():
            self._tell(lines, self._reports(closed, faults) if name == RBC else statuses)

    def views(self) -> Iterator[tuple[str, dict[str, object]]]:
        causes = self.blocks.unknown | self.blocks.closed
        for number in self.settings.blocks:
            yield "blocks", {"id": number, "ok": number not in causes, "cause": causes.get(number)}
        for name, detector in self.blocks.detectors.items():
            yield "detectors", {"name": name, "ok": detector.reporting}

    def _hold(self, closed: Mapping[int, str], now: int) -> None:
        causes = {block: f"block {block} is closed: {cause}" for block, cause in closed.items()}
        causes = self.blocks.unknown | causes
        for guarded, (controller, blocks) in self._guarded.items():
            cause = next((causes[block] for block in blocks if block in causes), None)
            if cause != guarded.held:
                guarded.hold(cause, now)
                self._update_controller(controller, now)

    def _raise_alarms(self, closed: Mapping[int, str], faults: Faults) -> None:
        # The first words stand, since a position that wavers would fill the log.
        self._suspect = {
            block: self._suspect.get(block, f"{name} reports {finding}")
            for block, (name, finding) in faults.items()
        }
        alarms = self._suspect | {block: f"closed: {cause}" for block, cause in closed.items()}
        for block in self._alarms.keys() - alarms.keys():
            self._outbox.clear(f"block {block}", "rail")
        for block, text in alarms.items():
            self._outbox.alarm(f"block {block}", "rail", text)
        self._alarms = alarms

    def _reports(self, closed: Mapping[int, str], faults: Faults) -> list[Report]:
        cracks = {block: finding for block, (_, finding) in faults.items()}
        findings = status.findings(closed, self.blocks.ledger.closed, cracks)
        # Normal is never said on behalf of a detector that says nothing.
        if not findings and all(each.reporting for each in self.blocks.detectors.values()):
            findings = (Finding(NORMAL),)
        return [Report(self.settings.station, findings)] if findings else []

    def _tell(self, lines: Lines, messages: Sequence[Status | Report]) -> None:
        told = () if lines.newcomer else self._told.get(lines.name, ())
        for message in messages:
            if message not in told:
                lines.send(message)
        self._told[lines.name], lines.newcomer = messages, False


def _guarded(
    settings: RailSettings, controllers: Mapping[str, Controller], sections: status.Sections
) -> dict[Signal | TrackSection, tuple[Controller, list[int]]]:
    """Each signal and section, with the blocks whose closure holds it."""
    guarded: dict[Signal | TrackSection, tuple[Controller, list[int]]] = {}
    for number, block in settings.blocks.items():
        for name in block.signals:
            signal = controllers[name].element
            assert isinstance(signal, Signal)
            guarded.setdefault(signal, (controllers[name], []))[1].append(number)
        if block.section:
            controller, section = sections[block.section]
            guarded.setdefault(section, (controller, []))[1].append(number)
    return guarded
