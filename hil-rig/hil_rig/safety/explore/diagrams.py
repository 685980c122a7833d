"""Sets of situations that are too large to list, as decision diagrams.

A node asks how one variable stands, and has a branch for each answer. Equal sets are one and the
same node. As with a bit mask, 0 is the empty set, -1 is everything, and `&`, `|`, `^` and `~` work.
So "every machine detects normal" takes a node for each contact, however many situations it holds.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cache
from itertools import repeat
from operator import and_, invert, or_
from typing import Any

from hil_rig.safety.explore.outcomes import Refused

NOWHERE, EVERYWHERE = 0, -1
MOST_NODES = 500_000
"""Of one variable, so that a search gives up before it has taken all the memory."""
_MOST_KNOWN = 20_000
"""Results that are kept for each variable. More would take much memory, and save little time."""
_Known = dict[tuple["Node", "Node"], "Where"]


class Variable:
    def __init__(self, rank: float, values: Sequence[Hashable], *, guessed: bool = False) -> None:
        """Those of a lower `rank` are asked first. One that is `guessed` lasts for one step."""
        self.rank, self.values, self.guessed = rank, tuple(values), guessed
        self._nodes: dict[tuple[Where, ...], Node] = {}
        self.ands: _Known = {}
        self.ors: _Known = {}
        self.at: dict[Any, Where] = {
            value: self.node(tuple(EVERYWHERE if x == value else NOWHERE for x in values))
            for value in values
        }

    def node(self, branches: tuple[Where, ...]) -> Where:
        if (known := self._nodes.get(branches)) is not None:
            return known
        if branches.count(branches[0]) == len(branches):
            return branches[0]
        if len(self._nodes) == MOST_NODES:
            raise Refused("its machines can stand in too many ways that differ")
        node = self._nodes[branches] = Node(self, branches)
        return node


class Node:
    __slots__ = ("_inverse", "_unguessed", "branches", "variable")

    def __init__(self, variable: Variable, branches: tuple[Where, ...]) -> None:
        self.variable, self.branches = variable, branches
        self._inverse: Where | None = None
        self._unguessed: Where | None = None

    def __and__(self, other: Where) -> Where:
        if not isinstance(other, Node):
            return self if other else NOWHERE
        found = self.variable.ands.get((self, other))
        return self._joined(and_, other, self.variable.ands) if found is None else found

    def __or__(self, other: Where) -> Where:
        if not isinstance(other, Node):
            return EVERYWHERE if other else self
        found = self.variable.ors.get((self, other))
        return self._joined(or_, other, self.variable.ors) if found is None else found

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

    def _joined(self, join: Callable[[Any, Any], Any], other: Node, known: _Known) -> Where:
        if other is self:
            return self
        mine, its = self.variable, other.variable
        if its is mine:
            found = mine.node(tuple(map(join, self.branches, other.branches)))
        elif mine.rank < its.rank:
            found = mine.node(tuple(map(join, self.branches, repeat(other))))
        else:
            found = its.node(tuple(map(join, repeat(self), other.branches)))
        if len(known) > _MOST_KNOWN:
            known.clear()
        known[self, other] = found
        return found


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
