"""What generic I/O is wired to: a relay on each output wire, and a switch for each input."""

from collections.abc import Mapping, Set
from dataclasses import dataclass

from hil_rig.plant.apparatus import Model
from hil_rig.plant.faults import Faults
from hil_rig.plant.relays import Contact, Relay, RelayWiring, levels


@dataclass(frozen=True, slots=True)
class PanelWiring:
    relays: tuple[RelayWiring, ...]
    switches: Mapping[str, tuple[Contact, ...]]

    def model(self) -> "Panel":
        return Panel(self)


class Panel(Model):
    def __init__(self, wiring: PanelWiring) -> None:
        self.wiring = wiring
        self.relays = {each.coil: Relay(each) for each in wiring.relays}
        self.switches = dict.fromkeys(wiring.switches, False)

    def operate(self, switch: str, on: bool) -> None:
        self.switches[switch] = on

    def contacts(self) -> dict[str, bool]:
        return levels(
            (
                *((relay.wiring.contacts, relay.up) for relay in self.relays.values()),
                *((self.wiring.switches[name], on) for name, on in self.switches.items()),
            )
        )

    def settle(self, fed: Set[str], faults: Faults, now: int) -> None:
        for relay in self.relays.values():
            relay.settle(fed, faults, now)
