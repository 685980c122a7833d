"""The words of a step, with the cabinet whose parts they name."""

from typing import TypeVar

from gateway.protocols.cab_bus import Role
from gateway.reading import values
from gateway.settings import cabinet
from gateway.settings.rail import RailSettings
from hil_rig.bench import terms
from hil_rig.scenario.tokens import Words

D = TypeVar("D")


class Phrase(Words):
    def __init__(self, text: str, settings: cabinet.CabinetSettings) -> None:
        super().__init__(text)
        self.settings = settings

    def element(self) -> cabinet.ElementSettings:
        """By its own name, or by that of one of its sections."""
        names = [x for each in self.settings.elements.values() for x in (each.name, *each.parts)]
        return terms.owner(self.name("element", names), self.settings)

    def of_kind(self, noun: str, kind: type[D]) -> tuple[str, D]:
        designs = terms.designs_in(self.settings, kind)
        name = self.name(noun, designs)
        return name, designs[name]

    def contact(self, element: cabinet.ElementSettings) -> str:
        """One that the plant works, which a button of the MMI is not."""
        wired = [name for name, wire in element.inputs.items() if wire.device != cabinet.CAB_BUS]
        return self.name(f"contact of {element.name}", wired)

    def link(self) -> str:
        return self.name("link", self.settings.bearers)

    def bearer(self, link: str) -> int | None:
        """It may be left out, for every bearer."""
        numbers = {str(n): n for n in range(len(self.settings.bearers[link]))}
        return self.choice(f"channel of {link}", numbers) if self.more else None

    def block(self) -> int:
        number = self.read("block", values.integer)
        return int(Words(str(number)).name("block", list(map(str, self.rail.blocks))))

    @property
    def cab(self) -> cabinet.CabSettings:
        if self.settings.cab is None:
            raise ValueError(f"{self.settings.name} has no {cabinet.CAB_BUS}")
        return self.settings.cab

    @property
    def stations(self) -> list[str]:
        """Those that the rig plays."""
        return [str(role) for role in Role if role.is_atp is not self.cab.bus.role.is_atp]

    @property
    def rail(self) -> RailSettings:
        if self.settings.rail is None:
            raise ValueError(f"{self.settings.name} has no {cabinet.BROKEN_RAIL}")
        return self.settings.rail
