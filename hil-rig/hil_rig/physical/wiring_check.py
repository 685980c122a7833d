"""`hil-rig check-wiring`: energise each wire alone, and watch every input at both ends."""

import shlex
import sys
import time
from argparse import ArgumentParser
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing, suppress
from pathlib import Path

from gateway.config import values
from gateway.config.settings import Channel
from gateway.daemon.loop import new_loop
from gateway.times import MS, SECOND
from hil_rig.exits import BAD_INPUT, FAILED
from hil_rig.physical.bench_file import BenchFile, Wire, read_bench
from hil_rig.physical.diagnosis import Ends, Trial, diagnose
from hil_rig.physical.far_pins import FarPins
from hil_rig.physical.pins import Pins
from hil_rig.scenario.command import typed

STEADY = 200 * MS
"""For relays to stop bouncing, and for a second input to follow the first."""
POLL = 10 * MS
WARNING = """\
This energises each of the {count} wires to {cabinet} in turn, with no interlocking.
DISCONNECT EVERY REAL POINT MACHINE AND LAMP FIRST: a point could move, and a signal could clear."""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("path", type=Path, metavar="BENCHFILE")
    place = parser.add_mutually_exclusive_group(required=True)
    place.add_argument(
        "--local", action="store_true", help="the gateway's devices are on this host too"
    )
    place.add_argument(
        "--via",
        type=typed(_words),
        metavar="COMMAND",
        help="starts the gateway's end, as in 'ssh HOST hil-rig gateway-end CONFIG'",
    )
    parser.add_argument(
        "--yes", action="store_true", help="confirm that no point machine or lamp is connected"
    )
    parser.add_argument(
        "--within",
        type=typed(values.between(values.duration, 100 * MS, 60 * SECOND, "100ms and 60s")),
        default=2 * SECOND,
        metavar="TIME",
        help="how long a wire may take before it counts as open (default: 2s)",
    )


def check_wiring(path: Path, local: bool, via: Sequence[str], yes: bool, within: int) -> int:
    """Find open, swapped and shorted wires between the rig and a gateway that is stopped."""
    bench = read_bench(path)
    if not bench.wires:
        print(f"{bench.cabinet.name} has no inputs or outputs to check", file=sys.stderr)
        return BAD_INPUT
    print(WARNING.format(count=len(bench.wires), cabinet=bench.cabinet.name), file=sys.stderr)
    if not (yes or _confirmed()):
        return BAD_INPUT
    here = [sys.executable, "-m", "hil_rig", "gateway-end", str(bench.config.absolute())]
    with closing(new_loop()) as loop, ExitStack() as ends:
        far = ends.enter_context(closing(FarPins(here if local else via)))
        far.meet(bench.cabinet)
        pins = ends.enter_context(closing(Pins("the rig", bench.devices, loop)))
        pins.open()
        pins.wake_on(far.answers.descriptor)
        found = diagnose(_Tester(bench, pins, far, within).try_all())
    tally = f"{len(found)} fault{'s' * (len(found) > 1)}" if found else "no fault"
    print("\n".join(["", *found, f"{tally} in {len(bench.wires)} wires"]))
    return FAILED if found else 0


def _words(command: str) -> list[str]:
    if not (words := shlex.split(command)):
        raise ValueError("the command is empty")
    return words


def _confirmed() -> bool:
    if not (sys.stdin and sys.stdin.isatty()):
        print("Nothing was energised: there is no terminal to ask; give --yes.", file=sys.stderr)
        return False
    print("Type yes if they are disconnected: ", end="", file=sys.stderr, flush=True)
    with suppress(UnicodeError):
        if sys.stdin.readline().strip().lower() == "yes":
            return True
    print("Nothing was energised.", file=sys.stderr)
    return False


class _Tester:
    def __init__(self, bench: BenchFile, pins: Pins, far: FarPins, within: int) -> None:
        self._wires = bench.wires
        self._beat = bench.cabinet.dead_man and bench.cabinet.dead_man.output
        self._pins = pins
        self._far = far
        self._within = within
        self._far_output: Channel | None = None

    def try_all(self) -> dict[Wire, Trial]:
        trials: dict[Wire, Trial] = {}
        beating: Ends = frozenset()
        # The dead-man first: it beats under each other output, so where it arrives must be known.
        for wire in sorted(self._wires, key=lambda each: not self._is_beat(each)):
            print(f"{len(trials) + 1:{len(str(len(self._wires)))}}/{len(self._wires)}  {wire}")
            sys.stdout.flush()
            before = self._read() if trials else self._settled(lambda on: True)
            trials[wire] = self._try(wire, before, beating if wire.from_gateway else frozenset())
            if self._is_beat(wire):
                beating = trials[wire].moved
        return trials

    def _is_beat(self, wire: Wire) -> bool:
        return wire.from_gateway and wire.gateway == self._beat

    def _try(self, wire: Wire, before: Ends, hidden: Ends) -> Trial:
        self._energise(wire, True)
        during = self._settled(lambda on: on != before - hidden, hidden)
        self._energise(wire, False)
        after = self._settled(lambda on: on == before)
        return Trial(before, during ^ (before - hidden), after ^ before, hidden)

    def _energise(self, wire: Wire, on: bool) -> None:
        if wire.from_gateway:
            self._far_output = wire.gateway if on else None
        else:
            self._pins.write(wire.rig, on)

    def _settled(self, awaited: Callable[[Ends], bool], hidden: Ends = frozenset()) -> Ends:
        """The inputs that are on, once they are steady and as awaited, or the time is up."""
        on = self._read() - hidden
        since = began = time.monotonic_ns()
        while True:
            self._pins.turn(POLL)
            # The time is taken first, so that a verdict rests on a reading which is no older.
            now, last = time.monotonic_ns(), on
            if (on := self._read() - hidden) != last:
                since = time.monotonic_ns()
            if (awaited(on) and now - since >= STEADY) or now - began >= self._within + STEADY:
                return on

    def _read(self) -> Ends:
        made = self._far.exchange(self._far_output, lambda: self._pins.turn(POLL))
        self._pins.turn(0)
        return frozenset(
            wire
            for wire in self._wires
            if (self._pins.levels[wire.rig] if wire.from_gateway else str(wire.gateway) in made)
        )
