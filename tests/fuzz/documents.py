"""What the harnesses for YAML share: a folder that no path leads out of, and a text mutator."""

import re
import tempfile
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

from gateway.reading.nodes import Node

AWKWARD = [
    *("", "0", "1", "2", "7", "8", "127", "255", "256", "65535", "65536", "4294967296", "-1"),
    *("0x", "0xFFFFFFFFFFFFFFFF", "9" * 20, "9" * 5000, "1e9", "nan", "inf", "²", "٣", "ß", "İ"),
    *("0s", "0ms", "0.000000001ms", "0.5ms", "1ms", "1440min", "1441min", "none", "all", "true"),
    *("[]", "{}", "[[]]", "[a, a]", "{a: b}", "{not: []}", "~", "''", "_", "&a", "*a", "!!set"),
    *('"\\0"', '"\\ud800"', '"\\U00110000"', "'('", "'[::1]:1'", "'[fe80::1%x]:1'", "0.0.0.0:1"),
    *(".", "/", "a/", "/a", "a" * 300, "a." * 150, "a/" * 2100),
]
_WORD = re.compile(r"[^\s,:{}\[\]]+")
_PART = re.compile(r"\w+")
_VALUE = re.compile(r"(?<=: )(?:\[[^\]]*\]|\{[^}]*\}|[^\n,}]+)")


@contextmanager
def scratch():
    """A new folder. Each value is changed as it is read, so that as a path it stays inside."""
    fill = Node.fill
    with tempfile.TemporaryDirectory(prefix="fuzz-") as folder:

        def confined(node, typed):
            typed = typed.lstrip(" ").replace("..", "._")
            fill(node, folder + typed if typed.startswith("/") else typed)

        with mock.patch.object(Node, "fill", confined):
            yield Path(folder)


def bare(text):
    """Without comments, on which mutations would be wasted."""
    return re.sub(r"(?m)(^|[ ]+)#.*", "", text).replace("\n\n", "\n")


def mutator(texts):
    """Changes whole words, values and lines, since most changes of a byte only break the YAML."""
    whole = "\n".join(texts)
    known = {each: sorted(set(each.findall(whole))) for each in (_WORD, _PART, _VALUE)}
    lines = sorted(set(whole.splitlines()))

    def change_word(text, rng):
        pattern = rng.choice(list(known))
        found = list(pattern.finditer(text))
        if not found:
            return text
        old = rng.choice(found)
        new = rng.choice(rng.choice([AWKWARD, known[pattern], [each[0] for each in found]]))
        if rng.random() < 0.1:  # a name, and all that refers to it
            return text.replace(old[0], new)
        return text[: old.start()] + new + text[old.end() :]

    def change_line(text, rng):
        own = text.split("\n")
        at = rng.randrange(len(own))
        indent = own[at][: -len(own[at].lstrip())]
        new = rng.choice([[], [rng.choice(own)], [indent + rng.choice(lines).lstrip()]])
        own[at : at + rng.choice([0, 0, 1, 1, 3])] = new
        return "\n".join(own)

    def mutate(data, rng):
        change = rng.choice([change_word, change_word, change_line])
        return change(data.decode(errors="replace"), rng).encode()

    return mutate
