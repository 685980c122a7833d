"""What is wrong with a file, gathered so that one run reports all of it."""

from collections.abc import Iterable
from itertools import islice

from gateway.frozen import frozen

_MOST_LISTED = 24
_MOST_COMPARED = 100


@frozen
class Problem:
    file: str
    line: int
    cause: str
    warning: bool = False
    """The file can be used, but perhaps should not be."""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {'warning: ' * self.warning}{self.cause}"


class ConfigError(Exception):
    """Every fault found, by file and then by line. Warnings wait until there is none."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        found = dict.fromkeys(faults(problems))
        files = list(dict.fromkeys(each.file for each in found))
        self.problems = tuple(sorted(found, key=lambda each: (files.index(each.file), each.line)))
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def faults(problems: Iterable[Problem]) -> list[Problem]:
    return [each for each in problems if not each.warning]


def quoted(text: str) -> str:
    """The user's text, fit for one line of a message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(names: Iterable[str], last: str = "or") -> str:
    """Names as a sentence gives them: "a, b or c"."""
    *most, final = list(islice(names, _MOST_LISTED + 1)) or ["none"]
    if len(most) == _MOST_LISTED:
        return f"{', '.join(most)}, ..."
    return f"{', '.join(most)} {last} {final}" if most else final


def nearest(typed: str, known: Iterable[str]) -> str | None:
    """The name that was probably meant."""
    from difflib import get_close_matches  # a sound file should not pay for it

    by_lower = {name.lower(): name for name in islice(known, _MOST_COMPARED)}
    matches = get_close_matches(typed.lower()[:40], by_lower, n=1, cutoff=0.65)
    return by_lower[matches[0]] if matches else None
