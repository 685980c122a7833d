"""What the kernel has counted for a process. Its owner may read all of it."""

import time
from dataclasses import dataclass
from pathlib import Path

from hil_rig.bench.harness import BenchError

MB = 1_000_000


@dataclass(frozen=True, slots=True)
class Usage:
    at: int
    cpu: int
    """In its own code and in the kernel, by all of its threads."""
    wake_ups: int
    resident: int
    """Bytes, with the shared libraries."""

    def percent_since(self, before: "Usage") -> float:
        """Of one core."""
        return 100 * (self.cpu - before.cpu) / (self.at - before.at)


def usage_of(pid: int) -> Usage:
    try:
        lines = Path(f"/proc/{pid}/status").read_text().splitlines()
        status = {name: words.split() for name, _, words in (x.partition(":") for x in lines)}
        return Usage(
            time.monotonic_ns(),
            # The id that clock_getcpuclockid(3) gives. /proc counts only in steps of 10 ms.
            time.clock_gettime_ns(~pid << 3 | 2),
            int(status["voluntary_ctxt_switches"][0]),
            int(status["VmRSS"][0]) * 1024,
        )
    except (OSError, KeyError):
        raise BenchError("a process ended while it was being measured") from None
