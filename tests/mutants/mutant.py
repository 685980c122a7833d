"""A planted fault, and the three ways in which one can be caught."""

from typing import NamedTuple

from hil_rig.safety.rules import Rule


class Refused(NamedTuple):
    """The file does not load, and the error has these words."""

    value: str


class Warned(NamedTuple):
    """The file agrees with itself, so the search passes it. `fieldgate check` has these words."""

    value: str


class Mutant(NamedTuple):
    name: str
    element: str
    rule: Rule | Refused | Warned
    """A rule is the invariant that the search must report."""
    file: str
    old: str
    new: str
    also: tuple[tuple[str, str, str], ...] = ()
    """Further changes, each a file, its old text and its new."""
