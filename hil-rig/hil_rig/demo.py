"""A short tour of the example cabinet. Each outcome is told only after it has been checked."""

from collections.abc import Callable

from gateway.config.shipped import ETC
from gateway.protocols.cab_bus.records import PointState, SignalState, State
from gateway.protocols.sci.messages import MovementFailed
from gateway.times import MS, SECOND, spoken
from hil_rig.bench.core import Bench
from hil_rig.bench.harness import BenchError
from hil_rig.plant.faults import Obstruction
from hil_rig.plant.relays import Position

CABINET = ETC / "north-throat.yaml"
PATIENCE = 15 * SECOND
PAUSE = 600 * MS
"""Between scenes, for the reader."""
STOP, PROCEED = 0x01, 0x04
"""Basic aspects, as SCI-LS and the cab bus code them."""


class Tour:
    """Raises `BenchError` at the first outcome that is wrong."""

    def __init__(self, bench: Bench) -> None:
        self.checks = 0
        self._bench = bench

    def run(self) -> None:
        self._connect()
        self._throw("W11", "A conventional point: one NS machine")
        self._throw("W21", "A high-speed point: MJ81 machines at tongue and frog")
        self._scene("A signal clears")
        self._clear_signal()
        self._tell_cab()
        self._jam_frog()
        self._cut_link()
        self._stop()

    def check(self, outcome: str, holds: object) -> None:
        if not holds:
            raise BenchError(f"it is not so that {outcome}")
        self.checks += 1
        self._tell("ok", outcome)

    def _connect(self) -> None:
        bench = self._bench
        self._scene("The link comes up")
        self._tell("", "the interlocking connects over RaSTA and asks each element for its status")
        bench.connect(PATIENCE)
        points = "W11", "W21"
        bench.run_until(
            lambda: "no end position" not in map(bench.position, points), PATIENCE, "detection"
        )
        for name in points:
            self.check(
                f"{name} lies normal and is reported so",
                bench.point(name).position is Position.NORMAL and bench.position(name) == "normal",
            )
        self._expect("S1 shows red and reports stop", lambda: self._shows("red", "stop"))
        self.check("no output has come on", not any(edge.kind == "coil" for edge in bench.trace))

    def _throw(self, name: str, title: str) -> None:
        bench, point = self._bench, self._bench.point(name)
        self._scene(title)
        self._tell(">", f"move {name} to reverse")
        bench.move(name, "reverse")
        bench.run_until(lambda: point.moving, PATIENCE, f"{name} to start")
        self._tell("", f"coils on: {', '.join(sorted(bench.coils(name)))}")
        self._expect(
            f"{name} is unlocked and reports no end position",
            lambda: (
                point.position is Position.BETWEEN and bench.position(name) == "no end position"
            ),
        )
        bench.run_until(lambda: bench.position(name) == "reverse", PATIENCE, f"{name} to arrive")
        locked = " and the ".join(point.machines)
        self.check(
            f"{name} reports reverse, with the {locked} locked there",
            point.position is Position.REVERSE,
        )
        self._expect(f"every output of {name} is off again", lambda: not bench.coils(name))

    def _clear_signal(self) -> None:
        bench = self._bench
        self._tell(">", "show proceed at S1")
        bench.show("S1", "proceed")
        bench.run_until(lambda: bench.aspect("S1") == "proceed", PATIENCE, "S1 to report proceed")
        self.check("S1 reports proceed, and green alone burns", self._shows("green", "proceed"))

    def _tell_cab(self) -> None:
        bench, bus = self._bench, self._bench.bus
        proceed, left = SignalState("S1", PROCEED, 150), PointState("W21", "left")
        self._scene("The cab bus: the gateway is ATP 1, and two driver displays share its pair")
        self._expect(
            "MMI 1 is connected, and MMI 2 sleeps",
            lambda: bus.peer == "mmi1" and bus.player("mmi2").station.state == "asleep",
        )
        self._expect("MMI 1 is told that S1 shows proceed, 150 km/h", self._hears("mmi1", proceed))
        self._expect("MMI 1 is told that W21 lies left, its reverse", self._hears("mmi1", left))
        self._tell("", "MMI 1 dies")
        since = bench.now
        bus.kill("mmi1")
        bench.run_until(self._hears("mmi2", proceed, left), PATIENCE, "MMI 2 to take over")
        self.check(
            f"MMI 2 has taken over and is told the same, after {self._time_since(since)}",
            bus.peer == "mmi2",
        )

    def _jam_frog(self) -> None:
        bench, machines = self._bench, self._bench.point("W21").machines
        self._scene("A stone in the frog")
        bench.inject("W21", Obstruction("frog"))
        self._tell(">", "move W21 to normal")
        since = bench.now
        bench.move("W21", "normal")
        self._expect(
            "the tongue locks in normal, and the frog sticks",
            lambda: (
                machines["tongue"].position is Position.NORMAL
                and machines["frog"].position is Position.BETWEEN
                and not machines["frog"].moving
            ),
        )
        self._tell("", "the frog's motor pushes on until the time-out")
        self._expect(
            "the interlocking is told Movement Failed, and every output of W21 is off",
            lambda: bench.reports("W21", MovementFailed, since) and not bench.coils("W21"),
        )
        self.check("W21 reports no end position", bench.position("W21") == "no end position")
        named = "W21: frog did not reach normal"
        self._expect("the daemon's log names the frog:", lambda: bench.logged(named))
        self._tell("", f"| {bench.logged(named)[0]}")

    def _cut_link(self) -> None:
        bench = self._bench
        self._scene("The link is cut")
        self.check("S1 still shows proceed", self._shows("green", "proceed"))
        self._tell("", "both channels go silent")
        since = bench.now
        bench.cut("ixl")
        bench.run_until(lambda: bench.signal("S1").lit == {"red"}, PATIENCE, "S1 to fall to stop")
        took = self._time_since(since)
        self.check(f"S1 has fallen to stop by itself, after {took}", not bench.coils("S1"))
        self._expect(
            "the cab is told stop, 0 km/h", self._hears("mmi2", SignalState("S1", STOP, 0))
        )
        self._expect("the interlocking misses it too", lambda: not bench.established("S1"))
        self._tell("", "both channels are restored")
        bench.restore("ixl")
        bench.connect(PATIENCE)
        self.check("the link is back, and S1 stays at stop", self._shows("red", "stop"))

    def _stop(self) -> None:
        bench = self._bench
        self._scene("The daemon is stopped under a clear signal")
        self._clear_signal()
        self._tell("", "SIGTERM")
        bench.stop()
        self._expect(
            "every output is off, and S1 shows red",
            lambda: not any(map(bench.coils, bench.plant)) and bench.signal("S1").lit == {"red"},
        )

    def _shows(self, lamp: str, aspect: str) -> bool:
        return self._bench.signal("S1").lit == {lamp} and self._bench.aspect("S1") == aspect

    def _hears(self, mmi: str, *states: State) -> Callable[[], bool]:
        heard = self._bench.bus.player(mmi).heard
        return lambda: all(heard.get(state.name) == state for state in states)

    def _time_since(self, instant: int) -> str:
        return spoken((self._bench.now - instant) // MS * MS)

    def _expect(self, outcome: str, condition: Callable[[], object]) -> None:
        self._bench.run_until(condition, PATIENCE, f"this: {outcome}")
        self.check(outcome, condition())

    def _scene(self, title: str) -> None:
        if self.checks:
            self._bench.run_for(PAUSE)
        print(f"\n{title}", flush=True)

    def _tell(self, mark: str, text: str) -> None:
        print(f"{self._bench.now / SECOND:7.2f} s  {mark:2}  {text}", flush=True)
