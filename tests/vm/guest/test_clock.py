"""The guest's wall clock is stepped, as a board's is when it first finds a time server."""

from gateway.times import SECOND
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.kinds.signal.verbs import aspect_of
from tests.vm.guest import cabinets
from tests.vm.guest.bench import ServiceBench


def test_steps_of_the_wall_clock_change_nothing(installed):
    with ServiceBench(cabinets.on_gpio(), travel=8 * SECOND) as bench:
        bench.start()
        pid = bench.show_unit("MainPID")
        bench.clear()
        cleared = bench.now
        move(bench, "W21", "reverse")
        bench.run_until(lambda: bench.plant["W21"].moving)
        for step in "+3650 days", "-7300 days", "+3650 days":
            bench.sh(f"date --set '{step}'")
            bench.run_for(SECOND)
        bench.run_until(lambda: position_of(bench, "W21") == "reverse", 60 * SECOND)
        assert (aspect_of(bench, "S1"), bench.show_unit("MainPID")) == ("proceed", pid)
        assert not [x for x in bench.trace if x.element == "S1" and x.time > cleared]
        assert not [text for at, text in bench.interlockings["ixl"].notices if at > cleared]
