"""`@frozen` is `@dataclass(frozen=True, slots=True)`, at a quarter of the cost to define.

`dataclass` compiles six methods for each class, which would be a third of the daemon's start.
Here only `__init__` is compiled. A field cannot have a `default_factory`.
"""

from dataclasses import MISSING, FrozenInstanceError, dataclass, field, fields
from operator import attrgetter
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


def _init(kind: Any) -> Any:
    names = [each.name for each in fields(kind)]
    scope = {f"_set_{name}": getattr(kind, name).__set__ for name in names}
    given = [x.name if x.default is MISSING else f"{x.name}=None" for x in fields(kind)]
    steps = [f"_set_{name}(self, {name})" for name in names]
    steps += ["self.__post_init__()"] if hasattr(kind, "__post_init__") else []
    exec(f"def __init__(self, {', '.join(given)}): {'; '.join(steps) or 'pass'}", scope)
    init = scope["__init__"]
    init.__defaults__ = tuple(each.default for each in fields(kind) if each.default is not MISSING)
    init.__qualname__ = f"{kind.__qualname__}.__init__"
    return init


def _repr(self: Any) -> str:
    shown = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"


def _restore(self: Any, state: tuple[None, dict[str, Any]]) -> None:
    """For `copy` and `pickle`."""
    for name, value in state[1].items():
        object.__setattr__(self, name, value)


def _refuse(self: Any, name: str, *_: object) -> None:
    raise FrozenInstanceError(f"cannot change field {name!r}")
