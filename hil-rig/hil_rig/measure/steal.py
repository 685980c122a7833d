"""The time for which a hypervisor withholds the cores. No program can keep a slot meanwhile."""

import os
from pathlib import Path

from gateway.times import SECOND

_TICK = SECOND // os.sysconf("SC_CLK_TCK")
_STEAL_COLUMN = 8


class Steal:
    """By the kernel's count, which moves in steps of 10 ms. On a real machine it stays at 0."""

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
