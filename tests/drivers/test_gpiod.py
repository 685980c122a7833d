import pytest
from gpiod import LineSettings

from drivers.device import DeviceError, Line
from drivers.gpiod import Gpiod
from tests.drivers.benches import GpiodBench


@pytest.fixture
def bench_type():
    return GpiodBench


@pytest.mark.parametrize("chip", ["", "0", "gpiochip4"])
def test_a_chip_number_is_refused(chip):
    with pytest.raises(ValueError, match="label"):
        Gpiod(chip)


def test_a_chip_by_path_and_lines_by_name(tmp_path, bench, cabinet):
    chip = bench.add_chip("expander")
    chip.names[5] = "RELAY1"
    driver = Gpiod(str(tmp_path / "gpiochip2"))
    cabinet.open(driver=driver, outputs=["RELAY1"], inputs=["007"]).write("RELAY1", True)
    assert chip.history == [(5, False), (5, True)]
    assert cabinet.levels == {"007": False}


def test_a_link_to_a_chip_is_not_a_second_chip(tmp_path, cabinet):
    (tmp_path / "gpiochip4").symlink_to("gpiochip1")
    cabinet.open()
    assert cabinet.readings


def test_two_chips_with_one_label_are_refused(bench, cabinet):
    bench.add_chip(bench.driver.chip)
    with pytest.raises(DeviceError, match="give the chip's path"):
        cabinet.open()


@pytest.mark.parametrize(
    ("outputs", "cause"),
    [
        (["99"], "has no line 99"),
        (["RELAY9"], "has no line RELAY9"),
        (["17", "GPIO17"], "are one line"),
        ([str(offset) for offset in range(65)], "at most 64"),
    ],
)
def test_lines_that_can_never_work_are_refused(cabinet, outputs, cause):
    with pytest.raises(DeviceError, match=cause):
        cabinet.open(outputs=outputs)


def test_an_unknown_label_is_reported_with_the_labels_that_exist(cabinet):
    cabinet.open(driver=Gpiod("pinctrl-rp1"))
    assert "pinctrl-bcm2711" in cabinet.losses[0]


def test_a_busy_line_is_named_and_waited_for(bench, cabinet):
    other = bench.board.request_lines({18: LineSettings()}, consumer="gpioset")
    cabinet.open()
    other.release()
    cabinet.run()
    assert cabinet.losses == ["GPIO chip pinctrl-bcm2711: line 18 is held by gpioset"]
    assert cabinet.levels


def test_make_safe_does_what_it_can_and_names_the_rest(bench):
    other = bench.board.request_lines({17: LineSettings()}, consumer="gpioset")
    bench.crash("18", True)
    with pytest.raises(DeviceError, match="17 is held by gpioset"):
        bench.driver.make_safe([Line("17"), Line("18")])
    other.release()
    assert dict(bench.history()) == {"18": False}


@pytest.mark.parametrize("active_low", [False, True])
def test_a_short_break_is_heard_behind_another_contacts_bounce(bench, cabinet, active_low):
    bench.apply("22", not active_low)
    cabinet.open(active_low=active_low)
    bench.apply("22", active_low)
    bench.apply("22", not active_low)
    for edge in range(200):
        bench.apply("23", edge % 2 == 0)
    cabinet.turn()
    assert [levels["22"] for levels in cabinet.readings if "22" in levels] == [True, False, True]


def test_an_overflowing_queue_proves_nothing(bench, cabinet):
    cabinet.open().write("17", True)
    for edge in range(1100):
        bench.apply("23", edge % 2 == 0)
    cabinet.run(0.05)
    assert "line 23 changes faster" in cabinet.losses[0]
    assert dict(bench.history())["17"] is False


def test_a_change_without_an_edge_is_found_by_reading_again(bench, cabinet):
    cabinet.open()
    bench.board.applied[22] = True
    cabinet.run()
    assert cabinet.levels["22"] is True
