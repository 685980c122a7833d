"""The rig's end of a wiring check: energise each wire alone, and watch every input at both ends."""

import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing

from gateway.daemon.loop import new_loop
from gateway.settings.cabinet import Channel
from gateway.times import MS
from hil_rig.physical.bench_file import BenchFile, Wire
from hil_rig.physical.diagnosis import Ends, Trial, diagnose
from hil_rig.physical.far_pins import FarPins
from hil_rig.physical.pins import Pins

STEADY = 200 * MS
"""For relays to stop bouncing, and for a second input to follow the first."""
POLL = 10 * MS


def find_faults(bench: BenchFile, gateway_end: Sequence[str], within: int) -> list[str]:
    """`gateway_end` is the command that starts the other end. Raises `BenchError`."""
    with closing(new_loop()) as loop, ExitStack() as ends:
        far = ends.enter_context(closing(FarPins(gateway_end)))
        far.meet(bench.cabinet)
        pins = ends.enter_context(closing(Pins("the rig", bench.devices, loop)))
        pins.open()
        pins.wake_on(far.answers.descriptor)
        return diagnose(_Tester(bench, pins, far, within).try_all())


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
        total = str(len(self._wires))
        # The dead-man first: it beats under each other output, so where it arrives must be known.
        for wire in sorted(self._wires, key=lambda each: not self._is_beat(each)):
            print(f"{len(trials) + 1:{len(total)}}/{total}  {wire}", flush=True)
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
