"""What a measurement found, and the table that shows it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

Progress = Callable[[str], None]


@dataclass(frozen=True, slots=True)
class Row:
    label: str
    values: Sequence[float]
    """The daemon's, then those of the baselines that have one."""
    unit: str = ""
    most: float | None = None
    """The target, if it has one: the greatest size that the daemon's value may have."""
    least: float | None = None

    @property
    def missed(self) -> bool:
        size = abs(self.values[0])
        return (self.most is not None and size > self.most) or size < (self.least or 0)

    def cells(self, columns: int) -> list[str]:
        shown = [self._shown(each) for each in self.values]
        target = ""
        if self.most is not None:
            target = f"<= {self.most:g} {self.unit}".strip() if self.most else "none"
        elif self.least is not None:
            target = f">= {self.least:g}"
        verdict = target and ("MISSED" if self.missed else "met")
        return [self.label, *shown, *[""] * (columns - len(shown)), target, verdict]

    def _shown(self, value: float) -> str:
        return f"{value:.{3 if abs(value) < 10 else 1}f} {self.unit}" if self.unit else str(value)


@dataclass(frozen=True, slots=True)
class Report:
    title: str
    columns: Sequence[str]
    rows: Sequence[Row]

    @property
    def missed(self) -> bool:
        return any(row.missed for row in self.rows)

    def __str__(self) -> str:
        table = [["", *self.columns, "target", ""]]
        table += (row.cells(len(self.columns)) for row in self.rows)
        first, *widths = (max(map(len, column)) for column in zip(*table, strict=True))
        lines = (
            "  ".join([label.ljust(first), *map(str.rjust, cells, widths)]).rstrip()
            for label, *cells in table
        )
        return "\n".join([self.title, *lines])


def percentile(values: Sequence[int], percent: int) -> int:
    """By nearest rank, so that it is a value that was seen."""
    return sorted(values)[math.ceil(len(values) * percent / 100) - 1]
