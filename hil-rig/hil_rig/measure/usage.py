"""What the kernel has counted for a process and for the cores. No privilege is needed."""

import os
import time
from dataclasses import dataclass
from pathlib import Path

from gateway.times import SECOND
from hil_rig.bench.harness import BenchError

MB = 1_000_000
_TICK = SECOND // os.sysconf("SC_CLK_TCK")
_STEAL_COLUMN = 8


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


class Steal:
    """The time for which a hypervisor withholds the cores. No program can keep a slot meanwhile.

    The count moves in steps of 10 ms. On a real machine it stays at 0.
    """

    def __init__(self, stat: Path = Path("/proc/stat")) -> None:
        self.total = 0
        self.longest = 0
        """The most that one core lost between two looks."""
        self._stat = stat
        self._counts: dict[str, int] = {}
        self.look()

    def look(self) -> None:
        for words in map(str.split, self._stat.read_text().splitlines()):
            if words[0].removeprefix("cpu").isdigit():
                count = int(words[_STEAL_COLUMN]) * _TICK
                lost = count - self._counts.get(words[0], count)
                self._counts[words[0]] = count
                self.total += lost
                self.longest = max(self.longest, lost)
