"""Which blocks are closed and why, and whether a maintainer may open one."""

from collections.abc import Iterable

from gateway.cabinet.effects import Cleared, Store
from gateway.cabinet.lapse import Lapse
from gateway.cabinet.outbox import Outbox
from gateway.cabinet.rail.detector import CALM, SILENCE, Detector
from gateway.cabinet.rail.ledger import Ledger
from gateway.problems import listed
from gateway.protocols.broken_rail import CRACK, Finding
from gateway.settings.cabinet import BROKEN_RAIL
from gateway.settings.rail import OnSilence, RailSettings
from gateway.state.closures import Closure, Closures
from gateway.times import due, earliest, spoken

Faults = dict[int, tuple[str, Finding]]


class Blocks:
    def __init__(self, settings: RailSettings, outbox: Outbox, lapse: Lapse) -> None:
        self._lapse = lapse
        self.ledger = Ledger()
        self.detectors = {
            name: Detector(covered, settings.blocks) for name, covered in settings.detectors.items()
        }
        self._settings = settings
        self._outbox = outbox
        self._recalled = False

    @property
    def wake(self) -> int | None:
        return earliest(self.ledger.wake, *(each.wake for each in self.detectors.values()))

    @property
    def closed(self) -> dict[int, str]:
        """With the cause. No block is open while a closure of it could not be kept."""
        causes = {block: closure.cause for block, closure in self.ledger.closed.items()}
        trouble = self.ledger.trouble
        return dict.fromkeys(self._settings.blocks, trouble) | causes if trouble else causes

    @property
    def unknown(self) -> dict[int, str]:
        """Those of which too little is known yet, for at most some seconds after the start."""
        if not self.ledger.proven:
            return dict.fromkeys(self._settings.blocks, "the state file has not been written yet")
        return {
            block: f"{name} has not reported yet"
            for name, detector in self.detectors.items()
            if detector.awaited
            for block in detector.covered
        }

    @property
    def faults(self) -> Faults:
        """What is being reported, and by whom."""
        return {
            block: (name, finding)
            for name, detector in self.detectors.items()
            for block, finding in detector.faults.items()
        }

    def recall(self, stored: Closures | str) -> None:
        """What the file held, or why it could not be read."""
        self._recalled = True
        blocks = self._settings.blocks
        if isinstance(stored, str):
            self._close_as_precaution(blocks, stored)
            return
        for block, closure in stored.items():
            if block in blocks:
                self.ledger.close(block, closure)
        if lost := sorted(stored.keys() - blocks.keys()):
            cause = f"block {lost[0]} was closed and is no longer configured, so it may be any"
            self._close_as_precaution(blocks, cause)

    def report(self, name: str, findings: Iterable[Finding], now: int) -> None:
        self._outbox.clear(name, "silence")
        found = self.detectors[name].report(findings, now, self._lapse.waited)
        for block, finding in found.items():
            closure = Closure(f"{name} reported {finding}", frozenset([name]), finding)
            if finding.kind != CRACK or self._settings.close_on_crack:
                self.ledger.close(block, closure)

    def clear(self, block: int, who: str, now: int) -> None:
        """The outcome follows as `Cleared`."""
        self.tick(now)  # after a stall, an old report must not pass for a fresh one
        if refusal := self._obstacle(block):
            self._refuse(block, who, refusal)
        elif self._lapse.waited >= CALM:
            self._refuse(block, who, "the daemon was held up, so the request may be old; ask again")
        else:
            self.ledger.lifting.setdefault(block, who)

    def stored(self, error: str | None, now: int) -> None:
        for block, who in self.ledger.stored(error, now).items():
            self._outbox.note(BROKEN_RAIL, f"block {block} cleared by {who}")
            self._outbox.put(Cleared(block))

    def tick(self, now: int) -> None:
        self.ledger.tick(now)
        for name, detector in self.detectors.items():
            if due(detector.wake, now):
                detector.miss()
                self._outbox.alarm(name, "silence", f"silent for {spoken(SILENCE)}")
                if self._settings.on_silence is OnSilence.CLOSE:
                    for block in detector.covered:
                        self.ledger.close(block, Closure(f"{name} fell silent", frozenset([name])))

    def update(self, now: int) -> None:
        for block in tuple(self.ledger.lifting):
            if refusal := self._obstacle(block):
                self._refuse(block, self.ledger.lifting.pop(block), refusal)
        if self._recalled and (closures := self.ledger.to_store(now)) is not None:
            self._outbox.put(Store(closures))

    def _close_as_precaution(self, blocks: Iterable[int], cause: str) -> None:
        for block in blocks:
            self.ledger.close(block, Closure(cause, self._settings.covering(block)))

    def _obstacle(self, block: int) -> str | None:
        if block not in self._settings.blocks:
            return f"there is no such block; expected {listed(map(str, self._settings.blocks))}"
        if self.ledger.trouble:
            return self.ledger.trouble
        if block not in self.ledger.closed:
            return "it is not closed"
        if fault := self.faults.get(block):
            return f"{fault[0]} still reports {fault[1]}"
        names = self.ledger.closed[block].detectors
        if not names or not names <= self.detectors.keys():
            # One has been renamed or replaced since, so any of today's may stand for it.
            names = self._settings.covering(block) | (names & self.detectors.keys())
        for name in sorted(names):
            if not self.detectors[name].vouches_for(block):
                return f"{name} has not been reporting normal for {spoken(CALM)}"
        return None

    def _refuse(self, block: int, who: str, cause: str) -> None:
        self._outbox.note(BROKEN_RAIL, f"refused to clear block {block} for {who}: {cause}")
        self._outbox.put(Cleared(block, cause))
