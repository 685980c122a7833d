"""What generic I/O is wired to: a relay on each output wire, and a switch for each input."""

from collections.abc import Mapping
from dataclasses import dataclass

from hil_rig.plant.apparatus import Model
from hil_rig.plant.relays import Contact, Part, Relay, RelayWiring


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

    def parts(self) -> list[Part]:
        switches = ((self.wiring.switches[name], on) for name, on in self.switches.items())
        return [*super().parts(), *switches]
