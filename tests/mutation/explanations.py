"""Why each survivor survives, as the files in `survivors/` have it."""

import re
from dataclasses import dataclass
from enum import Enum
from functools import cache

import yaml


class Kind(Enum):
    EQUIVALENT = "equivalent"
    """Nothing that can be given to the gateway makes it act otherwise."""
    WORDS = "words"
    """Only an alarm, the log, the record or the status view changes."""
    SPEED = "speed"
    """Only the work done or the memory used changes."""
    GAP = "gap"
    """It can change a coil or a telegram, and no test shows that. It counts against the score."""


@dataclass(frozen=True)
class Explanation:
    file: str
    mutant: str
    """Its name. Here and in `file`, `...` stands for any text."""
    kind: Kind
    why: str

    def covers(self, file):
        return _pattern(self.file).fullmatch(file) is not None

    def fits(self, file, name):
        return self.covers(file) and _pattern(self.mutant).fullmatch(name) is not None


def read(folder):
    found = []
    for path in sorted(folder.glob("*.yaml")):
        for file, entries in yaml.safe_load(path.read_text()).items():
            for entry in entries:
                found += _entry(f"{path.name}: {file}", file, dict(entry))
    # The one that says most goes first, so that a pattern cannot hide a gap.
    return sorted(found, key=lambda each: each.kind is not Kind.GAP)


def explanation_of(file, name, explanations):
    return next((each for each in explanations if each.fits(file, name)), None)


@cache
def _pattern(text):
    return re.compile(".*".join(map(re.escape, text.split("..."))))


def _entry(place, file, entry):
    names = entry.pop("mutants", "").strip().splitlines()
    kinds = [kind.value for kind in Kind]
    if not names or len(entry) != 1 or not all(key in kinds and why for key, why in entry.items()):
        raise ValueError(f"{place}: an entry needs `mutants`, and a reason under one of {kinds}")
    ((kind, why),) = entry.items()
    return [Explanation(file, name.strip(), Kind(kind), why) for name in names]
