"""A step's text, taken word by word. Whatever is wrong raises `ValueError` with the cause."""

import re
from collections import deque
from collections.abc import Collection, Mapping
from typing import TypeVar

from gateway.problems import listed, nearest, quoted
from gateway.reading import values
from gateway.reading.nodes import Convert
from gateway.times import MS

T = TypeVar("T")

MAX_LENGTH = 4096
CLAUSES = ("within", "for")
NONE = "none"

_WORD = re.compile(r'"(?:[^"]|"")*"(?!\S)|\S+')


def written(name: str) -> str:
    """A name or text as a step must give it."""
    if re.fullmatch(r'[^\s"]+', name) and name.lower() not in (*CLAUSES, NONE):
        return name
    return '"' + name.replace('"', '""') + '"'


def timed(duration: int) -> str:
    """A time as a step must give it, rounded up to the millisecond."""
    return f"{-(-duration // MS)}ms"


class Words:
    """Fixed words may be in any case. Names are as the cabinet's file has them."""

    def __init__(self, text: str) -> None:
        if len(text) > MAX_LENGTH:
            raise ValueError(f"the step is longer than the limit of {MAX_LENGTH} characters")
        self._left: deque[str] = deque(_WORD.findall(text))
        self._last = "the start"

    @property
    def more(self) -> bool:
        """Whether a word comes before the next clause or the end."""
        return bool(self._left) and self._left[0].lower() not in CLAUSES

    def skip(self, fixed: str) -> bool:
        """Take this word, if it is next."""
        if found := bool(self._left) and self._left[0].lower() == fixed:
            self._last = self._left.popleft()
        return found

    def text(self, noun: str) -> str:
        if not self.more:
            raise ValueError(f"after {self._last}, give the {noun}")
        self._last = word = self._left.popleft()
        if word.startswith(("\u201c", "\u201e")):
            raise ValueError('write straight quotes, as in "text"')
        if not word.startswith('"'):
            return word
        if not re.fullmatch(r'"(?:[^"]|"")+"', word):
            raise ValueError(f"{quoted(word)} is empty, or its quote is not closed")
        return word[1:-1].replace('""', '"')

    def read(self, noun: str, convert: Convert[T]) -> T:
        return convert(self.text(noun))

    def duration(self) -> int:
        number = self.text("time, such as 500ms")
        unit = next((unit for unit in ("ms", "s", "min") if self.skip(unit)), "")
        return values.duration(number + unit)

    def name(self, noun: str, known: Collection[str]) -> str:
        return self._one_of(noun, known, str)

    def names(self, noun: str, known: Collection[str]) -> frozenset[str]:
        """One or more, or the word "none"."""
        if self.skip(NONE):
            return frozenset()
        names = [self.name(noun, known)]
        while self.more:
            names.append(self.name(noun, known))
        return frozenset(names)

    def fixed(self, noun: str, known: Collection[str]) -> str:
        return self._one_of(noun, known, str.lower)

    def choice(self, noun: str, meanings: Mapping[str, T]) -> T:
        return meanings[self.fixed(noun, meanings)]

    def end(self) -> None:
        if self._left:
            rest = quoted(" ".join(self._left))
            raise ValueError(f"{rest} is too much after {self._last}")

    def _one_of(self, noun: str, known: Collection[str], convert: Convert[str]) -> str:
        if not known:
            raise ValueError(f"there is no {noun} to choose from")
        if not self.more:
            raise ValueError(f"after {self._last}, give the {noun}: {listed(known)}")
        if (word := self.read(noun, convert)) not in known:
            meant = nearest(word, known)
            hint = f"did you mean {meant}?" if meant else f"expected {listed(known)}"
            raise ValueError(f"unknown {noun} {quoted(word)}; {hint}")
        return word
