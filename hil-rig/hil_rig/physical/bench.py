"""A bench around a gateway that is never restarted, and must be brought to rest for each run."""

from pathlib import Path

from gateway.config.load import load
from gateway.problems import listed
from gateway.protocols.broken_rail import BlockState
from gateway.times import SECOND, spoken
from hil_rig.bench.bus import Bus
from hil_rig.bench.core import Bench
from hil_rig.bench.harness import BenchError, Unable
from hil_rig.bench.terms import designs_in
from hil_rig.kinds.far_end import interlockings_for
from hil_rig.kinds.kind import Amiss
from hil_rig.kinds.table import KINDS, derive
from hil_rig.peers.interlocking_pdi import State
from hil_rig.physical.bench_file import BenchFile
from hil_rig.physical.harness import PhysicalHarness
from hil_rig.physical.likeness import difference

_CHECK = "; is the wiring sound? `hil-rig check-wiring` tells"


def bench_for(wired: BenchFile, config: Path) -> "PhysicalBench":
    """Raises `Unable` unless `config` describes the cabinet that is wired."""
    if cause := difference(load(config), wired.cabinet):
        raise Unable(cause)
    return PhysicalBench(wired)


class PhysicalBench(Bench):
    def __init__(self, wired: BenchFile) -> None:
        self._rig = PhysicalHarness(wired)
        self._trusted: set[str] = set()
        """The links that are up, unless the rig itself has upset them."""
        self._left: str | None = None
        self._has_adapter = wired.adapter is not None
        settings = wired.cabinet
        super().__init__(settings, self._rig, 0, derive(settings), interlockings_for(settings, 0))
        if cab := settings.cab:
            self._bus = Bus(cab.bus, self._rig, 0, copper=True)
        self.observers.append(self._watch_links)

    def __exit__(self, *exception: object) -> None:
        self._trusted.clear()
        try:
            # Told so, the gateway is safe at once, and need not time out before the next run.
            for interlocking in self.interlockings.values():
                interlocking.stop(self.now)
            self.network.transmit()
        finally:
            super().__exit__(*exception)

    def connect(self, within: int = 30 * SECOND) -> None:
        """Run until the gateway is as a fresh start leaves it. Each stage has `within`."""
        elements = self.settings.elements
        self._await(
            lambda: [f"{name} is not connected" for name in elements if not self.established(name)],
            within,
            "; does the gateway run, with this cabinet's file?",
        )
        self._await(lambda: [f"{wire} is on" for wire in self._rig.energised], within, _CHECK)
        self._rig.plant_connected = True
        self._await(lambda: ["the dead-man does not beat"] * (not self._field.fed), within, _CHECK)
        self._await(self._closed_blocks, within, "; use `fieldgate clear` while the rig waits")
        for kind in KINDS:
            for amiss in kind.bring_to_rest(self, designs_in(self.settings, kind.design)):
                self._await(amiss, within, _CHECK)
        if self._has_adapter:
            self._meet_first_station(within)
        self._settle()
        self.network.upset.clear()
        self._trusted = {each.link for each in elements.values()}

    def crash(self) -> str | None:
        """A gateway that has ended feeds no coil, and so would pass any `never`."""
        self._watch_links()
        return self._left and f"the gateway left link {self._left} unasked, as if it had ended"

    def _watch_links(self) -> None:
        for link in sorted(self._trusted - self.network.upset):
            served = (name for name, each in self.settings.elements.items() if each.link == link)
            states = set(map(self.interlockings[link].state, served))
            if states & {State.DISCONNECTED, State.DISCONNECTED_NO_SCP}:
                self._trusted.discard(link)  # before Baseline 4, `disconnect` closes the link
            elif State.REQUESTED_NO_SCP in states:
                self._left = self._left or link

    def _await(self, amiss: Amiss, within: int, advice: str) -> None:
        self.run_for(within, unless=lambda: not amiss())
        if found := amiss():
            raise BenchError(
                f"the gateway did not come to rest in {spoken(within)}: "
                f"{listed(found, 'and')}{advice}"
            )

    def _closed_blocks(self) -> list[str]:
        rail = self.settings.rail
        return [
            f"block {block} is {'closed' if state is not None else f'not told to {detector}'}"
            for detector, blocks in (rail.detectors.items() if rail else ())
            for block in blocks
            if (state := self.rail.block_state(detector, block)) is None or BlockState.TDB in state
        ]

    def _meet_first_station(self, within: int) -> None:
        """A gateway that has just started finds the first; one that runs on may find either."""
        first, second = self.bus.players
        self.bus.kill(second)
        self._await(
            lambda: [f"the cab bus does not connect to {first}"] * (self.bus.peer != first),
            within,
            "; are A and B of the pair the right way round?",
        )
        self.bus.revive(second)
