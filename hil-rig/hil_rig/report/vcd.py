"""One run as a Value Change Dump, for PulseView and GTKWave.

PulseView reads only single wires and ignores scopes. So every name is whole, as in
`W21.coil.WLR`, and each telegram is a pulse on a wire of its own: `W21.command.move_reverse`.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from vcd.writer import VCDWriter

from gateway.times import MS
from hil_rig.scenario.results import Result

TICK = MS // 100
"""PulseView makes a sample of every tick, so a finer one would only cost memory."""
PULSE = MS // TICK

Wire = tuple[str, ...]
FAILED: Wire = ("scenario", "failed")


def write_vcd(result: Result, path: Path) -> None:
    trace = result.trace
    levels: dict[Wire, bool] = {(x.element, x.kind, x.name): x.on for x in trace.initial}
    changes = sorted(_changes(result), key=lambda change: change[0])
    for wire in (*sorted({wire for _, wire, _ in changes} - {FAILED}), FAILED):
        levels.setdefault(wire, False)
    # A dollar could end the comment early.
    comment = ascii(f"{result.title}: {result.verdict}")[1:-1].replace("$", r"\x24")
    with path.open("w", encoding="ascii") as file:
        writer = VCDWriter(file, "10 us", date="", comment=comment, version="hil-rig")
        variables = {
            wire: writer.register_var("bench", name, "wire", size=1, init=levels[wire])
            for wire, name in _names(levels).items()
        }
        for tick, wire, on in changes:
            writer.change(variables[wire], tick, on)
        writer.close(max(trace.end // TICK, changes[-1][0] if changes else 0) + 1)


def _changes(result: Result) -> Iterator[tuple[int, Wire, bool]]:
    free: dict[Wire, int] = {}

    def at(time: int, wire: Wire) -> int:
        """A change within the tick of the wire's last one waits a tick, or neither would show."""
        tick = max(time // TICK, free.get(wire, 1))
        free[wire] = tick + 1
        return tick

    for edge in result.trace.edges:
        wire: Wire = edge.element, edge.kind, edge.name
        yield at(edge.time, wire), wire, edge.on
    for telegram in result.trace.telegrams:
        wire = telegram.element, telegram.kind, telegram.text
        rise = at(telegram.time, wire)
        yield rise, wire, True
        yield at((rise + PULSE) * TICK, wire), wire, False
    if (step := result.first_failure) and step.end is not None:
        yield at(step.end, FAILED), FAILED, True


def _names(wires: dict[Wire, bool]) -> dict[Wire, str]:
    """In the letters that every viewer takes, and no two alike."""
    names: dict[str, Wire] = {}
    for wire in wires:
        name = ".".join(re.sub(r"\W+", "_", part, flags=re.ASCII) for part in wire)
        while name in names:
            name += "_"
        names[name] = wire
    return {wire: name for name, wire in names.items()}
