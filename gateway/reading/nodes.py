"""Reading the tree of a file by a schema.

A fault is recorded once, at its line, and whatever is then asked of the faulty node comes back
empty and silent, so that one mistake makes one message. Only `MAX_FAULTS` of them raise.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from gateway.frozen import frozen
from gateway.problems import ConfigError, Problem, listed, nearest, quoted
from gateway.reading import values
from gateway.reading.file_text import UNREADABLE

T = TypeVar("T")
Convert = Callable[[str], T]
"""Turns the text that was typed into a value, or raises `ValueError` with the cause."""

VERSION = 1
MAX_LENGTH = 4096
"""Of a key or value: room for any path. One name can stand in many messages."""
MAX_FAULTS = 1000
_MAX_SUGGESTIONS = 100  # they are slow, and a file with more faults than this is some other file


@dataclass(slots=True)
class Node:
    name: str
    """The key that the node, or the list that holds it, stands under."""
    content: str | list[Node] | dict[str, Node] | None
    """None once the node has been refused."""
    file: str
    line: int
    problems: list[Problem]

    @property
    def refused(self) -> bool:
        return self.content is None

    def report(self, cause: str) -> None:
        self.problems.append(Problem(self.file, self.line, cause))
        if len(self.problems) >= MAX_FAULTS:
            stop = f"reading stops here, at the limit of {MAX_FAULTS} faults"
            raise ConfigError([*self.problems, Problem(self.file, self.line, stop)])

    def warn(self, cause: str) -> None:
        self.problems.append(Problem(self.file, self.line, cause, warning=True))

    def refuse(self, cause: str) -> None:
        if not self.refused:
            self.report(cause)
            self.content = None

    def fill(self, typed: str) -> None:
        # Any other leading blank stays, to be refused: it looks like indentation and is not.
        text = typed.rstrip().lstrip(" ")
        if len(text) > MAX_LENGTH:
            self.refuse(f"{self.name} is longer than the limit of {MAX_LENGTH} characters")
        elif UNREADABLE in text:
            self.refuse(f"{self.name} holds bytes that are not text; save the file as UTF-8")
        elif not text.isprintable():
            hidden = next(each for each in text if not each.isprintable())
            self.refuse(f"{self.name} holds the invisible character U+{ord(hidden):04X}")
        else:
            self.content = text

    def read(self, convert: Convert[T]) -> T | None:
        """A single value."""
        if self.content == "":
            self.refuse(f"{self.name} has no value")
        elif not isinstance(self.content, str):
            self.refuse(f"{self.name} must be a single value, not a list or keys")
        else:
            try:
                return convert(self.content)
            except ValueError as error:
                self.refuse(f"{self.name}: {error}")
        return None

    def items(self) -> list[Node]:
        """The members of a list."""
        if isinstance(self.content, list):
            return self.content
        self.refuse(f"{self.name} must be a list, such as [a, b]")
        return []

    def read_each(self, convert: Convert[T]) -> list[T] | None:
        """A list of values; None if any of them is faulty."""
        read = [item.read(convert) for item in self.items()]
        sound = [value for value in read if value is not None]
        return None if self.refused or len(sound) < len(read) else sound

    def entries(self) -> dict[str, Node]:
        """A mapping whose keys the user chooses. With nothing after its key, it is empty."""
        if isinstance(self.content, dict):
            return self.content
        if self.content != "":
            self.refuse(f"{self.name} must hold keys, written as `key: value`")
        return {}

    def stanza(self, keys: Collection[str], noun: str = "key", owner: str = "") -> Stanza:
        """A mapping with fixed keys. Any other key is refused."""
        entries = self.entries()
        known = {key: node for key, node in entries.items() if key in keys}
        for key, node in entries.items():
            if key not in keys:
                meant = self._nearest(key, [each for each in keys if each not in known])
                where = owner or self.name
                node.refuse(f"unknown {noun} {quoted(key)} in {where}; {_hint(meant, keys)}")
                if meant is not None:
                    known[meant] = node  # so that it is not reported as missing too
        return Stanza(self, known)

    def top(self, keys: Collection[str]) -> Stanza:
        """The top of a file that has a `version` and these other keys."""
        node = self.entries().get("version")
        version = None if node is None else node.read(values.integer)
        if node is not None and version not in (None, VERSION):
            cause = "is not known" if version == 0 else "needs a newer fieldgate"
            node.report(f"version {version} {cause}; this one reads version {VERSION}")
            self.content = None  # the keys of another version mean other things
        top = self.stanza(("version", *keys))
        if "version" not in top and not self.refused:
            self.report(f"the file has no version; start it with `version: {VERSION}`")
        return top

    def lookup(self, noun: str, name: str, known: Mapping[str, T]) -> T | None:
        """What this node refers to by name."""
        if name not in known:
            hint = _hint(self._nearest(name, known), known)
            self.refuse(f"unknown {noun} {quoted(name)}; {hint}")
        return known.get(name)

    def kind(self, key: str, noun: str, kinds: Mapping[str, T]) -> T | None:
        """The key that decides which other keys a mapping has, with its value in any case."""
        entries = self.entries()
        if key not in entries:
            if (typed := self._nearest(key, entries)) is not None:
                entries[typed].refuse(f"unknown key {quoted(typed)}; did you mean {key}?")
            else:
                self.refuse(f"{self.name} has no {key}; give {listed(kinds)}")
            return None
        word = entries[key].read(str.lower)
        return None if word is None else entries[key].lookup(noun, word, kinds)

    def _nearest(self, typed: str, known: Collection[str]) -> str | None:
        return nearest(typed, known) if len(self.problems) < _MAX_SUGGESTIONS else None


@frozen
class Stanza:
    node: Node
    entries: Mapping[str, Node]

    def __contains__(self, key: str) -> bool:
        return key in self.entries

    def __getitem__(self, key: str) -> Node:
        """A key that must be there."""
        if key not in self and not self.node.refused:
            self.node.report(f"{self.node.name} has no {key}, which is required")
        return self.entries.get(key) or replace(self.node, name=key, content=None)

    def optional(self, key: str) -> Node:
        """A mapping that may be left out, and is then empty."""
        empty = None if self.node.refused else ""
        return self.entries.get(key) or replace(self.node, name=key, content=empty)

    def get(self, key: str, convert: Convert[T], default: T | None = None) -> T | None:
        """A value that may be left out; None if it is faulty."""
        return self.entries[key].read(convert) if key in self else default

    def given(self, schema: Mapping[str, Convert[Any]]) -> dict[str, Any]:
        """Those of some optional values that were written, with None for each faulty one."""
        return {key: self.get(key, convert) for key, convert in schema.items() if key in self}

    def at(self, *keys: str) -> Node:
        """Where to report on some keys together: the first that was written, or the stanza."""
        return next((self.entries[key] for key in keys if key in self), self.node)


def _hint(meant: str | None, known: Collection[str]) -> str:
    if meant is not None:
        return f"did you mean {meant}?"
    return f"expected {listed(known)}" if known else "there is none to choose from"
