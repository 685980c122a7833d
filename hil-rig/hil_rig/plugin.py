"""The bench as a pytest fixture. Load it with `pytest_plugins = ["hil_rig.plugin"]`."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path

import pytest

from gateway.problems import ConfigError
from hil_rig.bench.core import Bench
from hil_rig.bench.harness import Unable
from hil_rig.scenario.benches import bench_named
from hil_rig.scenario.files import cabinet_file
from hil_rig.scenario.results import Outcome, StepResult
from hil_rig.scenario.session import Session

Steps = Callable[..., None]


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--hil-bench", default="simulated", help="as `hil-rig run --bench`")


@pytest.fixture
def hil_rig(request: pytest.FixtureRequest) -> Iterator[Callable[[str | Path], Steps]]:
    """`do = hil_rig(CABINET)` starts a cabinet, and `do("move W21 reverse", ...)` takes steps."""
    try:
        kind = bench_named(request.config.getoption("--hil-bench"))
    except (ValueError, ConfigError) as error:
        raise pytest.UsageError(f"--hil-bench: {error}") from error

    def start(cabinet: str | Path) -> Steps:
        folder = request.path.parent
        config = folder / cabinet if isinstance(cabinet, Path) else cabinet_file(cabinet, folder)
        try:
            bench = stack.enter_context(kind.open(config))
        except Unable as error:
            pytest.skip(str(error))
        benches.append(bench)
        bench.connect()
        session = Session(bench, kind.slack)
        stack.callback(lambda: _judge(session.finish()))

        def do(*steps: str) -> None:
            __tracebackhide__ = True
            for text in steps:
                _judge(session.do(text))

        return do

    benches: list[Bench] = []
    with ExitStack() as stack:
        yield start
    for bench in benches:
        if crash := bench.crash():
            pytest.fail(crash)


def _judge(results: Sequence[StepResult]) -> None:
    __tracebackhide__ = True
    for outcome, end in (Outcome.FAILED, pytest.fail), (Outcome.SKIPPED, pytest.skip):
        for result in results:
            if result.outcome is outcome:
                end(f"{result.text}: {result.message}")
