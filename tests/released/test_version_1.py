"""Files that commit 56b2611 wrote or read, one of each format. They must never be regenerated."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from gateway.client.status import look
from gateway.client.status_text import status_text
from gateway.config.load import load
from gateway.monitor.recording.reader import Recording
from gateway.monitor.recording.schema import recording_path
from gateway.state.closures import CLOSURES, recorded_closures
from gateway.state.outputs import recorded_outputs, state_folder
from hil_rig.bench.daemon.bench import DaemonBench
from hil_rig.bench.daemon.scratch import relocate
from hil_rig.cli import main
from hil_rig.physical.bench_file import read_bench

FILES = Path(__file__).with_name("version1")
STATUS = json.loads((FILES / "status.json").read_text())


@pytest.fixture
def config(tmp_path):
    config = shutil.copytree(FILES, tmp_path / "site") / "cabinet.yaml"
    config.with_name("state").rename(state_folder(config))
    return config


def test_the_cabinet_and_its_types_open_and_unwise_wiring_is_only_a_warning(config):
    settings = load(config)
    assert settings.elements["W9"].design.min_travel == 0
    assert ["W9 can run away" in each.cause for each in settings.warnings] == [True]


def test_the_scenario_passes(config):
    assert main(["run", str(config.with_name("scenario.yaml"))]) == 0


def test_the_bench_file_opens():
    assert read_bench(FILES / "bench.yaml").wires


def test_the_state_folder_opens(config):
    assert "W9.WR" in [line.name for line in recorded_outputs(config)["plant"].outputs]
    closures = recorded_closures((state_folder(config) / CLOSURES).read_bytes())
    assert closures[1].finding.position == 1500


def test_the_recording_opens(config):
    path = recording_path(state_folder(config))
    path.parent.mkdir(exist_ok=True)
    with closing(sqlite3.connect(path)) as db:
        db.executescript((FILES / "recording.sql").read_text())
    (throw,) = Recording(state_folder(config)).throws()
    assert (throw.point, throw.target) == ("W9", "reverse")


def keys(value, path=()):
    if isinstance(value, dict):
        return {x for key in value for x in ((*path, key), *keys(value[key], (*path, key)))}
    return {x for each in value for x in keys(each, path)} if isinstance(value, list) else set()


def test_its_status_is_read_and_every_key_of_it_is_still_given(config, tmp_path):
    assert "W9" in status_text(STATUS)
    running = relocate(config, tmp_path / "run")
    shutil.copytree(state_folder(config), state_folder(running))
    with DaemonBench(running) as bench:
        bench.connect()
        assert keys(STATUS) - keys(look(running)) == set()
