"""A short run whose every time is known."""

from gateway.times import MS
from hil_rig.plant.apparatus import Edge
from hil_rig.scenario.results import Outcome, Result, StepResult, Telegram, Trace, Verdict

TRACE = Trace(
    initial=(
        Edge(0, "W1", "coil", "WLR", False),
        Edge(0, "W1", "contact", "WLR", False),
        Edge(0, "W1", "contact", "NKR", True),
        Edge(0, "S9", "contact", "red", True),
    ),
    edges=(
        Edge(101 * MS, "W1", "coil", "WLR", True),
        Edge(141 * MS, "W1", "contact", "WLR", True),
        Edge(350 * MS, "W1", "contact", "NKR", False),
    ),
    telegrams=(
        Telegram(100 * MS, "W1", "command", "move reverse"),
        Telegram(351 * MS, "W1", "report", "no end position"),
    ),
    end=900 * MS,
)
MOVE = StepResult(5, "move W1 reverse", Outcome.PASSED, 100 * MS, 100 * MS)
LATE = StepResult(6, "expect position W1 reverse", Outcome.FAILED, 100 * MS, 900 * MS, "too late")
LEFT = StepResult(7, "move W1 normal", Outcome.NOT_RUN)

PASSED = Result("A throw", "a.yaml", "north", "simulated", Verdict.PASSED, (MOVE,), trace=TRACE)
FAILED = Result(
    "A stone", "b.yaml", "north", "simulated", Verdict.FAILED, (MOVE, LATE, LEFT), "late", TRACE
)
SKIPPED = Result("A kill", "c.yaml", "north", "daemon", Verdict.SKIPPED, (LEFT,), "no such hand")
BROKEN = Result("A start", "d.yaml", "north", "daemon", Verdict.ERROR, (), "the port is taken")
