"""A cabinet's broken-rail detectors on the bench, and the RBC that is told of them."""

from gateway.protocols.broken_rail import BlockState, Finding, Subject
from gateway.settings.cabinet import CabinetSettings
from gateway.settings.rail import RBC
from hil_rig.bench.harness import Harness
from hil_rig.bench.network import Network
from hil_rig.bench.terms import pick
from hil_rig.peers.rail import Detector, Rbc


class Rail:
    def __init__(self, settings: CabinetSettings, network: Network, harness: Harness) -> None:
        self._cabinet, self._network, self._harness = settings.name, network, harness
        self._peers: dict[str, Rbc] = {}
        if rail := settings.rail:
            for name in rail.bearers:
                self._peers[name] = (Rbc if name == RBC else Detector)(rail)
                network.attach(name, self._peers[name])

    @property
    def served(self) -> bool:
        """Whether every detector has been sent a status."""
        return all(peer.served for name, peer in self._peers.items() if name != RBC)

    def detector(self, name: str) -> Detector:
        peers = self._peers.items()
        return pick("detector", name, {n: p for n, p in peers if isinstance(p, Detector)})

    @property
    def rbc(self) -> Rbc:
        if RBC not in self._peers:
            raise ValueError(f"{self._cabinet} has no {RBC}")
        return self._peers[RBC]

    def detect(self, detector: str, *faults: Finding) -> None:
        """Have a detector report these from now on. With none, it reports normal."""
        self.detector(detector).find(faults, self._harness.now)
        self._network.transmit()

    def block_state(self, detector: str, block: int) -> BlockState | None:
        """As that detector was last told."""
        state = self.detector(detector).states[Subject.BLOCKS].get(block)
        return None if state is None else BlockState(state)
