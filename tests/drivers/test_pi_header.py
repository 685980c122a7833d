"""What holds for every driver that reaches a Raspberry Pi's header."""

import sys
from dataclasses import replace
from datetime import timedelta

import pytest

from drivers.device import DeviceError, Line
from drivers.gpiod import Gpiod
from drivers.gpiozero import Gpiozero
from drivers.rpi_gpio import RpiGpio
from tests.drivers.benches import BENCHES, GpiozeroMockBench, PinBench


@pytest.fixture(params=[bench for bench in BENCHES if issubclass(bench, PinBench)])
def bench_type(request):
    return request.param


def test_every_name_for_a_pin_is_one_place():
    places = {
        driver.locate(name, output=output)
        for driver in (Gpiod("pinctrl-rp1"), Gpiozero("lgpio"), RpiGpio())
        for name in ("17", "017", "GPIO17", "bcm17")
        for output in (False, True)
    }
    assert len(places) == 1
    assert Gpiod("expander").locate("17", output=True) not in places


@pytest.mark.parametrize("name", ["28", "-1", "BOARD11", "0x11"])
def test_a_name_that_is_no_header_pin_is_refused(name):
    with pytest.raises(ValueError, match="BCM number"):
        RpiGpio().locate(name, output=True)


@pytest.mark.parametrize("active_low", [False, True])
def test_a_broken_wire_reads_as_an_open_contact(bench, cabinet, active_low):
    cabinet.open(active_low=active_low)
    assert cabinet.levels == dict.fromkeys(bench.inputs, False)


def test_without_bias_nothing_pulls(bench, cabinet):
    cabinet.open(active_low=True, driver=replace(bench.driver, bias=False))
    assert cabinet.levels == dict.fromkeys(bench.inputs, True)  # the fakes' pins rest low


def test_an_active_high_input_on_a_pulled_up_pin_is_refused(cabinet):
    with pytest.raises(DeviceError, match="broken wire"):
        cabinet.open(inputs=["GPIO2"])
    cabinet.open(inputs=["GPIO2"], active_low=True)
    assert cabinet.levels == {"GPIO2": False}


def test_make_safe_reports_a_device_that_it_cannot_reach(bench):
    bench.fail()
    with pytest.raises(DeviceError):
        bench.driver.make_safe([Line("17")])


@pytest.mark.parametrize("bench_type", [GpiozeroMockBench])
@pytest.mark.parametrize("factory", ["lgpio", "native"])
def test_a_factory_that_would_blip_an_active_low_relay_is_refused(cabinet, factory):
    with pytest.raises(DeviceError, match="active-low relay"):
        cabinet.open(driver=Gpiozero(factory), active_low=True)


def test_settings_are_checked():
    with pytest.raises(ValueError, match="lgpio, rpigpio"):
        Gpiozero("default")
    with pytest.raises(ValueError, match="poll"):
        RpiGpio(poll=timedelta())
    with pytest.raises(ValueError, match="poll"):
        Gpiozero("mock", poll=timedelta(seconds=1))


def test_rpi_gpio_off_a_pi_is_a_clear_error(tmp_path, monkeypatch):
    (tmp_path / "RPi.py").write_text("raise RuntimeError('not a Raspberry Pi')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "RPi", raising=False)
    with pytest.raises(DeviceError, match=r"cannot run here \(not a Raspberry Pi\)"):
        RpiGpio().make_safe([Line("17")])
