"""What one detector has said of each block, and whether it still speaks."""

from collections.abc import Iterable, Mapping

from gateway.protocols.broken_rail import BROKEN, CRACK, NORMAL, Finding
from gateway.settings.rail import Block
from gateway.times import SECOND

SILENCE = 3 * SECOND
CALM = 2 * SECOND
"""How long reports must be free of a fault. An old normal one on the slower LAN is not enough."""


def severity(finding: Finding | None) -> int:
    """A spare type, or one that is not defined, is worse than a crack."""
    return 0 if finding is None else {NORMAL: 0, CRACK: 1, BROKEN: 3}.get(finding.kind, 2)


class Detector:
    def __init__(self, covered: tuple[int, ...], blocks: Mapping[int, Block]) -> None:
        self.covered = covered
        self.silent = False
        self.faults: dict[int, Finding] = {}
        """By block. Silence withdraws none of them."""
        self.wake: int | None = None
        """When it will have been silent for too long."""
        self._blocks = blocks
        self._fault_at: dict[int, int] = {}
        self._first_at: int | None = None
        self._last_at = 0

    @property
    def reporting(self) -> bool:
        return self._first_at is not None

    @property
    def awaited(self) -> bool:
        """It has not reported yet, and has not yet been missed."""
        return not self.reporting and not self.silent

    def start(self, now: int) -> None:
        self.wake = now + SILENCE

    def miss(self) -> None:
        self.silent, self.wake, self._first_at = True, None, None

    def report(self, findings: Iterable[Finding], now: int, waited: int) -> dict[int, Finding]:
        """Returns the worst that this report says of each block that it finds fault with."""
        if self._first_at is None:
            self._first_at = now
        # A report that may have `waited` vouches for no time since, and may be a last word.
        self.silent, self._last_at = False, max(self._last_at, now - waited)
        self.wake = now + SILENCE if waited < SILENCE else now
        found: dict[int, Finding] = {}
        # In rising order of severity, so that the worst is what stays.
        for finding in sorted(filter(severity, dict.fromkeys(findings)), key=severity):
            found |= dict.fromkeys(self._locate(finding), finding)
        self._fault_at |= dict.fromkeys(found, now)
        self.faults = {
            block: finding._replace(block=block)
            for block, finding in (self.faults | found).items()
            if not self._calm_since(self._fault_at[block])
        }
        return {block: self.faults[block] for block in found}

    def vouches_for(self, block: int) -> bool:
        return block not in self.faults and self._calm_since(0)

    def _calm_since(self, instant: int) -> bool:
        return self._first_at is not None and self._last_at >= max(instant, self._first_at) + CALM

    def _locate(self, finding: Finding) -> Iterable[int]:
        """Where the block and the position disagree, both count."""
        named = (
            [] if finding.block is None or finding.block not in self._blocks else [finding.block]
        )
        if finding.position is None:
            return named or self.covered
        if named and finding.position in self._blocks[named[0]].metres:
            return named
        there = [each for each, block in self._blocks.items() if finding.position in block.metres]
        # Two tracks share their chainage, so its own blocks go first.
        if own := [each for each in there if each in self.covered]:
            return named + own
        return [*(named or self.covered), *there]
