"""The changes that are tried: mutmut's, and four kinds that it lacks."""

import libcst as cst
import libcst.matchers as m
from mutmut.mutation.mutators import mutation_operators

# A string in another case adds nothing to the same string with letters put round it.
MUTMUT = [each for each in mutation_operators if each[1] not in ("string.lower", "string.upper")]

MEMBER = m.Attribute(attr=m.Name(m.MatchRegex(r"[A-Z][A-Z_0-9]+")))
_LISTED = m.Tuple([m.ZeroOrMore(m.Element(MEMBER) | m.StarredElement())]) | m.Tuple(
    [m.ZeroOrMore(m.Element(m.Tuple()))]
)


def code(node):
    return cst.Module([]).code_for_node(node)


def enums_in(module):
    """The members that a module names, by the name that it gives their enum."""
    enums = {}
    for each in m.findall(module, MEMBER):
        enums.setdefault(code(each.value), set()).add(each.attr.value)
    return {name: sorted(members) for name, members in enums.items()}


def changes(node, enums):
    """Pairs of a node, at or just below this one, and the text to put in its place."""
    for kind, _, operator in MUTMUT:
        if isinstance(node, kind):
            for changed in operator(node):
                if isinstance(node, cst.Match):
                    yield next(each for each in node.cases if each not in changed.cases), ""
                else:
                    yield node, code(changed)
    if isinstance(node, cst.Expr) and isinstance(node.value, cst.Call):
        yield node, "pass"
    if isinstance(node, cst.If | cst.CompIf):
        yield from _forced(node.test)
    if isinstance(node, cst.Attribute) and m.matches(node, MEMBER):
        yield from _other_member(node, enums[code(node.value)])
    if isinstance(node, cst.Tuple) and m.matches(node, _LISTED):
        yield from _shortened(node)


def _forced(test):
    yield test, "False"
    # A name that the condition binds stays bound.
    yield test, f"({code(test)}) or True" if m.findall(test, m.NamedExpr()) else "True"


def _other_member(node, members):
    if len(members) > 1:
        yield node, code(node.with_deep_changes(node.attr, value=_after(node.attr.value, members)))


def _after(member, members):
    return members[(members.index(member) + 1) % len(members)]


def _shortened(node):
    """A row taken from a table, or a member from a list of them."""
    for element in node.elements:
        yield element, "" if len(node.elements) > 2 else "*(),"
