"""`@frozen` is `@dataclass(frozen=True, slots=True)`, at a fraction of the cost to define.

`dataclass` compiles six methods for each class, which would be a third of the daemon's start.
Here one `__init__` is compiled for each number of fields. A field cannot have a `default_factory`.
"""

from dataclasses import MISSING, FrozenInstanceError, dataclass, field, fields
from functools import cache
from itertools import dropwhile
from operator import attrgetter
from types import CodeType, FunctionType
from typing import Any, TypeVar, cast, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(plain: type[T]) -> type[T]:
    plain.__doc__ = plain.__doc__ or plain.__name__  # or `dataclass` takes its time to write one
    kind: Any = dataclass(init=False, repr=False, eq=False, slots=True)(plain)
    kind.__dataclass_params__.frozen = True
    compared = [each.name for each in fields(kind) if each.compare]
    key: Any = attrgetter(*compared) if compared else lambda _: ()
    kind.__eq__ = lambda a, b: key(a) == key(b) if type(a) is type(b) else NotImplemented
    kind.__hash__ = lambda self: hash(key(self))
    kind.__init__, kind.__repr__, kind.__setstate__ = _init(kind), _repr, _restore
    kind.__setattr__ = kind.__delattr__ = _refuse
    return cast(type[T], kind)


def _init(kind: Any) -> FunctionType:
    names = [each.name for each in fields(kind)]
    defaults = tuple(dropwhile(lambda x: x is MISSING, (each.default for each in fields(kind))))
    if any(each is MISSING for each in defaults):
        raise TypeError(f"in {kind.__name__}, a field without a default follows one that has one")
    code = _code(len(names), hasattr(kind, "__post_init__"))
    code = code.replace(co_varnames=("self", *names), co_qualname=f"{kind.__qualname__}.__init__")
    setters = {f"set{at}": getattr(kind, name).__set__ for at, name in enumerate(names)}
    return FunctionType(code, setters, argdefs=defaults)


@cache
def _code(count: int, checked: bool) -> CodeType:
    given = ", ".join(f"field{at}" for at in range(count))
    steps = "".join(f"set{at}(self, field{at}); " for at in range(count))
    scope: dict[str, FunctionType] = {}
    last = "self.__post_init__()" if checked else "pass"
    exec(f"def __init__(self, {given}): {steps}{last}", scope)
    return scope["__init__"].__code__


def _repr(self: Any) -> str:
    shown = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"


def _restore(self: Any, state: tuple[None, dict[str, Any]]) -> None:
    """For `copy` and `pickle`."""
    for name, value in state[1].items():
        object.__setattr__(self, name, value)


def _refuse(self: Any, name: str, *_: object) -> None:
    raise FrozenInstanceError(f"cannot change field {name!r}")
