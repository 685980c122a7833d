"""A cabinet's cab bus on the bench: the pair, and the two stations of the other side."""

from dataclasses import replace

from gateway.protocols.cab_bus import BusSettings, Role
from gateway.settings.cabinet import CAB_BUS
from gateway.times import MS, SECOND, due, earliest
from hil_rig.bench.harness import Harness
from hil_rig.bench.terms import pick
from hil_rig.peers.cab_bus.pair import BITS_PER_BYTE, Pair
from hil_rig.peers.cab_bus.player import Player

LATENCY = (0, 2 * MS)


class Bus:
    """Stations are named by their roles, as in "mmi1".

    With `copper`, a real pair leads to the gateway and has its own pace, latency and echo. The
    model then takes a nanosecond for each byte, and adds only the faults.
    """

    def __init__(
        self, settings: BusSettings, harness: Harness, seed: int, *, copper: bool = False
    ) -> None:
        self.pair = Pair(BITS_PER_BYTE * SECOND if copper else settings.baud, seed)
        self._copper = copper
        # The rig's ATP asks in turn from the start, or a gateway as MMI 2 would wait two minutes.
        self.players = {
            str(role): Player(replace(settings, role=role, first_search=0))
            for role in Role
            if role.is_atp is not settings.role.is_atp
        }
        self._gateway = str(settings.role)
        self._harness = harness
        self._attached: set[str] = set()

    @property
    def peer(self) -> str | None:
        """The rig's station that is connected to the gateway."""
        return next((name for name, each in self.players.items() if each.connected), None)

    def player(self, name: str) -> Player:
        return pick("station of the rig", name, self.players)

    def kill(self, name: str) -> None:
        player = self.player(name)
        player.station.stop("it was killed")
        player.drain()
        self._detach(name)

    def revive(self, name: str) -> None:
        station = self.player(name).station
        if name not in self._attached:
            self._attach(name)
            station.start(self._harness.now)

    # For the bench

    @property
    def wake(self) -> int | None:
        return earliest(self.pair.wake, *(each.station.wake for each in self.players.values()))

    def start(self) -> None:
        self._attach(self._gateway)
        for name in self.players:
            self.revive(name)

    def unplug(self) -> None:
        self._detach(self._gateway)
        self._harness.unplug(CAB_BUS)

    def replug(self) -> None:
        if self._gateway not in self._attached:
            self._attach(self._gateway)
            self._harness.replug(CAB_BUS)

    def written(self, data: bytes, now: int) -> None:
        """The gateway has written to its adapter."""
        if self._gateway in self._attached:
            self.pair.write(self._gateway, data, now)

    def advance(self, now: int) -> None:
        # A backlog is handed over whole, so that no answer goes to a frame that is overtaken.
        arrived: dict[str, bytes] = {}
        for name, data in self.pair.advance(now):
            arrived[name] = arrived.get(name, b"") + data
        if self._gateway in arrived:
            self._harness.send_bus(arrived[self._gateway])
        for name, player in self.players.items():
            if name in arrived:
                player.station.receive(arrived[name], now)
            elif due(player.station.wake, now):
                player.station.tick(now)
            for data in player.drain():
                self.pair.write(name, data, now)

    def _attach(self, name: str) -> None:
        self._attached.add(name)
        if self._copper:
            self.pair.attach(name, (0, 0), pieces=False)
        else:
            self.pair.attach(name, LATENCY, echo=name == self._gateway)

    def _detach(self, name: str) -> None:
        if name in self._attached:
            self._attached.remove(name)
            self.pair.detach(name, self._harness.now)
