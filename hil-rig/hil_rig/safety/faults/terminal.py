"""The table of faults as lines of text."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from gateway.text import printable
from hil_rig.safety.faults import wording
from hil_rig.safety.faults.findings import Result

_WIDEST = (30, 18, 16)
"""Of each column but the last, which takes the rest."""


def paragraph(text: str, width: int, lead: str = "") -> str:
    lines = _wrapped(text, width - len(lead))
    return lead + f"\n{' ' * len(lead)}".join(lines)


def table(result: Result, width: int) -> Iterator[str]:
    yield paragraph(wording.title(result), width)
    if result.remark:
        yield paragraph(wording.remark(result), width, "  ")
    if not result.findings:
        return
    rows: list[Sequence[str]] = [wording.COLUMNS, *map(wording.row, result.findings)]
    widths = [min(max(len(row[n]) for row in rows), most) for n, most in enumerate(_WIDEST)]
    widths.append(width - sum(widths) - 2 * len(wording.COLUMNS))
    rows.insert(1, ["-" * each for each in widths])
    for row in rows:
        yield from _lines(row, widths)
    if accounts := list(wording.accounts(result)):
        yield "\n  Wrong-side outcomes, each in its worst run:"
    for fault, told in accounts:
        yield paragraph(f"{fault}: {told}", width, "  - ")


def _lines(row: Sequence[str], widths: Sequence[int]) -> Iterator[str]:
    for line in zip_longest(*map(_wrapped, row, widths), fillvalue=""):
        yield "".join(f"  {x:{width}}" for x, width in zip(line, widths, strict=True)).rstrip()


def _wrapped(text: str, width: int) -> list[str]:
    return textwrap.wrap(printable(text), width, break_on_hyphens=False)
