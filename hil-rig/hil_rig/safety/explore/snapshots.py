"""Any object's whole state as a number, and a fresh copy of the object from that number.

It knows no attribute by name, so state that is added to an element joins the search by itself.
A value that it cannot copy stops the search.
"""

from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import cache
from typing import Any

from hil_rig.safety.explore import stand_ins
from hil_rig.safety.explore.outcomes import Refused
from hil_rig.safety.explore.unread import without
from hil_rig.safety.explore.zones import Origin

Form = int | tuple[Any, ...]
"""The number of a value that cannot change, or a kind and its parts."""
Build = Callable[[Sequence[object], object, object], Any]
"""Makes a value from the running timers, the timer that has ended, and the contacts."""
Forget = Callable[[type, str, object], stand_ins.Forgotten | None]
"""Given a class, an attribute and its value: what takes the value's place, if anything does."""

_TIMER, _ENDED, _CONTACTS = "timer", ("ended",), ("contacts",)
_NO_COPY = "the gateway keeps something that the search cannot copy"
_SET = stand_ins.ForgottenSet
_SCALARS = (type(None), bool, int, float, str, bytes)


class Snapshots:
    def __init__(
        self,
        fixed: object,
        contacts: object = None,
        forget: Forget = lambda *_: None,
        unread: Collection[str] = (),
        forgettable: Collection[object] = (),
    ) -> None:
        """`fixed` never changes, and `contacts` is handed to each copy anew.

        Only values of a `forgettable` class need be put to `forget`.
        """
        self._forgettable = forgettable
        self._unforgotten: dict[type, Callable[[Any], Form]] = {}
        self._sets: dict[tuple[type, str, str], Form] = {}
        self._forget, self._unread = forget, tuple(unread)
        self._classes: dict[type, tuple[type, list[str]]] = {}
        self._compile = cache(self._compile_anew)
        self._ways: dict[type, Callable[[Any], Form]] = {}
        self._values: list[object] = []
        self._by_id: dict[int, Form] = {id(stand_ins.PASSED): _ENDED, id(stand_ins.NOW): _ENDED}
        self._by_parts: dict[Hashable, int] = {}
        self._numbers: dict[Form, int] = {}
        self._builds: list[Build] = []
        self._counts: list[int] = []
        self._timers: dict[int, Form] = {}
        self._origins: list[Origin] = []
        self._met: set[int] = set()
        self._fix(fixed)
        if contacts is not None:
            self._by_id[id(contacts)] = _CONTACTS

    def take(self, live: object) -> tuple[int, tuple[Origin, ...]]:
        """The number of the state, and where each of its running timers came from."""
        self._timers, self._origins, self._met = {}, [], set()
        form = self._form(live)
        number = self._numbers.setdefault(form, len(self._builds))
        if number == len(self._builds):
            self._builds.append(self._compile(form))
            self._counts.append(len(self._origins))
        return number, tuple(self._origins)

    def timers(self, number: int) -> int:
        return self._counts[number]

    def copy(self, number: int, contacts: object = None, ending: int | None = None) -> Any:
        """The object, ready for an event, with the timer `ending` at its end."""
        ends = _running(self._counts[number], ending)
        return self._builds[number](ends, stand_ins.PASSED, contacts)

    def still(self, number: int, contacts: object) -> Any:
        """The object, only to be looked at: a timer that has ended is 0, one that runs is 1."""
        return self._builds[number]([1] * self._counts[number], 0, contacts)

    def _fix(self, value: object) -> None:
        if isinstance(value, tuple):
            parts: Iterable[object] = value
        elif is_dataclass(value):
            parts = [getattr(value, field.name) for field in fields(value)]
        else:
            parts = ()
        for part in parts:
            self._fix(part)
        if isinstance(value, _SCALARS):
            self._by_id[id(value)] = self._constant((type(value), value), value)
        elif not isinstance(value, tuple):
            self._constant(id(value), value)

    def _constant(self, parts: Hashable, value: object, *, by_id: bool = True) -> int:
        number = self._by_parts.setdefault(parts, len(self._values))
        if number == len(self._values):
            self._values.append(value)
            if by_id:
                self._by_id[id(value)] = number
        return number

    def _form(self, value: object) -> Form:
        if (known := self._by_id.get(id(value))) is not None:
            return known
        kind = type(value)
        if kind not in self._ways:
            self._ways[kind] = self._way(kind)
        return self._ways[kind](value)

    def _way(self, kind: Any) -> Callable[[Any], Form]:
        if kind is stand_ins.Deadline:
            return self._timer
        if kind in _SCALARS:
            return lambda value: self._constant((kind, value), value)
        if issubclass(kind, Enum | stand_ins.Forgotten):
            return self._token
        if kind in (tuple, frozenset):
            return self._collection
        if issubclass(kind, tuple) and (make := getattr(kind, "_make", None)):
            return lambda value: self._immutable(value, (make, tuple(map(self._form, value))))
        if kind in (list, set, dict):
            return self._container
        if is_dataclass(kind) and kind.__dataclass_params__.frozen:  # type: ignore[union-attr]
            return self._record
        if kind is stand_ins.Replaced:
            return len  # which refuses
        # Slots and built-in bases hold state where `vars` does not see it.
        slots = any(vars(base).get("__slots__") for base in kind.__mro__)
        if slots or kind.__new__ is not object.__new__ or not kind.__dictoffset__:
            raise Refused(_NO_COPY, f"it holds a {kind.__name__}")
        return self._object

    def _timer(self, end: stand_ins.Deadline) -> Form:
        if (form := self._timers.get(id(end))) is None:
            form = self._timers[id(end)] = _TIMER, len(self._origins)
            self._origins.append(_origin(end.number, end.duration))
        return form

    def _collection(self, value: Any) -> Form:
        kind = type(value)
        known = self._by_parts.get((kind, kind(map(self._by_id.get, map(id, value)))))
        if known is not None:
            return known
        return self._immutable(value, (kind, kind(map(self._form, value))))

    def _token(self, value: object) -> Form:
        if isinstance(value, stand_ins.ForgottenSet):
            value.consult()  # it has left the attribute that forgot it
        return self._constant(id(value), value)

    def _record(self, value: Any) -> Form:
        names = tuple(field.name for field in fields(value))
        parts = tuple(self._form(getattr(value, name)) for name in names)
        return self._immutable(value, (type(value), names, parts))

    def _immutable(self, value: object, form: tuple[Any, ...]) -> Form:
        return form if tuple in map(type, form[-1]) else self._constant(form, value)

    def _container(self, value: Any) -> Form:
        kind = self._meet(value)
        if not value:
            return kind, ()
        parts = map(self._form, value.items() if kind is dict else value)
        return kind, frozenset(parts) if kind is set else tuple(parts)

    def _object(self, value: object) -> Form:
        own, state = self._meet(value), value.__dict__
        kind, unread = self._classes.get(own) or self._class(own)
        for name in unread:
            state.pop(name, None)
        parts = list(map(self._by_id.get, map(id, state.values())))
        names = tuple(state)
        while None in parts:
            part = state[name := names[n := parts.index(None)]]
            if (way := self._unforgotten.get(type(part))) is not None:
                parts[n] = way(part)
            elif type(part) is _SET and (known := self._sets.get((kind, name, part.attribute))):
                parts[n] = known
            else:
                parts[n] = self._attribute(kind, name, part)
        return kind, names, tuple(parts)

    def _attribute(self, owner: type, name: str, value: Any) -> Form:
        if (stand_in := self._forget(owner, name, value)) is None:
            form = self._form(value)
            if type(value) not in self._forgettable:
                self._unforgotten[type(value)] = self._ways[type(value)]
            return form
        # A set is noticed if it leaves its attribute, since what it holds is guessed there.
        form = self._constant(id(stand_in), stand_in, by_id=type(stand_in) is not _SET)
        if type(stand_in) is _SET:
            self._sets[owner, name, stand_in.attribute] = form
        return form

    def _class(self, own: type) -> tuple[type, list[str]]:
        made = without(own, self._unread)
        self._classes[own] = self._classes[made[0]] = made
        return made

    def _meet(self, value: object) -> type:
        if id(value) in self._met:
            raise Refused(_NO_COPY, f"it holds one {type(value).__name__} in two places")
        self._met.add(id(value))
        return type(value)

    def _compile_anew(self, form: Form) -> Build:
        if isinstance(form, int):
            value = self._values[form]
            return lambda *_: value
        if form == _CONTACTS:
            return lambda timers, ended, contacts: contacts
        if form == _ENDED:
            return lambda timers, ended, contacts: ended
        if form[0] == _TIMER:
            return lambda timers, ended, contacts: timers[form[1]]
        if len(form) == 2:
            make, builds = form[0], [self._compile(part) for part in form[1]]
            if not builds:
                return lambda timers, ended, contacts: make()
            return lambda *given: make([build(*given) for build in builds])
        return self._compile_object(*form)

    def _compile_object(self, kind: type, names: Sequence[str], parts: Sequence[Form]) -> Build:
        pairs = list(zip(names, parts, strict=True))
        steady = {name: self._values[n] if isinstance(n, int) else None for name, n in pairs}
        made = [(name, self._compile(part)) for name, part in pairs if not isinstance(part, int)]
        slotted = hasattr(kind, "__slots__")
        new, put = object.__new__, object.__setattr__

        def build(timers: Sequence[object], ended: object, contacts: object) -> Any:
            state = steady.copy()
            for name, part in made:
                state[name] = part(timers, ended, contacts)
            live: Any = new(kind)
            if slotted:
                for name, value in state.items():
                    put(live, name, value)
            else:
                put(live, "__dict__", state)
            return live

        return build


_origin = cache(Origin)


@cache
def _running(count: int, ending: int | None) -> list[stand_ins.Deadline]:
    return [stand_ins.PASSED if n == ending else stand_ins.Deadline(n) for n in range(count)]
