"""Answers an element's questions about its contacts from tables, which its own code has filled.

A question is a function of a module that takes `contacts` or `suspects`, such as "are all of these
relays up?". The first time that it is asked, it is run in every way that any situation can lead it,
and the situations are sorted by its answer. From then on one run of the element serves all that
give the same answers, whichever machine or contact it was that settled them.

Nothing is assumed of what a function computes. One that is handed a changeable thing is just run.
"""

import inspect
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import is_dataclass
from enum import Enum
from types import ModuleType
from typing import Any, NamedTuple

from gateway.elements.fault import Fault
from hil_rig.safety.explore.diagrams import NOWHERE, Where
from hil_rig.safety.explore.forks import Fork, Forks, Question
from hil_rig.safety.explore.outcomes import Refused
from hil_rig.safety.explore.stand_ins import UNWORDED, AnyTrust, ForgottenText

MOST_WAYS = 100_000
"""Through one question. A circuit of 13 contacts has about so many."""
_ASKED_OF = {"contacts", "suspects"}


class _Raised(NamedTuple):
    error: Exception


class _Changeable(Exception):
    pass


class Answers:
    def __init__(
        self,
        modules: Iterable[ModuleType],
        forks: Forks,
        contacts: object,
        possible: Where,
        *,
        worded: bool,
    ) -> None:
        """Unless faults are `worded`, a function that can only give one is run just once."""
        self._forks, self._contacts, self._possible, self._worded = (
            forks,
            contacts,
            possible,
            worded,
        )
        self._known: dict[int, Hashable] = {id(contacts): object(), id(UNWORDED): object()}
        self._alive: list[object] = []
        self._numbers: dict[Hashable, int] = {}
        self._trying = False
        spaces = {module.__name__: vars(module) for module in modules}
        asked = {
            each: self._from_table(each)
            for space in spaces.values()
            for each in space.values()
            if _is_question(each) and each.__module__ in spaces
        }
        self._real: list[tuple[dict[str, Any], dict[str, Any]]] = [
            (space, {name: x for name, x in space.items() if inspect.isfunction(x) and x in asked})
            for space in spaces.values()
        ]
        self._tabled = [(space, {x: asked[real[x]] for x in real}) for space, real in self._real]

    @contextmanager
    def in_place(self) -> Iterator[None]:
        for space, functions in self._tabled:
            space.update(functions)
        try:
            yield
        finally:
            for space, functions in self._real:
                space.update(functions)

    def _from_table(self, function: Callable[..., Any]) -> Callable[..., Any]:
        tables: dict[Hashable, Question | None] = {}
        words = not self._worded and function.__annotations__.get("return") is Fault
        fill, answer = self._try_once if words else self._fill, self._forks.answer

        def asked(*given: Any, **named: Any) -> Any:
            if self._trying:
                return function(*given, **named)
            try:
                key = self._key(given), *named, self._key(tuple(named.values()))
            except _Changeable:
                return function(*given, **named)
            if key not in tables:
                tables[key] = fill(lambda: function(*given, **named))
            if (question := tables[key]) is None:
                return function(*given, **named)
            found = question[0][0] if len(question) == 1 else answer(question)
            if type(found) is _Raised:
                raise found.error
            return found

        return asked

    def _fill(self, run: Callable[[], Any]) -> Question | None:
        """None if an answer could be changed by whoever gets it, and so cannot be kept."""
        answers, wheres = {}, defaultdict[Hashable, Where](lambda: NOWHERE)
        ways = self._forks.results(Fork(), lambda: self._outcome(run), self._possible)
        for count, (answer, where) in enumerate(ways):
            if count == MOST_WAYS:
                raise Refused(f"one of its circuits can stand in more than {MOST_WAYS:,} ways")
            try:
                key = repr(answer) if type(answer) is _Raised else self._key(answer)
            except _Changeable:
                return None
            answers[key] = answer
            wheres[key] |= where
        return tuple((answers[key], where) for key, where in wheres.items())

    def _try_once(self, run: Callable[[], Any]) -> Question | None:
        self._trying = True
        try:
            answer = self._forks.try_once(lambda: self._outcome(run))
        finally:
            self._trying = False
        if answer is UNWORDED or type(answer) is _Raised:
            return ((answer, self._possible),)
        return self._fill(run)

    def _outcome(self, run: Callable[[], Any]) -> Any:
        try:
            answer = run()
        except Exception as error:
            return _Raised(error)
        return UNWORDED if type(answer) is Fault and not self._worded else answer

    def _key(self, value: Any) -> Hashable:
        if (known := self._known.get(id(value))) is not None:
            return known
        kind = type(value)
        if kind is tuple:
            return tuple(map(self._key, value))
        if kind is frozenset or kind is Fault:
            return kind, (frozenset if kind is frozenset else tuple)(map(self._key, value))
        if isinstance(value, AnyTrust | ForgottenText):
            parts: Hashable = id(value)
        elif value is None or isinstance(value, int | str | Enum) or _is_frozen(kind):
            parts = kind, value
        else:
            raise _Changeable
        # Hashing a whole design for each question would take longer than the question.
        self._alive.append(value)
        number = self._known[id(value)] = self._numbers.setdefault(parts, len(self._numbers))
        return number


def _is_question(value: Any) -> bool:
    if not inspect.isfunction(value) or inspect.isgeneratorfunction(value):
        return False
    return not _ASKED_OF.isdisjoint(inspect.signature(value).parameters)


def _is_frozen(kind: Any) -> bool:
    return is_dataclass(kind) and kind.__dataclass_params__.frozen  # type: ignore[union-attr]
