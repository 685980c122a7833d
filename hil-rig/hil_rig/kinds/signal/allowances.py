"""The times that every check allows a signal."""

from gateway.elements.signal.design import SignalDesign


def report_time(design: SignalDesign) -> int:
    """For a signal's report to follow its lamps."""
    return 2 * design.prove_time


def drop_time(design: SignalDesign) -> int:
    """For a signal to drop the last coil of an aspect: each relay before it gets its time."""
    relays = max(len(aspect.lamps) for aspect in design.aspects) + bool(design.isolator)
    return (relays - 1) * design.prove_time


def stray_time(design: SignalDesign) -> int:
    """For a signal to make up for a stray lamp: it drops its own, and waits for the stop lamp."""
    return drop_time(design) + 3 * design.prove_time
