"""A cabinet taken apart: each distinct design alone, in a cabinet that holds nothing else."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace

from drivers.device import Line
from drivers.wire import Wire
from gateway.protocols.framed import FramedSettings
from gateway.settings.cabinet import CAB_BUS, CabinetSettings, DeviceSettings, ElementSettings
from gateway.settings.links import Address, Dial
from gateway.times import SECOND
from hil_rig.bench.terms import owner
from hil_rig.kinds.table import kind_of
from hil_rig.safety.faults.workings import Piece, Working

_DIALLED = Dial(Address("127.0.0.1", 1))
"""The simulated bench opens no socket, so the address is never used."""


@dataclass(frozen=True, slots=True)
class Subject:
    names: tuple[str, ...]
    """All that have this design. The first is the one that is tried."""
    words: str
    cabinet: CabinetSettings
    working: Callable[[], Working]

    @property
    def element(self) -> ElementSettings:
        (element,) = self.cabinet.elements.values()
        return element

    def in_full(self) -> "Subject":
        """With every fault at every edge, however long that takes."""
        return replace(self, working=lambda: replace(self.working(), focus=None))


class _QuietLink(FramedSettings):
    """Nothing stalls here, so the gateway need not keep looking at the clock."""

    @property
    def command_age(self) -> int:
        return 3600 * SECOND


def take_apart(settings: CabinetSettings, only: Sequence[str]) -> tuple[list[Subject], list[str]]:
    """The subjects, and the names of what has no wire. Raises `ValueError` at an unknown name."""
    for name in only:
        owner(name, settings)
    alike: dict[Hashable, list[Piece]] = {}
    unwired = []
    for piece in (x for e in settings.elements.values() for x in kind_of(e).pieces(e, e.design)):
        element = piece.element
        if only and not {element.name, *element.parts}.intersection(only):
            continue
        wires = (*element.outputs.values(), *element.inputs.values())
        if not wires or any(wire.device == CAB_BUS for wire in wires):
            unwired.append(piece.name)
            continue
        dialect = settings.links[element.link].dialect
        key = piece.shape, element.debounce, element.break_delay, dialect.name
        alike.setdefault(key, []).append(piece)
    subjects = [
        Subject(
            tuple(each.name for each in pieces),
            "; ".join(dict.fromkeys(each.words for each in pieces)),
            _alone(pieces[0].element, settings),
            pieces[0].working,
        )
        for pieces in alike.values()
    ]
    return subjects, unwired


def _alone(element: ElementSettings, settings: CabinetSettings) -> CabinetSettings:
    """With no heartbeats and no polling, so that the time between events costs nothing."""
    link = replace(settings.links[element.link], protocol=_QuietLink(), bearers=(_DIALLED,))
    wires = {*element.outputs.values(), *element.inputs.values()}

    def own(device: str, lines: Iterable[Line]) -> tuple[Line, ...]:
        return tuple(line for line in lines if (device, line.name) in wires)

    devices = {
        name: DeviceSettings(
            name, Wire(settings.state), own(name, each.outputs), own(name, each.inputs), {}
        )
        for name, each in settings.devices.items()
        if any(wire.device == name for wire in wires)
    }
    links, elements = {link.name: link}, {element.name: element}
    return CabinetSettings(
        settings.name, settings.state, devices, links, elements, settings.monitor
    )
