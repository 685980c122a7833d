"""The guest's wall clock is stepped, as a board's is when it first finds a time server."""

from gateway.times import SECOND
from tests.vm.guest import cabinets
from tests.vm.guest.bench import ServiceBench


def test_steps_of_the_wall_clock_change_nothing(installed):
    with ServiceBench(cabinets.on_gpio(), travel=8 * SECOND) as bench:
        bench.start()
        pid = bench.show_unit("MainPID")
        bench.clear()
        cleared = bench.now
        bench.move("W21", "reverse")
        bench.run_until(lambda: bench.point("W21").moving)
        for step in "+3650 days", "-7300 days", "+3650 days":
            bench.sh(f"date --set '{step}'")
            bench.run_for(SECOND)
        bench.run_until(lambda: bench.position("W21") == "reverse", 60 * SECOND)
        assert (bench.aspect("S1"), bench.show_unit("MainPID")) == ("proceed", pid)
        assert not [x for x in bench.trace if x.element == "S1" and x.time > cleared]
        assert not [text for at, text in bench.interlockings["ixl"].notices if at > cleared]
