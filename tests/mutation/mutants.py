"""Every mutant of a source file, each under a name that outlives edits elsewhere.

mutmut's own walk passes over properties, tables and default values, where the coils and the PDI's
rows are. So its operators are applied here, to everything but types, decorators and docstrings.
"""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import accumulate, takewhile
from zlib import crc32

import libcst as cst
from libcst.metadata import MetadataWrapper, WhitespaceInclusivePositionProvider

from tests.mutation.operators import changes, enums_in

LONGEST_CONTEXT = 200
_WORD = re.compile(r"\w+|[<>=!]=|\S|\s")


@dataclass(frozen=True)
class Mutant:
    file: str
    scope: str
    """The function, or else the constant or the class."""
    change: str
    """The statement, with `<<old => new>>` in it."""
    lines: range
    """Of that statement."""
    in_function: bool
    """Otherwise it takes effect when the module is imported."""
    scope_sum: int
    """A checksum of the scope's text."""
    start: int
    end: int
    new: str

    @property
    def name(self):
        return f"{self.scope}: {self.change}"

    def applied(self, source):
        return source[: self.start] + self.new + source[self.end :]


def mutants_of(file, source):
    wrapper = MetadataWrapper(cst.parse_module(source))
    walk = _Walk(file, source, wrapper)
    wrapper.module.visit(walk)
    return walk.mutants


class _Walk(cst.CSTVisitor):
    def __init__(self, file, source, wrapper):
        self.mutants = []
        self._file, self._source = file, source
        self._places = wrapper.resolve(WhitespaceInclusivePositionProvider)
        self._line_starts = [0, *accumulate(len(line) + 1 for line in source.split("\n"))]
        self._enums = enums_in(wrapper.module)
        self._path = []
        self._names = Counter()
        self._made = set()

    def on_visit(self, node):
        self._path.append(node)
        if isinstance(node, cst.Annotation | cst.Decorator | cst.Import | cst.ImportFrom):
            return False
        for target, new in changes(node, self._enums):
            self._add(target, new)
        return True

    def on_leave(self, original_node):
        self._path.pop()

    def _add(self, target, new):
        start, end = self._span(target)
        if new == self._source[start:end] or (start, end, new) in self._made:
            return
        self._made.add((start, end, new))
        if isinstance(target, cst.MatchCase):
            first, last = self._head(target)
            change = f"<<{_plain(self._source[first:last])} ... => >>"
            first, last = self._span(target.body.body[0])
        else:
            first, last = self._statement()
            change = self._change(first, last, start, end, new)
        scope, in_function = self._scope()
        self._names[scope, change] += 1
        if (count := self._names[scope, change]) > 1:
            change += f" #{count}"
        lines = range(self._line(first), self._line(last - 1) + 1)
        where = self._file, scope, change, lines, in_function, self._scope_sum()
        self.mutants.append(Mutant(*where, start, end, new))

    def _change(self, first, last, start, end, new):
        source = self._source
        old, new = _WORD.findall(_plain(source[start:end])), _WORD.findall(_plain(new))
        before = _common(old, new)
        old, new = old[len(before) :], new[len(before) :]
        after = _common(old[::-1], new[::-1])[::-1]
        old, new = old[: len(old) - len(after)], new[: len(new) - len(after)]
        if len(_plain(source[first:last])) > LONGEST_CONTEXT:
            # Of a table, only the row.
            first = max(first, source.rfind("\n", 0, start) + 1)
            last = end if source[start:end].rstrip(" ").endswith("\n") else source.find("\n", end)
        gap = " " * source[start:end].endswith(" ")
        lead = " " * source[start:end].startswith(" ")
        marked = "".join([lead, *before, "<<", *old, " => ", *new, ">>", *after, gap])
        return _plain(source[first:start] + marked + source[end:last])

    def _statement(self):
        for node in reversed(self._path):
            if isinstance(node, cst.BaseSmallStatement | cst.Param):
                return self._span(node)
            if isinstance(node, cst.BaseCompoundStatement | cst.MatchCase | cst.ExceptHandler):
                return self._head(node)
        raise AssertionError("a change outside every statement")

    def _head(self, node):
        first = self._span(node.leading_lines[-1])[1] if node.leading_lines else self._span(node)[0]
        return first, self._span(node.cases[0] if isinstance(node, cst.Match) else node.body)[0]

    def _scope(self):
        names = []
        for node, child in zip(self._path, [*self._path[1:], None], strict=True):
            match node:
                case cst.FunctionDef():
                    return ".".join([*names, node.name.value]), child is node.body
                case cst.ClassDef():
                    names.append(node.name.value)
                case cst.AnnAssign(target=cst.Name(value=name)):
                    names.append(name)
                case cst.Assign(targets=[cst.AssignTarget(target=cst.Name(value=name))]):
                    names.append(name)
        return ".".join(names) or "module", False

    def _scope_sum(self):
        whole = (x for x in self._path if isinstance(x, cst.FunctionDef | cst.SimpleStatementLine))
        start, end = self._span(next(whole, self._path[0]))
        return crc32(self._source[start:end].encode())

    def _span(self, node):
        place = self._places[node]
        return tuple(self._line_starts[at.line - 1] + at.column for at in (place.start, place.end))

    def _line(self, offset):
        return self._source.count("\n", 0, offset) + 1


def _common(one, other):
    return [word for word, _ in takewhile(lambda x: x[0] == x[1], zip(one, other, strict=False))]


def _plain(text):
    """On one line and without comments, so that a name does not depend on the layout."""
    text = " ".join(re.sub(r"(^|\s)# .*", " ", text).split())
    return re.sub(r"(?<=[(\[{]) |,? (?=[)\]}])", "", text)
