"""What one module is to do: its lines as bits, and its times."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from drivers.device import Line

MS = 1_000_000
MOST_GROUPS = 8
"""A group is a byte of eight lines, and one PDO holds eight bytes."""
BEATS_MISSED = 3


def number(line: str, *, output: bool) -> int:
    """The 5 of DO5 or di05. Raises `ValueError`."""
    prefix, kind = ("DO", "an output") if output else ("DI", "an input")
    match = re.fullmatch(prefix + "([0-9]{1,3})", line, re.IGNORECASE | re.ASCII)
    if not match or not 1 <= int(match[1]) <= 8 * MOST_GROUPS:
        raise ValueError(f"{line!r} is not {kind}; write {prefix}1 to {prefix}{8 * MOST_GROUPS}")
    return int(match[1])


def group_of(bits: int, group: int) -> int:
    """Groups count from 1, as their sub-indices do."""
    return bits >> 8 * (group - 1) & 0xFF


def in_place(byte: int, group: int) -> int:
    return byte << 8 * (group - 1)


@dataclass(frozen=True, slots=True)
class Bank:
    """The outputs or the inputs in use. The lowest bit is line 1."""

    bits: dict[str, int]
    used: int
    idle: int
    """The electrical levels at which every line is off or open."""

    @classmethod
    def of(cls, lines: Sequence[Line], *, output: bool) -> Self:
        bits = {line.name: 1 << number(line.name, output=output) - 1 for line in lines}
        low = {bits[line.name] for line in lines if line.active_low}
        return cls(bits, sum(set(bits.values())), sum(low))

    @property
    def groups(self) -> Iterable[int]:
        return [group for group in range(1, MOST_GROUPS + 1) if group_of(self.used, group)]


@dataclass(frozen=True, slots=True)
class Plan:
    node: int
    gateway_node: int
    heartbeat: int
    outputs: Bank
    inputs: Bank

    @property
    def watch(self) -> int:
        """How long either side bears the other's silence."""
        return BEATS_MISSED * self.heartbeat
