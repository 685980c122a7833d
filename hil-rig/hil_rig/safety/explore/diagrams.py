"""Sets of situations that are too large to list, as decision diagrams.

A node asks how one variable stands, and has a branch for each answer. Equal sets are one and the
same node. As with a bit mask, 0 is the empty set, -1 is everything, and `&`, `|`, `^` and `~` work.
So "every machine detects normal" takes a node for each contact, however many situations it holds.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cache
from operator import and_, invert, or_
from typing import Any

NOWHERE, EVERYWHERE = 0, -1


class Variable:
    def __init__(self, rank: float, values: Sequence[Hashable], *, guessed: bool = False) -> None:
        """Those of a lower `rank` are asked first. One that is `guessed` lasts for one step."""
        self.rank, self.values, self.guessed = rank, tuple(values), guessed
        self._nodes: dict[tuple[Where, ...], Node] = {}
        self.at: dict[Any, Where] = {
            value: self.node(tuple(EVERYWHERE if x == value else NOWHERE for x in values))
            for value in values
        }

    def node(self, branches: tuple[Where, ...]) -> Where:
        if (known := self._nodes.get(branches)) is not None:
            return known
        if branches.count(branches[0]) == len(branches):
            return branches[0]
        node = self._nodes[branches] = Node(self, branches)
        return node


class Node:
    __slots__ = ("_ands", "_inverse", "_ors", "_unguessed", "branches", "variable")

    def __init__(self, variable: Variable, branches: tuple[Where, ...]) -> None:
        self.variable, self.branches = variable, branches
        self._ands: dict[Where, Where] = {NOWHERE: NOWHERE, EVERYWHERE: self}
        self._ors: dict[Where, Where] = {NOWHERE: self, EVERYWHERE: EVERYWHERE}
        self._inverse: Where | None = None
        self._unguessed: Where | None = None

    def __and__(self, other: Where) -> Where:
        if (found := self._ands.get(other)) is None:
            found = self._ands[other] = self._joined(and_, other)
        return found

    def __or__(self, other: Where) -> Where:
        if (found := self._ors.get(other)) is None:
            found = self._ors[other] = self._joined(or_, other)
        return found

    def __xor__(self, other: Where) -> Where:
        return (self & ~other) | (~self & other)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def __invert__(self) -> Where:
        if self._inverse is None:
            self._inverse = self.variable.node(tuple(map(invert, self.branches)))
        return self._inverse

    def unguessed(self) -> Where:
        """The situations that are in this set for some guess or other."""
        if self._unguessed is None:
            branches = tuple(x.unguessed() if isinstance(x, Node) else x for x in self.branches)
            guessed = self.variable.guessed
            self._unguessed = branches[0] | branches[1] if guessed else self.variable.node(branches)
        return self._unguessed

    def _joined(self, join: Callable[[Any, Any], Any], other: Where) -> Where:
        assert isinstance(other, Node)
        if other is self:
            return self
        if other.variable is self.variable:
            return self.variable.node(tuple(map(join, self.branches, other.branches)))
        first, last = (self, other) if self.variable.rank < other.variable.rank else (other, self)
        return first.variable.node(tuple([join(last, each) for each in first.branches]))


Where = int | Node
"""A set of situations."""


def nearest(where: Where, wanted: Mapping[Variable, Any]) -> dict[Variable, Any]:
    """The member of a set that differs from `wanted` in the fewest variables."""

    @cache
    def changes(node: Where) -> tuple[tuple[Variable, Hashable], ...]:
        if not isinstance(node, Node):
            return ()
        variable = node.variable
        ways = (
            changes(branch) + ((variable, value),) * (value != wanted.get(variable, value))
            for value, branch in zip(variable.values, node.branches, strict=True)
            if branch
        )
        return min(ways, key=len)

    return {**wanted, **dict(changes(where))}
