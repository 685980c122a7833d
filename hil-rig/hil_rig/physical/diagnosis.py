"""From what each wire did to the far ends of all, to the faults that a wireman looks for."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from gateway.problems import listed
from hil_rig.physical.bench_file import Wire

Ends = frozenset[Wire]
"""Wires, each standing for the input at which it should end."""


@dataclass(frozen=True, slots=True)
class Trial:
    """One wire, energised alone."""

    before: Ends
    """The inputs that were on beforehand."""
    moved: Ends
    """Those that changed while it was on."""
    stayed: Ends = frozenset()
    """Those that had not changed back afterwards."""
    hidden: Ends = frozenset()
    """Those that could not be judged, since the dead-man's beat reaches them."""


def diagnose(trials: Mapping[Wire, Trial]) -> list[str]:
    """A line for each fault, in the order of the wires. A fault of two wires is told once."""
    return list(dict.fromkeys(line for wire in trials for line in _faults(wire, trials)))


def _faults(wire: Wire, trials: Mapping[Wire, Trial]) -> Iterator[str]:
    def named(wires: Ends) -> str:
        return listed((str(each) for each in trials if each in wires), "and")

    trial = trials[wire]
    arrives, others = wire in trial.moved, trial.moved - {wire}
    if wire in trial.before and arrives:
        yield f"inverted: {wire} is on when it should be off, and off when on; see active_low"
    elif wire in trial.before:
        yield f"stuck on: {wire} is on with every output off, as if shorted to its supply"
    elif not trial.moved and wire not in trial.hidden:
        yield f"open: {wire} arrives nowhere; it is broken, or shorted to its off level"
    if others and arrives:
        yield f"shorted: {named(trial.moved)}"
    elif len(others) == 1 and all(trials[each].moved == {wire} for each in others):
        yield f"swapped: {named(others | {wire})}"
    elif others:
        yield f"misplaced: {wire} arrives at the input of {named(others)}"
    if trial.stayed:
        yield f"sticks: {named(trial.stayed)} did not go back when {wire.name} went off"
