"""A shipped type with a slip made in it, and what `check` says of that."""

import pytest

from gateway.config.load import load
from gateway.problems import ConfigError
from gateway.reading.shipped import ETC
from tests.config.files import edited
from tests.sites import CHANNELS, element, site


def own(folder, kind, *changes, wires=None, **keys):
    """The path of a cabinet whose element E has the edited type, and that type's text."""
    (shipped,) = ETC.glob(f"*/{kind}.yaml")
    text = edited(shipped.read_text(), *changes)
    (folder / "own.yaml").write_text(text)
    return site(folder, E=element(kind, *(wires or CHANNELS[kind]), type="own.yaml", **keys)), text


def refusals(folder, kind, *changes, **keys):
    """Each cause, after the text of the line of the type file that it is laid at."""
    path, text = own(folder, kind, *changes, **keys)
    with pytest.raises(ConfigError) as caught:
        load(path)
    return [_at(problem, text) for problem in caught.value.problems]


def warnings(folder, kind, *changes, **keys):
    path, text = own(folder, kind, *changes, **keys)
    return [_at(problem, text) for problem in load(path).warnings]


def _at(problem, text):
    line = text.splitlines()[problem.line - 1] if problem.file.endswith("own.yaml") else "cabinet"
    return line.strip(), problem.cause
