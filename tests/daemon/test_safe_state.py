from contextlib import closing
from dataclasses import dataclass
from functools import partial
from types import SimpleNamespace

import pytest

from drivers.canopen.driver import Canopen
from drivers.catalogue import DRIVERS
from drivers.device import Line
from drivers.rpi_gpio import RpiGpio
from gateway.cli import main
from gateway.config.load import load
from gateway.daemon.daemon import Daemon
from gateway.daemon.disk.files import store
from gateway.daemon.loop import new_loop
from gateway.state.outputs import OUTPUTS, outputs_record
from hil_rig.bench.daemon.bench import DaemonBench
from tests.sites import element

CABINET = """version: 1
cabinet: pi
io: {pi: {driver: RPi.GPIO, poll: 5ms, active_low: [GPIO4]}}
dead_man: {output: pi/GPIO4}
"""
MODULE_FIRST = CABINET.replace("io: {", "io: {module: {driver: canopen, channel: can0, node: 5}, ")
RECORD_1 = """{"version": 1, "outputs": ["pi/GPIO4"],
 "io": {"pi": {"driver": "RPi.GPIO", "poll": "5ms", "active_low": ["GPIO4"]}}}"""


@pytest.fixture
def driven(monkeypatch):
    lines = []

    @dataclass(frozen=True)
    class Watched(RpiGpio):
        def make_safe(self, outputs):
            lines.extend(outputs)

    monkeypatch.setitem(DRIVERS, "RPi.GPIO", Watched)
    return lines


@pytest.fixture
def has_run(tmp_path):
    (config := tmp_path / "pi.yaml").write_text(CABINET)
    settings = load(config)
    store(settings.state / OUTPUTS, outputs_record(settings.devices))
    return config


def test_the_real_daemon_leaves_the_record_that_outlasts_a_broken_file(config, capsys):
    path = config(W=element("ns"))
    with DaemonBench(path):
        path.write_text("version: 1\n\tcabinet")
    assert main(["safe-state", str(path)]) == 0
    out, err = capsys.readouterr()
    assert (out, f"{path}:2: " in err) == ("plant: 3 outputs off\n", True)


@pytest.mark.parametrize("edited", [None, "", "version: 9"])
def test_whatever_became_of_the_file_the_line_gets_the_daemons_off_level(has_run, driven, edited):
    has_run.unlink() if edited is None else has_run.write_text(edited)
    assert (main(["safe-state", str(has_run)]), driven) == (0, [Line("GPIO4", active_low=True)])


def test_an_edited_polarity_is_not_reported_as_safe(has_run, driven, capsys):
    has_run.write_text(CABINET.replace("GPIO4]", "]"))
    assert (main(["safe-state", str(has_run)]), driven) == (1, [Line("GPIO4", active_low=True)])
    assert "pi/GPIO4 MAY BE ON" in capsys.readouterr().err


def test_a_state_folder_that_cannot_be_searched_leaves_the_file(has_run, driven):
    # A name too long fails as a forbidden folder does, and does so for root too.
    config = has_run.rename(has_run.with_name("x" * 250 + ".yaml"))
    assert (main(["safe-state", str(config)]), len(driven)) == (0, 1)


def test_a_line_that_an_edit_added_is_driven_as_well_as_the_one_it_removed(has_run, driven):
    has_run.write_text(CABINET.replace("GPIO4", "GPIO5"))
    assert main(["safe-state", str(has_run)]) == 0
    assert [line.name for line in driven] == ["GPIO4", "GPIO5"]


def test_pins_do_not_wait_for_a_module_that_may_be_silent(tmp_path, driven, monkeypatch):
    monkeypatch.setattr(Canopen, "make_safe", lambda _, outputs: driven.append("module"))
    (config := tmp_path / "pi.yaml").write_text(MODULE_FIRST)
    assert main(["safe-state", str(config)]) == 0
    assert driven == [Line("GPIO4", active_low=True), "module"]


def test_nor_do_they_wait_for_one_as_the_daemon_ends(tmp_path, monkeypatch):
    closed = []
    for kind in Canopen, RpiGpio:
        device = SimpleNamespace(close=partial(closed.append, kind))
        monkeypatch.setattr(kind, "open", lambda *_, device=device: device)
    (config := tmp_path / "pi.yaml").write_text(MODULE_FIRST)
    with closing(new_loop()) as loop:
        daemon = Daemon(load(config), loop)
        daemon._open_devices()
        daemon._close_devices()
    assert closed == [RpiGpio, Canopen]


def test_a_record_of_version_1_reads(has_run, driven):
    has_run.unlink()
    (has_run.with_suffix(".state") / OUTPUTS).write_text(RECORD_1)
    assert (main(["safe-state", str(has_run)]), driven) == (0, [Line("GPIO4", active_low=True)])


def test_a_damaged_record_leaves_the_file_and_both_damaged_is_an_error(has_run, driven, capsys):
    (has_run.with_suffix(".state") / OUTPUTS).write_text("{")
    assert (main(["safe-state", str(has_run)]), len(driven)) == (0, 1)
    assert "the record is unusable" in capsys.readouterr().err
    has_run.write_text("")
    assert main(["safe-state", str(has_run)]) == 2


def test_a_state_folder_that_cannot_be_made_is_an_alarm_and_no_hindrance(config):
    path = config(W=element("ns"))
    path.with_suffix(".state").write_text("")
    with DaemonBench(path) as bench:
        bench.connect()
        assert bench.logged("ALARM test: cannot write")
