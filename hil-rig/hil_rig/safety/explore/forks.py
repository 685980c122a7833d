"""Runs a piece of code once for each way in which its questions can be answered.

A question is a list of answers, each with the situations that give it. The ways through one piece
of code are kept as a tree, so that no way is run twice.
"""

from collections.abc import Callable, Iterator
from typing import Any

from hil_rig.safety.explore.diagrams import EVERYWHERE, NOWHERE, Where

Question = tuple[tuple[Any, Where], ...]
"""No situation gives two of its answers. The same question is always the same object."""
_NO_QUESTION: Question = ((None, EVERYWHERE),)


class Fork:
    __slots__ = ("onward", "question")

    def __init__(self, question: Question = _NO_QUESTION) -> None:
        self.question = question
        self.onward: list[Fork | tuple[Any] | None] = [None] * len(question)
        """For each answer: the next question, the result, or None if that way has not been run."""


class Forks:
    def __init__(self) -> None:
        self.where: Where = NOWHERE
        """The situations that give the answers of the present run."""
        self._given: dict[int, Any] = {}
        self._last = Fork(), 0

    def answer(self, question: Question) -> Any:
        """For the code that is being run."""
        if (key := id(question)) in self._given:
            return self._given[key]
        for n, (answer, holds) in enumerate(question):
            if there := self.where & holds:
                last, at = self._last
                last.onward[at] = fork = Fork(question)
                self.where, self._given[key], self._last = there, answer, (fork, n)
                return answer
        raise LookupError("a question has no answer")

    def results(
        self, tree: Fork, run: Callable[[], Any], where: Where
    ) -> Iterator[tuple[Any, Where]]:
        """Every result that `run` can have among some situations, and where it has it."""
        waiting: list[tuple[Fork, Any, Where]] = [(tree, None, where)]
        while waiting:
            fork, before, where = waiting.pop()
            for n, (answer, holds) in enumerate(fork.question):
                if not (there := where & holds):
                    continue
                way = before, id(fork.question), answer
                onward = fork.onward[n] or self._grow(fork, n, run, way, there)
                if isinstance(onward, Fork):
                    waiting.append((onward, way, there))
                else:
                    yield onward[0], there

    def try_once(self, run: Callable[[], Any]) -> Any:
        """In one of the situations of the present run, which is not narrowed by it."""
        onward = self._grow(Fork(), 0, run, None, self.where)
        while isinstance(onward, Fork):
            onward = next(filter(None, onward.onward))
        return onward[0]

    def _grow(self, fork: Fork, n: int, run: Callable[[], Any], way: Any, where: Where) -> Any:
        """Run with the answers so far, and from there on with the first that are possible."""
        outer = self.where, self._given, self._last
        self.where, self._given, self._last = where, {}, (fork, n)
        while way:
            way, key, answer = way
            self._given[key] = answer
        try:
            result = run()
            last, at = self._last
            last.onward[at] = (result,)
        finally:
            self.where, self._given, self._last = outer
        return fork.onward[n]
