"""A scenario's file, with the bench's cabinets beside it. Only `ConfigError` may refuse it."""

import re
from unittest import mock

from gateway.config.load import load
from gateway.problems import ConfigError
from hil_rig.scenario import files
from tests.fuzz.configuration import DOCS, check_refusal
from tests.fuzz.documents import bare, mutator, scratch

CABINETS = {path.name: path.read_bytes() for path in files.SHIPPED.glob("cabinets/*.yaml")}
_loaded = {}


def seeds():
    for path in sorted(files.SHIPPED.rglob("*.yaml")):
        if path.parent.name != "cabinets":
            yield re.sub(r"(\.\./)?cabinets/", "", bare(path.read_text())).encode()


def _documented():
    """The manual has steps that no scenario uses."""
    for step in re.findall(r"`([^`\n]+)`", (DOCS / "scenarios.md").read_text()):
        yield f"- {step}"


mutate = mutator([*(seed.decode() for seed in seeds()), *_documented()])


def _load_once(path):
    """Loading the same few cabinets would take most of the time."""
    content = path.read_bytes()
    if content not in _loaded:
        _loaded[content] = load(path)
    return _loaded[content]


def attempt(data):
    """Whether the file was accepted."""
    with scratch() as folder, mock.patch.object(files, "load", _load_once):
        for name, content in CABINETS.items():
            if name.encode() in data:
                (folder / name).write_bytes(content)
        (folder / "scenario.yaml").write_bytes(data)
        try:
            scenarios = files.read_scenarios([folder / "scenario.yaml"])
        except ConfigError as error:
            check_refusal(error)
            return False
    assert all(scenario.steps for scenario in scenarios)
    return True
