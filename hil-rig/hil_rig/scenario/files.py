"""Files and folders to scenarios, with every fault found before anything runs."""

import os
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache
from pathlib import Path

from gateway.config.load import KEYS as CABINET_KEYS
from gateway.config.load import load
from gateway.problems import ConfigError, Problem, listed, nearest, quoted
from gateway.reading.document import open_document
from gateway.reading.nodes import Node, Stanza
from gateway.reading.shipped import ETC
from gateway.settings.cabinet import CabinetSettings
from hil_rig.scenario.acceptance import acceptance_runs
from hil_rig.scenario.meanings import Action
from hil_rig.scenario.steps import Scenario, Step, faults_after, read_step

_PACKAGE = Path(__file__).resolve().parent.parent
SHIPPED = (_PACKAGE if (_PACKAGE / "scenarios").is_dir() else _PACKAGE.parent) / "scenarios"
"""Inside the package when installed from a wheel, and beside it in a checkout."""

MAX_PROBLEMS = 100

_KEYS = ("title", "cabinet", "steps")
Loader = Callable[[Path], CabinetSettings]


def read_scenarios(paths: Sequence[Path] = ()) -> list[Scenario]:
    """A cabinet's file gives its acceptance runs. Raises `ConfigError` with every fault."""
    problems: list[Problem] = []
    scenarios: list[Scenario] = []
    loader = cache(load)
    files = (file for path in paths or [SHIPPED] for file in _files(path, problems))
    for file in dict.fromkeys(files):
        try:
            scenarios += _read(file, loader)
        except ConfigError as error:
            problems += error.problems
    if problems:
        raise ConfigError(problems)
    return scenarios


def cabinet_file(name: str, folder: Path) -> Path:
    """A path if it has `/` or `.`, as for types, or else a shipped example. Raises `ValueError`."""
    if "/" in name or "." in name:
        if not os.path.isfile(folder / name):  # noqa: PTH113 (pathlib raises for a long name)
            raise ValueError(f"there is no file {folder / name}")
        return folder / name
    shipped = {path.stem: path for path in sorted(ETC.glob("*.yaml"))}
    if name.lower() not in shipped:
        meant = nearest(name, shipped)
        hint = f"did you mean {meant}?" if meant else f"give a path, or {listed(shipped)}"
        raise ValueError(f"unknown example {quoted(name)}; {hint}")
    return shipped[name.lower()]


def _files(path: Path, problems: list[Problem]) -> list[Path]:
    if not os.path.isdir(path):  # noqa: PTH112 (reading it will name the cause)
        return [path]
    found = list(filter(_is_scenario, _yaml_under(path)))
    if not found:
        problems.append(Problem(str(path), 1, "this folder holds no scenario"))
    return found


def _yaml_under(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.rglob("*")):
        hidden = any(part.startswith(".") for part in path.relative_to(folder).parts)
        if path.suffix.lower() in (".yaml", ".yml") and not hidden and not path.is_dir():
            yield path


def _is_scenario(path: Path) -> bool:
    """A file in doubt is one, so that its faults are told and it is not passed over."""
    try:
        return _meant_as_scenario(open_document(path, _KEYS, []))
    except ConfigError:
        return True


def _meant_as_scenario(top: Stanza) -> bool:
    keys = top.node.entries().keys()
    others = keys - {"version", "cabinet"}
    if not others or any(nearest(key, ("title", "steps")) for key in others):
        return True
    return "cabinet" in keys and not any(nearest(key, CABINET_KEYS) for key in others)


def _read(path: Path, loader: Loader) -> list[Scenario]:
    problems: list[Problem] = []
    top = open_document(path, _KEYS, problems)
    if not _meant_as_scenario(top):
        return acceptance_runs(path)
    title = top.get("title", str, path.stem)
    config = top["cabinet"].read(lambda name: cabinet_file(name, path.parent))
    listing = top["steps"]
    nodes = listing.items()
    if config is None:
        raise ConfigError(problems)
    try:
        settings = loader(config)
    except ConfigError as error:
        raise ConfigError([*problems, *error.problems]) from error
    steps = _steps(nodes, settings)
    if not problems and not any(step.is_check for step in steps):
        listing.report("the scenario checks nothing; give it an expect or a never")
    if problems or title is None:
        raise ConfigError(problems)
    return [Scenario(title, str(path), config, settings.name, tuple(steps))]


def _steps(nodes: Sequence[Node], settings: CabinetSettings) -> list[Step]:
    steps = []
    faults: frozenset[Hashable] = frozenset()
    in_order = True  # after a step that cannot be read, it is unknown which faults are in
    for node in nodes:
        if len(node.problems) >= MAX_PROBLEMS:
            node.report(f"reading stops here, after {MAX_PROBLEMS} errors")
            break
        try:
            step = read_step(_text(node), settings, node.line)
            if in_order and isinstance(step.order, Action):
                faults = faults_after(step.order, faults)
            steps.append(step)
        except ValueError as error:
            node.refuse(str(error))
            in_order = False
    return steps


def _text(node: Node) -> str:
    if not isinstance(node.content, str):
        raise ValueError(
            "a step is one line of words, such as `move W21 reverse`; "
            "if its text has a colon, put the whole step in single quotes"
        )
    return node.content
