"""Finds the type that an element names, and reads each type file once."""

from collections.abc import Callable, Collection, Hashable
from pathlib import Path
from typing import Generic, TypeVar

from gateway.problems import faults
from gateway.reading.document import read_document
from gateway.reading.file_text import read_text
from gateway.reading.nodes import Node, Stanza
from gateway.reading.shipped import ETC

T = TypeVar("T")


class TypeFiles(Generic[T]):
    def __init__(
        self, kind: str, keys: Collection[str], read: Callable[[Stanza], T | None], folder: Path
    ) -> None:
        self._kind, self._keys, self._read, self._folder = kind, keys, read, folder
        self._shipped = {path.stem: path for path in sorted((ETC / f"{kind}s").glob("*.yaml"))}
        self._types: dict[Hashable, T | None] = {}

    def find(self, node: Node) -> tuple[str, T] | None:
        """The type's name and content. A type file with any fault gives None."""
        if (name := node.read(str)) is None:
            return None
        if "/" in name or "." in name:
            path: Path | None = self._folder / name
        else:
            name = name.lower()
            path = node.lookup(f"{self._kind} type", name, self._shipped)
        if path is None:
            return None
        if (file := _identity(path)) not in self._types:
            self._types[file] = self._load(path, node)
        found = self._types[file]
        return None if found is None else (name, found)

    def _load(self, path: Path, node: Node) -> T | None:
        try:
            text = read_text(path)
        except ValueError as error:
            node.refuse(f"type {path}: {error}")
            return None
        before = len(node.problems)
        found = self._read(read_document(text, str(path), self._keys, node.problems))
        return None if faults(node.problems[before:]) else found


def _identity(path: Path) -> Hashable:
    """The same for every way of spelling the path of one file."""
    try:
        status = path.stat()
    except OSError:
        return path
    return status.st_dev, status.st_ino
