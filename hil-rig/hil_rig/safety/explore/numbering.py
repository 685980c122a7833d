"""Small numbers for large values, so that the search's inner loop hashes and compares little."""

from collections.abc import Callable, Hashable
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")


class Numbering(dict[Key, int]):
    """Gives each value a number. `value` is the way back."""

    def __init__(self) -> None:
        self.value: list[Key] = []

    def __missing__(self, key: Key) -> int:
        number = self[key] = len(self.value)
        self.value.append(key)
        return number


class Table(dict[Key, Value]):
    """Works each entry out when it is first asked for."""

    __slots__ = ("_find",)

    def __init__(self, find: Callable[[Key], Value]) -> None:
        self._find = find

    def __missing__(self, key: Key) -> Value:
        value = self[key] = self._find(key)
        return value
