"""The bench's verbs for broken-rail detectors."""

from gateway.protocols.broken_rail import BlockState, Finding, Subject
from gateway.settings.rail import BROKEN_RAIL, RBC
from hil_rig.bench.harness import Harness
from hil_rig.bench.network import Network
from hil_rig.bench.terms import pick
from hil_rig.bench.verbs import Verbs
from hil_rig.peers.rail import Detector, Rbc


class RailVerbs(Verbs):
    network: Network
    stalled_since: int | None
    _harness: Harness
    _rail_peers: dict[str, Rbc]

    def _attach_rail_peers(self) -> None:
        self._rail_peers = {}
        if rail := self.settings.rail:
            for name in rail.bearers:
                self._rail_peers[name] = (Rbc if name == RBC else Detector)(rail)
                self.network.attach(name, self._rail_peers[name])

    def _detectors_served(self) -> bool:
        return all(peer.served for name, peer in self._rail_peers.items() if name != RBC)

    def detector(self, name: str) -> Detector:
        peers = self._rail_peers.items()
        return pick("detector", name, {n: p for n, p in peers if isinstance(p, Detector)})

    @property
    def rbc(self) -> Rbc:
        if RBC not in self._rail_peers:
            raise ValueError(f"{self.settings.name} has no {RBC}")
        return self._rail_peers[RBC]

    def detect(self, detector: str, *faults: Finding) -> None:
        """Have a detector report these from now on. With none, it reports normal."""
        self.detector(detector).find(faults, self.now)
        self.network.transmit()

    def block_state(self, detector: str, block: int) -> BlockState | None:
        """As that detector was last told."""
        state = self.detector(detector).states[Subject.BLOCKS].get(block)
        return None if state is None else BlockState(state)

    def clear(self, block: int) -> str | None:
        """As `fieldgate clear`. Returns why the block was not cleared, or None if it was."""
        if self.settings.rail is None:
            raise ValueError(f"{self.settings.name} has no {BROKEN_RAIL}")
        if self.stalled_since is not None:
            return "the daemon is stalled, and was not asked"
        return self._harness.clear(block)
