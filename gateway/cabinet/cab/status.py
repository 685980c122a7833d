"""Signals and points as the cab is told of them."""

from collections.abc import Mapping

from gateway.cabinet.controller import Controller
from gateway.elements.point.behaviour import Point
from gateway.elements.signal.behaviour import Signal
from gateway.protocols.cab_bus.records import PointState, SignalState


def signal_state(controller: Controller, speeds: Mapping[str, int]) -> SignalState:
    signal, name = controller.element, controller.settings.name
    assert isinstance(signal, Signal)
    if signal.picture.aspect is None:
        return SignalState(name)
    # A driver acts on this, so a welded green must not read as proceed when stop is commanded.
    aspect = min(signal.picture.aspect, signal.target, key=signal.design.aspects.index)
    return SignalState(name, aspect.code[0], speeds.get(aspect.name))


def point_state(controller: Controller) -> PointState:
    point, name = controller.element, controller.settings.name
    assert isinstance(point, Point)
    seen = point.indication
    if None in controller.debouncer.contacts.values():
        return PointState(name)
    if seen.end is None:
        return PointState(name, "unintended" if seen.unintended else "no end position")
    return PointState(name, "right" if seen.end is point.design.right else "left")
