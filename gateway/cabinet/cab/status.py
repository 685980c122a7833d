"""Signals and points as the cab is told of them."""

from collections.abc import Iterator, Mapping

from gateway.cabinet.controller import Controller
from gateway.elements.point.behaviour import Point
from gateway.elements.signal.behaviour import Signal
from gateway.elements.signal.picture import Indications
from gateway.protocols.cab_bus.records import PointState, SignalState

SPEED_BYTE, SPEED_CODES = 45, range(1, 17)
"""In SCI-LS, this byte is the speed from the signal on, in tens of km/h."""


def signal_state(controller: Controller, speeds: Mapping[str, int]) -> SignalState:
    signal, name = controller.element, controller.settings.name
    assert isinstance(signal, Signal)
    if signal.picture.aspect is None:
        return SignalState(name)
    # A driver acts on this, so a welded green must not read as proceed when stop is commanded.
    # The head's target is the command, or less while it waits for an indicator.
    aspect = signal.design.stricter(signal.picture.aspect, signal.head.target)
    speed = speeds.get(aspect.name)
    if speed is not None and signal.order:
        limits = list(_indicated_speeds(signal, signal.order.indications))
        speed = None if None in limits else min((speed, *filter(None, limits)))
    return SignalState(name, aspect.code[0], speed)


def _indicated_speeds(signal: Signal, commanded: Indications) -> Iterator[int | None]:
    """Proven or commanded. None for a code that SCI-LS gives no speed."""
    for indications in signal.picture.indications, commanded:
        for indicator, each in zip(signal.design.indicators, indications, strict=False):
            if each and indicator.byte == SPEED_BYTE:
                yield 10 * each.code if each.code in SPEED_CODES else None


def point_state(controller: Controller) -> PointState:
    point, name = controller.element, controller.settings.name
    assert isinstance(point, Point)
    seen = point.indication
    if None in controller.debouncer.contacts.values():
        return PointState(name)
    if seen.end is None:
        return PointState(name, "unintended" if seen.unintended else "no end position")
    return PointState(name, "right" if seen.end is point.design.right else "left")
