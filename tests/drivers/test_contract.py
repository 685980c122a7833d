"""What every driver promises. Off is the electrical level `active_low`, and on is the other."""

import shlex
import subprocess
import sys

import pytest

from drivers.catalogue import DRIVERS, driver_named
from drivers.device import DeviceError, Line
from tests.drivers.benches import BENCHES

both_polarities = pytest.mark.parametrize("active_low", [False, True])


@pytest.fixture(params=BENCHES)
def bench_type(request):
    return request.param


def test_every_driver_has_a_bench(tmp_path, monkeypatch):
    covered = set()
    for bench_type in BENCHES:
        bench = bench_type(tmp_path, monkeypatch)
        covered.add(type(bench.driver))
        bench.close()
    assert covered == set(map(driver_named, DRIVERS))


def test_no_hardware_library_is_imported_until_a_device_is_opened():
    script = (
        "import sys, drivers.catalogue as c; [*map(c.driver_named, c.DRIVERS)]; print(*sys.modules)"
    )
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"can", "gpiod", "gpiozero", "RPi", "gateway", "asyncio"} & set(modules)


@both_polarities
def test_outputs_start_off_and_stay_off_without_a_blip(bench, cabinet, active_low):
    cabinet.open(active_low=active_low).close()
    assert set(bench.history()) == {(line, active_low) for line in bench.outputs}


@both_polarities
def test_inputs_are_logical_and_come_whole_and_then_as_changes(bench, cabinet, active_low):
    made, broken = bench.inputs
    bench.apply(made, not active_low)
    bench.apply(broken, active_low)
    cabinet.open(active_low=active_low)
    bench.apply(made, active_low)
    cabinet.run()
    assert cabinet.readings == [{made: True, broken: False}, {made: False}]
    assert not cabinet.losses


def test_a_device_without_inputs_says_that_it_works_and_that_it_is_lost(bench, cabinet):
    device = cabinet.open(inputs=[])
    assert cabinet.readings == [{}]
    bench.fail()
    device.write(bench.outputs[0], True)
    cabinet.run()
    assert len(cabinet.losses) == 1


def test_a_device_that_nothing_uses_is_no_fault(cabinet):
    cabinet.open(outputs=[], inputs=[])
    assert (cabinet.readings, cabinet.losses) == ([{}], [])


@both_polarities
def test_writes_arrive_in_order(bench, cabinet, active_low):
    device = cabinet.open(active_low=active_low)
    first, second = bench.outputs
    writes = [(second, True), (first, True), (second, False), (first, False), (second, True)]
    start = len(bench.history())
    for write in writes:
        device.write(*write)
    assert bench.history()[start:] == [(line, on != active_low) for line, on in writes]


@both_polarities
def test_close_turns_everything_off_and_is_final(bench, cabinet, active_low):
    device = cabinet.open(active_low=active_low)
    for line in bench.outputs:
        device.write(line, True)
    device.close()
    device.close()
    device.write(bench.outputs[0], True)
    heard = list(cabinet.readings)
    cabinet.run()
    bench.apply(bench.inputs[0], not active_low)
    cabinet.run()
    assert dict(bench.history()) == dict.fromkeys(bench.outputs, active_low)
    assert (cabinet.readings, cabinet.losses) == (heard, [])


def test_close_does_not_raise_when_the_device_has_gone(bench, cabinet):
    device = cabinet.open()
    bench.fail()
    device.close()
    cabinet.run()
    assert not cabinet.losses


@both_polarities
def test_make_safe_leaves_nothing_on(bench, active_low):
    for line in bench.outputs:
        bench.crash(line, not active_low)
    start = len(bench.history())
    bench.driver.make_safe([Line(line, active_low) for line in bench.outputs])
    assert all(level == active_low for _, level in bench.history()[start:])
    assert all(level == active_low for level in dict(bench.history()).values())


@both_polarities
@pytest.mark.parametrize("noticed_by_a_write", [False, True])
def test_a_lost_device_returns_with_outputs_off(bench, cabinet, active_low, noticed_by_a_write):
    coil = bench.outputs[0]
    for line in bench.inputs:
        bench.apply(line, not active_low)
    device = cabinet.open(active_low=active_low)
    for outage in (1, 2):
        device.write(coil, True)
        assert bench.history()[-1] == (coil, not active_low)
        start = len(bench.history())
        bench.fail()
        if noticed_by_a_write:
            device.write(coil, True)
        cabinet.run(1)
        assert (len(cabinet.losses), cabinet.levels) == (outage, {})
        bench.mend()
        while not cabinet.levels and cabinet.loop.now < 10:
            device.write(coil, True)
            cabinet.run(0.01)
        assert cabinet.readings[-1] == dict.fromkeys(bench.inputs, True)
        assert set(bench.history()[start:]) == {(line, active_low) for line in bench.outputs}


def test_a_device_that_is_absent_at_start_is_waited_for(bench, cabinet):
    bench.fail()
    cabinet.open(inputs=[])
    assert (len(cabinet.losses), cabinet.readings) == (1, [])
    bench.mend()
    cabinet.run()
    assert (len(cabinet.losses), cabinet.readings) == (1, [{}])


@pytest.mark.parametrize("bench_type", [bench for bench in BENCHES if bench.library])
def test_a_missing_library_is_named_with_the_command_that_installs_it(bench, cabinet, monkeypatch):
    bench.close()
    module, requirement = bench.library
    for name in [name for name in sys.modules if name.partition(".")[0] == module]:
        monkeypatch.setitem(sys.modules, name, None)
    for attempt in (cabinet.open, lambda: bench.driver.make_safe([Line(bench.outputs[0])])):
        with pytest.raises(DeviceError) as error:
            attempt()
        command = str(error.value).rpartition("install it: ")[2]
        assert shlex.split(command) == [sys.executable, "-m", "pip", "install", requirement]


def test_lines_have_their_own_places(bench):
    places = [bench.driver.locate(line, output=True) for line in bench.outputs]
    places += [bench.driver.locate(line, output=False) for line in bench.inputs]
    assert len(set(places)) == 4
    with pytest.raises(ValueError, match="''"):
        bench.driver.locate("", output=True)
