"""YAML that is made to exhaust its reader, as each kind of file."""

import pytest

from drivers.canopen.driver import Canopen
from gateway.config.load import load
from gateway.elements.readers import type_files
from gateway.problems import ConfigError
from gateway.reading.file_text import MAX_BYTES
from gateway.reading.nodes import MAX_FAULTS
from hil_rig.scenario.files import read_scenarios
from tests.sites import element, site


def numbered(line, count):
    return "".join(line.format(n=n, last=n - 1) for n in range(1, count + 1))


BOMBS = {
    "oversized": ("#" * (MAX_BYTES + 1), "larger than the limit"),
    "wide": ("[" + "a," * (MAX_BYTES // 2 - 1) + "]", "limit of 50000 keys and values"),
    "documents": ("---\n" * (MAX_BYTES // 4), "limit of 50000 keys and values"),
    "brackets": ("[" * MAX_BYTES, "nest"),  # in libyaml's words, if it is first to object
    "braces": ("{a: " * (MAX_BYTES // 4), "nested deeper"),
    "dashes": ("- " * (MAX_BYTES // 2), "nested deeper"),
    "indents": ("".join(" " * n + "a:\n" for n in range(1400)), "nested deeper"),
    "laughs": ("a0: &a0 x\n" + numbered("a{n}: &a{n} [*a{last}, *a{last}]\n", 99), "is an alias"),
    "cycle": ("&a [*a]", "is an alias"),
    "merge": ("a: &a {b: c}\nd: {<<: *a}", "is an alias"),
    "directives": (numbered("%TAG !a{n}! b\n", 60_000) + "---\na: b", "%TAG defines"),
    "prefix": (f"%TAG ! {'a' * 500_000}\n---\n[{'!a b,' * 45_000}]", "%TAG defines"),
    "long key": (f"? {'a' * 500_000}\n: [{'!a b,' * 45_000}]", "limit of 4096 characters"),
    "faults": (numbered("a{n}: b\n", 24_000), f"limit of {MAX_FAULTS} faults"),
}
READERS = {
    "cabinet": load,
    "point type": lambda path: load(site(path.parent, X={**element("ns"), "type": path.name})),
    "signal type": lambda path: load(
        site(path.parent, X={**element("three-aspect"), "type": path.name})
    ),
    "scenario": lambda path: read_scenarios([path]),
}


@pytest.mark.slow_except(
    "oversized-cabinet",
    "wide-cabinet",
    "documents-cabinet",
    "brackets-point type",
    "braces-signal type",
    "dashes-scenario",
    "indents-cabinet",
    "laughs-point type",
    "cycle-signal type",
    "merge-scenario",
    "directives-cabinet",
    "prefix-point type",
    "long key-signal type",
    "faults-scenario",
)
@pytest.mark.parametrize("kind", READERS)
@pytest.mark.parametrize("bomb", BOMBS)
def test_a_bomb_is_refused_with_its_cause(tmp_path, bomb, kind):
    text, cause = BOMBS[bomb]
    (tmp_path / "a.yaml").write_text(text)
    with pytest.raises(ConfigError) as caught:
        READERS[kind](tmp_path / "a.yaml")
    assert any(cause in problem.cause for problem in caught.value.problems)
    assert len(caught.value.problems) <= MAX_FAULTS + 1


def test_a_type_file_is_read_once_however_its_path_is_spelt(tmp_path, monkeypatch):
    read = []
    monkeypatch.setattr(type_files, "read_text", lambda path: read.append(path) or "")
    (tmp_path / "d").mkdir()
    (tmp_path / "a.yaml").touch()
    points = {f"W{n}": {**element("ns"), "type": "d/../" * n + "a.yaml"} for n in range(9)}
    with pytest.raises(ConfigError, match="the file is empty"):
        load(site(tmp_path, **points))
    assert read == [tmp_path / "a.yaml"]


def test_a_module_is_compared_only_with_those_on_its_bus(tmp_path, monkeypatch):
    pairs = []
    monkeypatch.setattr(Canopen, "check_neighbour", lambda *pair: pairs.append(pair))
    modules = "  a{n}: {{driver: canopen, channel: can{n}, node: 1}}\n"
    modules += "  b{n}: {{driver: canopen, channel: can{n}, node: 2}}\n"
    (tmp_path / "a.yaml").write_text("version: 1\ncabinet: a\nio:\n" + numbered(modules, 20))
    load(tmp_path / "a.yaml")
    assert len(pairs) == 20
