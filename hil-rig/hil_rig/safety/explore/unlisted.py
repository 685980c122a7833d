"""Situations that are too many to list, and contacts that stand in all of them at once."""

from collections import abc, defaultdict
from functools import reduce
from operator import and_
from types import ModuleType
from typing import Any

from hil_rig.safety.explore import diagrams
from hil_rig.safety.explore.answers import Answers
from hil_rig.safety.explore.diagrams import EVERYWHERE, NOWHERE, Node, Variable, Where
from hil_rig.safety.explore.forks import Fork, Forks, Question
from hil_rig.safety.explore.situations import (
    Channels,
    Follower,
    Meter,
    Result,
    Run,
    Situation,
    Situations,
    losses_of,
)
from hil_rig.safety.explore.stand_ins import UNWORDED, Consulted, Guesses

Beside = abc.Callable[[object], str | None]
"""The input that a guess is about, if there is one."""


class Unlisted(Situations):
    """The same situations, with each set of them as a diagram.

    Inputs that belong together must come together in `channels`, or the diagrams grow large.
    """

    def __init__(
        self,
        channels: Channels,
        followers: abc.Collection[Follower] = (),
        *,
        modules: abc.Sequence[ModuleType] = (),
        beside: Beside = lambda guess: None,
    ) -> None:
        """The questions of `modules` are answered from tables."""
        assert not followers
        self.modules, self.beside = modules, beside
        losses = losses_of(channels)
        self.dead = Variable(-1, tuple(dict.fromkeys(dead for _, dead in losses)))
        self.inputs = {x: Variable(n, (False, True, None)) for n, x in enumerate(channels.inputs)}
        self.by_dead: Any = self.dead.at
        self.by_level: Any = {name: each.at for name, each in self.inputs.items()}
        self.all: Any = NOWHERE
        for unknown, dead in losses:
            self.all |= self._without(unknown, dead)
        self.start: Any = self._without(*losses[-1])
        self.plain = Situation(dict.fromkeys(channels.inputs, False), frozenset())

    def meter(self, kept: abc.Container[str], *, guess: bool) -> Meter:
        return _Asked(self, guess=guess, worded=UNWORDED.attribute in kept)

    def nearest(self, where: int, other: Situation) -> Situation:
        wanted: dict[Variable, Any] = {self.inputs[x]: level for x, level in other.levels.items()}
        found = diagrams.nearest(where, wanted | {self.dead: other.dead})
        return Situation({x: found[each] for x, each in self.inputs.items()}, found[self.dead])

    def only(self, situation: Situation) -> Any:
        levels = (self.by_level[name][level] for name, level in situation.levels.items())
        return reduce(and_, levels, self.by_dead[situation.dead])

    def _without(self, unknown: frozenset[str], dead: frozenset[str]) -> Where:
        where: Where = EVERYWHERE
        for name, each in reversed(self.inputs.items()):
            where &= each.at[None] if name in unknown else ~each.at[None]
        return where & self.dead.at[dead]


class _Asked(Meter):
    def __init__(self, situations: Unlisted, *, guess: bool, worded: bool) -> None:
        self._forks = Forks()
        self.guesses = _Guessed(situations, self._forks, guess)
        self._levels = {name: _question(each) for name, each in situations.inputs.items()}
        self._dead = _question(situations.dead)
        self._some: dict[object, Question] = {}
        for level in False, True, None:
            none = reduce(and_, (~x.at[level] for x in situations.inputs.values()), EVERYWHERE)
            self._some[level] = (False, none), (True, ~none)
        self._answers = Answers(
            situations.modules, self._forks, self, situations.all, worded=worded
        )
        self._trees: dict[abc.Hashable, Fork] = defaultdict(Fork)

    def sort(
        self,
        key: abc.Hashable,
        run: Run[Result],
        where: int,
        *,
        by_dead: bool = False,
    ) -> list[tuple[Result, int]]:
        def once() -> abc.Sequence[Result]:
            return run(self._forks.answer(self._dead) if by_dead else frozenset())

        found: dict[Result, Any] = defaultdict(int)
        with self._answers.in_place():
            for (result,), there in self._forks.results(self._trees[key], once, where):
                found[result] |= there.unguessed() if isinstance(there, Node) else there
        return list(found.items())

    def has(self, level: object) -> bool:
        return level in self._some and bool(self._forks.answer(self._some[level]))

    def __getitem__(self, name: str) -> bool | None:
        return self._forks.answer(self._levels[name])  # type: ignore[no-any-return]

    def __iter__(self) -> abc.Iterator[str]:
        return iter(self._levels)

    def __len__(self) -> int:
        return len(self._levels)


class _Guessed(Guesses):
    """A guess is one more variable, so the forks try it both ways, and the tables hold it too."""

    def __init__(self, situations: Unlisted, forks: Forks, allowed: bool) -> None:
        super().__init__(allowed)
        self._situations, self._forks = situations, forks
        self._questions: dict[tuple[str, object], Question] = {}

    def each_way(self, run: abc.Callable[[], Any]) -> list[Any]:
        self._script = ()
        try:
            return [run()]
        finally:
            self._script = None

    def holds(self, attribute: str, member: object) -> bool:
        if self._script is None or not self._allowed:
            raise Consulted(attribute)
        if (attribute, member) not in self._questions:
            self.attributes.add(attribute)
            name = self._situations.beside(member)
            after = self._situations.inputs[name].rank if name else -1
            rank = after + 1 / (2 + len(self._questions))
            self._questions[attribute, member] = _question(
                Variable(rank, (False, True), guessed=True)
            )
        return bool(self._forks.answer(self._questions[attribute, member]))


def _question(variable: Variable) -> Question:
    return tuple(variable.at.items())
