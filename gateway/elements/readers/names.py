"""What a user's name suggests. That may give a default or a warning, and never a meaning."""

import re
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import TypeVar

from gateway.reading.nodes import Stanza
from gateway.settings.cabinet import ElementSettings

T = TypeVar("T")
Suggestion = Callable[[str], str | None]
"""What the name of a wire seems to say that it serves, such as "reverse" or "green"."""

_WORD = re.compile(r"[A-Z][a-z]+|[A-Z]+(?![a-z])|[a-z]+")


def words_of(name: str) -> list[str]:
    """In lower case: `pNKR_back` is p, nkr and back."""
    return [word.lower() for word in _WORD.findall(name)]


def suggested(name: str, meanings: Mapping[str, T]) -> T | None:
    """The one meaning that a name's words have, alone or two in a row."""
    words = words_of(name)
    pairs = map(" ".join, pairwise(words))
    found = {meanings[each] for each in (*words, *pairs) if each in meanings}
    return found.pop() if len(found) == 1 else None


def warn_of_crossed_lines(stanza: Stanza, element: ElementSettings, suggests: Suggestion) -> None:
    for key, wires in ("outputs", element.outputs), ("inputs", element.inputs):
        for name, channel in wires.items():
            # Most lines are named after their wires, and the start need not pay for those.
            own = None if channel.line.endswith(name) else suggests(name)
            if own and (its := suggests(channel.line)) not in (None, own):
                stanza[key].entries()[name].warn(
                    f"{element.name} {name} is wired to {channel}, whose name suggests {its} and "
                    f"not {own}; are the wires crossed?"
                )
