"""A bench in mid-run, kept so that any number of runs can go on from there.

That is several times quicker than to build a bench and play it to the same instant.
"""

from enum import Enum
from functools import cache
from io import BytesIO
from pickle import Pickler, Unpickler
from typing import Any, Generic, TypeVar

from hil_rig.bench.log import Log

T = TypeVar("T")


class Still(Generic[T]):
    def __init__(self, live: T) -> None:
        file = BytesIO()
        taker = _Taker(file)
        taker.dump(live)
        self._data, self._shared = file.getvalue(), taker.shared

    def copy(self) -> T:
        copy: T = _Copier(self._data, self._shared).load()
        return copy


def _shared(number: int) -> object:
    """Stands in a pickle for a look-up, which `_Copier` provides."""


class _Taker(Pickler):
    def __init__(self, file: BytesIO) -> None:
        super().__init__(file)
        self.shared: list[object] = []

    def reducer_override(self, value: Any) -> Any:
        kind: type = type(value)
        if isinstance(value, Log):  # a deque that cannot be built as deques are
            return Log, (), vars(value), iter(value)
        if value is _shared or not _never_changes(kind):
            return NotImplemented
        if getattr(value, "__closure__", None):
            raise TypeError(f"{value} cannot be copied: it would still work on the original")
        self.shared.append(value)
        return _shared, (len(self.shared) - 1,)


class _Copier(Unpickler):
    def __init__(self, data: bytes, shared: list[object]) -> None:
        super().__init__(BytesIO(data))
        self._look_up = shared.__getitem__

    def find_class(self, module: str, name: str) -> Any:
        ours = (module, name) == (__name__, _shared.__name__)
        return self._look_up if ours else super().find_class(module, name)


@cache
def _never_changes(kind: type) -> bool:
    frozen = getattr(getattr(kind, "__dataclass_params__", None), "frozen", False)
    return frozen or issubclass(kind, (type, Enum, tuple, type(_shared), type(_never_changes)))
