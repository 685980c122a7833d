"""What an element is handed in place of times, texts and old contacts.

Each allows only the uses under which the search stays complete, and stops it at any other. So an
abstraction is checked on every step, and cannot be outgrown in silence.
"""

from collections.abc import Callable, Mapping, Set
from typing import NoReturn, TypeVar

from hil_rig.safety.explore.outcomes import Refused

Result = TypeVar("Result")


class _Instant:
    def _refuse(self, *_: object) -> NoReturn:
        raise Refused(
            "the gateway uses time in a way that the search cannot follow",
            "only `now + duration` and `now >= deadline` are allowed",
        )

    __add__ = __radd__ = __sub__ = __rsub__ = __mod__ = __floordiv__ = __truediv__ = _refuse
    __lt__ = __le__ = __gt__ = __ge__ = __eq__ = __index__ = _refuse


class Deadline(_Instant):
    """The end of the running timer `number`, or of one that this step starts."""

    def __init__(self, number: int | None = None, duration: int = 0) -> None:
        self.number, self.duration = number, duration

    def __le__(self, now: object) -> bool:  # type: ignore[override]
        return self is PASSED if now is NOW else self._refuse()

    def __gt__(self, now: object) -> bool:  # type: ignore[override]
        return not self <= now


class _Now(_Instant):
    def __add__(self, duration: object) -> Deadline:  # type: ignore[override]
        if not isinstance(duration, int):
            self._refuse()
        return Deadline(None, duration) if duration > 0 else PASSED

    def __ge__(self, deadline: object) -> bool:  # type: ignore[override]
        if not isinstance(deadline, Deadline):
            self._refuse()
        return deadline is PASSED

    def __lt__(self, deadline: object) -> bool:  # type: ignore[override]
        return not self >= deadline


NOW = _Now()
PASSED = Deadline()


class Consulted(BaseException):
    """A forgotten attribute decides something after all, so the search must begin again."""

    def __init__(self, attribute: str) -> None:
        self.attribute = attribute


class Forgotten:
    """The value of an attribute that is left out of the state, for as long as nothing reads it."""

    def __init__(self, attribute: str) -> None:
        self.attribute = attribute

    def consult(self, *_: object) -> NoReturn:
        raise Consulted(self.attribute)

    __bool__ = __eq__ = __lt__ = __le__ = __gt__ = __ge__ = __hash__ = __getattr__ = consult
    __contains__ = __iter__ = __len__ = __getitem__ = __add__ = __radd__ = consult
    __and__ = __rand__ = __xor__ = __rxor__ = __rsub__ = __ror__ = consult


class ForgottenText(Forgotten):
    """It is there, and may be quoted in another text."""

    def __bool__(self) -> bool:  # type: ignore[override]
        return True

    def __str__(self) -> str:
        return "..."


class Unworded(ForgottenText):
    """A fault that has not been put into words, wherever it is kept."""

    def _replace(self, **_: object) -> "Unworded":
        return self


UNWORDED = Unworded("the wording of a fault")


class Guesses:
    """Answers whether a forgotten set holds a member: both ways, in one run after another."""

    def __init__(self, allowed: bool) -> None:
        self.attributes: set[str] = set()
        self._allowed = allowed
        self._script: tuple[bool, ...] | None = None
        self._given: dict[tuple[str, object], bool] = {}

    def each_way(self, run: Callable[[], Result]) -> list[Result]:
        results, scripts = [], list[tuple[bool, ...]]([()])
        while scripts:
            self._script = script = scripts.pop()
            self._given = {}
            try:
                results.append(run())
            finally:
                self._script = None
            given = tuple(self._given.values())
            scripts += [(*given[:n], True) for n in range(len(script), len(given))]
        return results

    def has_held(self, attribute: str) -> bool:
        """Whether any answer for an attribute has been yes in this run."""
        return any(held for (of, _), held in self._given.items() if of == attribute)

    def holds(self, attribute: str, member: object) -> bool:
        if self._script is None or not self._allowed:
            raise Consulted(attribute)
        self.attributes.add(attribute)
        asked = len(self._given)
        answer = asked < len(self._script) and self._script[asked]
        return self._given.setdefault((attribute, member), answer)


class Denials(Guesses):
    """Answers no to everything, and so makes `AnyTrust` trust every contact."""

    def holds(self, attribute: str, member: object) -> bool:
        return False


class ForgottenSet(Forgotten):
    """Only what this step has added or taken away is known of it."""

    def __init__(
        self,
        attribute: str,
        guesses: Guesses,
        added: Set[object] = frozenset(),
        taken: Set[object] = frozenset(),
    ) -> None:
        self.attribute, self._guesses, self._added, self._taken = attribute, guesses, added, taken

    def __or__(self, more: Set[object]) -> "ForgottenSet":
        return ForgottenSet(self.attribute, self._guesses, self._added | more, self._taken)

    def __sub__(self, less: Set[object]) -> "ForgottenSet":
        return ForgottenSet(self.attribute, self._guesses, self._added - less, self._taken | less)

    def __contains__(self, member: object) -> bool:  # type: ignore[override]
        if member in self._added:
            return True
        return member not in self._taken and self._guesses.holds(self.attribute, member)


class AnyTrust(Forgotten):
    """In place of an element's trust: it may doubt any contact, or stop a throw, at any step.

    That covers all that the real one can do, and spares the search its memory and its timers.
    """

    wake = None

    def __init__(self, attribute: str, guesses: Guesses) -> None:
        self.attribute, self._guesses = attribute, guesses

    @property
    def suspects(self) -> "AnyTrust":
        return self

    @property
    def hasty(self) -> str | None:
        return "..." if self._guesses.holds(self.attribute, "hasty") else None

    @property
    def stop_dead(self) -> bool:
        return self._guesses.holds(self.attribute, "stop lamp")

    @property
    def has_doubted(self) -> bool:
        """In this step."""
        return self._guesses.has_held(self.attribute)

    def trusts(self, lamp: object) -> bool:
        return lamp not in self

    def __bool__(self) -> bool:  # type: ignore[override]
        return self._guesses.holds(self.attribute, "any at all")

    def __contains__(self, member: object) -> bool:  # type: ignore[override]
        return self._guesses.holds(self.attribute, member)

    def _hear(self, *_: object, **__: object) -> None:
        """Whatever it is told, it may answer anything."""

    sense = tick = begin = start = turn = run = stop = compare = distrust = weigh = _hear


class Replaced(Mapping[str, bool | None]):
    """The contacts before a change. They go unread, so one run serves whatever they were."""

    def _refuse(self, *_: object) -> NoReturn:
        raise Refused("the gateway looks back at the contacts from before a change")

    __getitem__ = __iter__ = __len__ = _refuse
