import subprocess
import sys
from contextlib import closing
from functools import partial
from types import SimpleNamespace

import pytest

from drivers.canopen.driver import Canopen
from drivers.device import Line
from drivers.rpi_gpio import RpiGpio
from gateway.cli import main
from gateway.config.load import load
from gateway.daemon.daemon import Daemon
from gateway.daemon.disk.record_file import store
from gateway.daemon.loop import new_loop
from gateway.problems import ConfigError
from gateway.state.outputs import OUTPUTS, outputs_record, recorded_outputs
from hil_rig.bench.daemon.bench import DaemonBench
from tests.probes import logged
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
    monkeypatch.setattr(RpiGpio, "make_safe", lambda _, outputs: lines.extend(outputs))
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
        assert logged(bench, "ALARM test: cannot write")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_record_that_an_editor_has_saved_reads(has_run, driven, encoding):
    has_run.unlink()
    text = RECORD_1.replace("\n", "\r\n\t") + "\r\n\x1a"
    (has_run.with_suffix(".state") / OUTPUTS).write_bytes(text.encode(encoding))
    assert (main(["safe-state", str(has_run)]), driven) == (0, [Line("GPIO4", active_low=True)])


def test_no_part_of_a_record_is_used_without_the_rest(has_run):
    record = has_run.with_suffix(".state") / OUTPUTS
    whole = record.read_bytes().rstrip()
    for length in range(len(whole)):
        record.write_bytes(whole[:length])
        with pytest.raises(ConfigError):
            recorded_outputs(has_run)


@pytest.mark.parametrize(
    ("sound", "damaged", "cause"),
    [
        ('["GPIO4"]', '["GPIO5"]', "which no element uses"),
        ('["GPIO4"]', "null", "'null' is not outputs, inputs, all or a list"),
        ('["GPIO4"]', '[["GPIO4"]]', "must be a single value"),
        ('["GPIO4"]', '["GPIO4"], "active_low": []', "pi repeats a key"),
        ('["GPIO4"]', "[" * 100_000, "recursion"),
        ('["GPIO4"]}}}', '["GPIO4"]}}', "outputs.json:2: not valid JSON"),
        ("active_low", "active_lox", "unknown key 'active_lox'"),
        ('"pi/GPIO4"', '"pi/GPIO4", "pi/4"', "used twice"),
        ('"pi/GPIO4"', '"pi/GPIO4", "pj/GPIO5"', "unknown device 'pj'"),
        ('"5ms"', '"5s"', "poll must be from"),
        ('"version": 1', '"version": 2', "needs a newer fieldgate"),
        ('"version": 1', '"version": true', "not a whole number"),
        (RECORD_1, "[]", "must hold keys"),
    ],
    ids=lambda text: text[:20],
)
def test_a_record_with_any_fault_drives_nothing(has_run, driven, capsys, sound, damaged, cause):
    has_run.unlink()
    (has_run.with_suffix(".state") / OUTPUTS).write_text(RECORD_1.replace(sound, damaged))
    assert (main(["safe-state", str(has_run)]), driven) == (2, [])
    assert cause in capsys.readouterr().err


def test_a_recorded_module_waits_for_a_pin_that_an_edit_added(tmp_path, driven, monkeypatch):
    monkeypatch.setattr(Canopen, "make_safe", lambda _, outputs: driven.append(Line("module")))
    (config := tmp_path / "pi.yaml").write_text(MODULE_FIRST)
    store(load(config).state / OUTPUTS, outputs_record(load(config).devices))
    config.write_text(MODULE_FIRST.replace("GPIO4", "GPIO5"))
    assert main(["safe-state", str(config)]) == 0
    assert [line.name for line in driven] == ["GPIO4", "GPIO5", "module"]


# The benches' fakes, but not the benches, which import python-can and so asyncio.
FIRST_PIN = """
import sys
from types import SimpleNamespace
from tests.drivers import fake_gpiod, fake_rpi_gpio
import gpiod
from gpiozero.pins.local import LocalPiFactory

class History(list):
    def __iadd__(self, levels):
        print(*levels, "with", {"asyncio", "yaml"} & sys.modules.keys() or "neither")
        raise SystemExit

    def append(self, level):
        self += [level]

chip, board = fake_gpiod.Chip("pinctrl-bcm2711"), fake_rpi_gpio.GPIO()
chip.history = board.history = History()
gpiod.Chip, sys.modules["RPi"] = lambda _: chip, SimpleNamespace(GPIO=board)
LocalPiFactory._get_revision = lambda _: 0xA02082

from gateway.cli import main
main(sys.argv[1:])
"""


@pytest.mark.parametrize(
    "driver", ["RPi.GPIO", "gpiod, chip: /a/fake/chip", "gpiozero, factory: rpigpio"]
)
def test_the_first_pin_waits_for_neither_asyncio_nor_yaml(tmp_path, driver, pytestconfig):
    cabinet = MODULE_FIRST.replace("RPi.GPIO, poll: 5ms", driver)
    (config := tmp_path / "pi.yaml").write_text(
        cabinet.replace("io: {", "io: {plant: {driver: wire, socket: plant.sock}, ")
    )
    store(load(config).state / OUTPUTS, outputs_record(load(config).devices))
    command = [sys.executable, "-c", FIRST_PIN, "safe-state", config]
    told = subprocess.check_output(command, text=True, cwd=pytestconfig.rootpath)
    assert told.splitlines()[0] == "(4, True) with neither"
