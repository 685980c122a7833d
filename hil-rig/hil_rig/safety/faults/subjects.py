"""A cabinet taken apart: each distinct design alone, in a cabinet that holds nothing else."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, assert_never

from drivers.device import Line
from drivers.wire import Wire
from gateway.elements.generic_io.design import GenericIoDesign, OutputDesign
from gateway.elements.pairing import InputDesign, Pairing
from gateway.elements.point.design import PointDesign, Polarity, Side
from gateway.elements.signal.design import SignalDesign
from gateway.elements.track.design import SectionDesign, TrainDetectionDesign
from gateway.protocols.framed import FramedSettings
from gateway.settings.cabinet import (
    CAB_BUS,
    CabinetSettings,
    Design,
    DeviceSettings,
    ElementSettings,
)
from gateway.settings.links import Address, Dial
from gateway.times import SECOND
from hil_rig.bench.terms import owner

_DIALLED = Dial(Address("127.0.0.1", 1))
"""The simulated bench opens no socket, so the address is never used."""


@dataclass(frozen=True, slots=True)
class Subject:
    names: tuple[str, ...]
    """All that have this design. The first is the one that is tried."""
    kind: str
    cabinet: CabinetSettings

    @property
    def element(self) -> ElementSettings:
        (element,) = self.cabinet.elements.values()
        return element


class _QuietLink(FramedSettings):
    """Nothing stalls here, so the gateway need not keep looking at the clock."""

    @property
    def command_age(self) -> int:
        return 3600 * SECOND


class _Piece(NamedTuple):
    """A point, a signal, a track section or one channel of generic I/O."""

    name: str
    kind: str
    element: ElementSettings
    shape: Hashable
    """Its design, without what cannot change the outcome of a fault."""


def take_apart(settings: CabinetSettings, only: Sequence[str]) -> tuple[list[Subject], list[str]]:
    """The subjects, and the names of what has no wire. Raises `ValueError` at an unknown name."""
    for name in only:
        owner(name, settings)
    alike: dict[Hashable, list[_Piece]] = {}
    unwired = []
    for piece in (x for element in settings.elements.values() for x in _pieces(element)):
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
            "; ".join(dict.fromkeys(each.kind for each in pieces)),
            _alone(pieces[0].element, settings),
        )
        for pieces in alike.values()
    ]
    return subjects, unwired


def _pieces(element: ElementSettings) -> Iterator[_Piece]:
    name, kind = element.name, element.type_name
    match design := element.design:
        case PointDesign():
            kind += " with one polarity output" * isinstance(design.drive, Polarity)
            yield _Piece(name, kind, element, replace(design, normal_is=Side.LEFT))
        case SignalDesign():
            extras = {"a dark relay": design.dark_coil, "a luminosity relay": design.dimmer}
            yield _Piece(name, _with(kind, extras), element, design)
        case TrainDetectionDesign():
            yield from (_section(element, design, each) for each in design.sections)
        case GenericIoDesign():
            yield from (_output(element, design, each) for each in design.output_channels)
            yield from (_input(element, design, each) for each in design.input_channels)
        case _:
            assert_never(design)


def _section(element: ElementSettings, design: TrainDetectionDesign, own: SectionDesign) -> _Piece:
    kind = _with("track section", {"a back contact": own.back, "a supply contact": own.power})
    alone = replace(_rebuilt(element, replace(design, sections=(own,))), parts=(own.name,))
    return _Piece(own.name, kind, alone, (kind, design.switching_period))


def _output(element: ElementSettings, design: GenericIoDesign, own: OutputDesign) -> _Piece:
    extras = {"a monitor": own.monitors, "flashing": own.flash}
    kind = _with(f"{_paired(own.pairing)} output", extras)
    bare = replace(design, output_channels=(), input_channels=())
    alone = _rebuilt(element, replace(bare, output_channels=(own,)))
    return _Piece(f"{element.name} {own.name}", kind, alone, (kind, own.flash, bare))


def _input(element: ElementSettings, design: GenericIoDesign, own: InputDesign) -> _Piece:
    kind = f"{_paired(own.pairing)} input"
    bare = replace(design, output_channels=(), input_channels=())
    alone = _rebuilt(element, replace(bare, input_channels=(own,)))
    shape = kind, own.on_delay, own.off_delay, bare
    return _Piece(f"{element.name} {own.name}", kind, alone, shape)


def _paired(pairing: Pairing) -> str:
    return "one-wire" if pairing is Pairing.SINGLE else pairing.value


def _with(kind: str, extras: Mapping[str, object]) -> str:
    present = " and ".join(words for words, there in extras.items() if there)
    return f"{kind} with {present}" if present else kind


def _rebuilt(element: ElementSettings, design: Design) -> ElementSettings:
    return replace(
        element,
        design=design,
        outputs={name: element.outputs[name] for name in design.outputs},
        inputs={name: element.inputs[name] for name in design.inputs},
    )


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
