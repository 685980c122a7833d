"""YAML text to a tree of nodes that keeps each value as it was typed, and its line.

The tree is built from the parser's events, because `yaml.compose` recurses and follows aliases
before any limit can be applied.
"""

import re
from collections.abc import Collection, Iterator
from pathlib import Path

import yaml

from gateway.problems import ConfigError, Problem
from gateway.reading.file_text import read_text
from gateway.reading.nodes import Node, Stanza

MAX_DEPTH = 16
MAX_NODES = 50_000

_Loader = yaml.CSafeLoader if yaml.__with_libyaml__ else yaml.SafeLoader


class _Unreadable(Exception):
    """With a line and a cause. Nothing after that line can be trusted."""


def open_document(path: Path, keys: Collection[str], problems: list[Problem]) -> Stanza:
    """Raises `ConfigError` if the file cannot be read at all."""
    try:
        text = read_text(path)
    except ValueError as error:
        raise ConfigError([Problem(str(path), 1, str(error))]) from error
    return read_document(text, str(path), keys, problems)


def read_document(text: str, file: str, keys: Collection[str], problems: list[Problem]) -> Stanza:
    """The top of a file that has a `version` and these other keys."""
    root = Node("the file", None, file, 1, problems)
    try:
        root = _Tree(text, file, problems).root()
    except _Unreadable as error:
        problems.append(Problem(file, *error.args))
    except yaml.MarkedYAMLError as error:
        fault = _syntax_problem(error, text, file)
        # What the parser made of the text from there on is not what was meant.
        problems[:] = [each for each in problems if each.file != file or each.line < fault.line]
        problems.append(fault)
    return root.top(keys)


def _syntax_problem(error: yaml.MarkedYAMLError, text: str, file: str) -> Problem:
    lines = text.rstrip("\n").split("\n")
    line = min(error.problem_mark.line + 1 if error.problem_mark else 1, len(lines))
    cause = f"not valid YAML: {error.problem}"
    if lines[line - 1].lstrip(" ").startswith("\t"):
        return Problem(file, line, "a tab indents this line; YAML needs spaces")
    if error.context_mark and error.context_mark.line + 1 < line:
        began = error.context_mark.line + 1
        if "block" in str(error.context):
            cause += "; check the indentation"
        else:  # an open bracket or quote, or a lost colon, is noticed only further down
            line, cause = began, f"{cause} {error.context} that starts here"
    if lines[line - 1].startswith("```"):
        cause = "this line is a Markdown fence, not YAML; remove it"
    return Problem(file, line, cause)


class _Tree:
    def __init__(self, text: str, file: str, problems: list[Problem]) -> None:
        # The parser would spend minutes on many of these, before it gave the first event.
        if directive := re.search("^%TAG", text, re.MULTILINE):
            line = text.count("\n", 0, directive.start()) + 1
            raise _Unreadable(line, "%TAG defines a YAML tag; remove it")
        self._events: Iterator[yaml.Event] = yaml.parse(text, Loader=_Loader)
        self._file = file
        self._problems = problems
        self._count = 0

    def root(self) -> Node:
        root = None
        for event in self._events:
            if isinstance(event, yaml.NodeEvent):
                node = self._node(event, "the file", 0)
                if node.content == "":
                    continue
                if root is not None:
                    raise _Unreadable(node.line, "a second YAML document; remove the `---`")
                root = node
        if root is None:
            raise _Unreadable(1, "the file is empty")
        return root

    def _node(self, event: yaml.Event, name: str, depth: int) -> Node:
        line = event.start_mark.line + 1 if event.start_mark else 1
        self._count += 1
        if self._count > MAX_NODES:
            raise _Unreadable(line, f"more than the limit of {MAX_NODES} keys and values")
        if depth > MAX_DEPTH:
            raise _Unreadable(line, f"nested deeper than the limit of {MAX_DEPTH} levels")
        if isinstance(event, yaml.AliasEvent):
            raise _Unreadable(line, f"*{event.anchor} is an alias; write the value out in full")
        node = Node(name, "", self._file, line, self._problems)
        if isinstance(event, yaml.ScalarEvent):
            node.fill(event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            node.content = [self._node(each, name, depth + 1) for each in self._members()]
        else:
            node.content = self._entries(depth + 1)
        if getattr(event, "tag", None):
            node.refuse(f"{name} has a YAML tag; remove it, or quote text that starts with `!`")
        return node

    def _members(self) -> Iterator[yaml.Event]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield event

    def _entries(self, depth: int) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        for event in self._members():
            key = self._node(event, "a key", depth)
            name = key.read(str)
            if name is None:
                raise _Unreadable(key.line, self._problems.pop().cause)
            value = self._node(next(self._events), name, depth)
            value.line = key.line
            if name in entries:
                key.report(f"{name} is repeated; it was first given on line {entries[name].line}")
            else:
                entries[name] = value
        return entries
