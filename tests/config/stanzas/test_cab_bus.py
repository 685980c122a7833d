import pytest

from gateway.config.load import load
from gateway.config.schedule.wiring_table import wiring_table
from gateway.problems import ConfigError
from gateway.protocols.cab_bus.frames import Role
from gateway.protocols.cab_bus.settings import BusSettings
from tests.sites import element, site

ELEMENTS = {"W": element("ns"), "S": element("three-aspect")}


def test_a_file_with_only_a_bus_is_valid(tmp_path):
    path = tmp_path / "cab.yaml"
    path.write_text(
        "version: 1\ncabinet: cab\n"
        "cab_bus: {port: /dev/serial/by-id/usb-FTDI_A1-if00-port0, role: ATP1, first_search: 120s}"
    )
    assert load(path).cab.bus == BusSettings(Role.ATP1)
    assert "atp1 on /dev/serial/by-id/usb-FTDI_A1-if00-port0" in wiring_table(load(path))


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"role": "atp3"}, "'atp3' is not atp1, atp2, mmi1 or mmi2"),
        ({"guard": "25"}, "has no unit"),
        ({"guard": "90ms"}, "not between 4ms and 50ms"),
        ({"baud": 300}, "not between 9600"),
        ({"baud": 9600, "guard": "50ms"}, "no room for data"),
        ({"baud": 9600, "guard": "10ms"}, "lets the MMI run into the next BP"),
        ({"crc": "crc33"}, "did you mean crc32?"),
        ({"signals": {"W": {}}}, "unknown signal 'W'"),
        ({"signals": {"S" * 300: {}}}, "unknown signal 'SSS"),
        ({"signals": {"신호": {}}}, "unknown signal '신호'"),
        ({"points": ["W" * 300]}, "unknown point 'WWW"),
        ({"role": "mmi1", "buttons": {"확인": "plant/ack"}}, "not in Latin-1"),
        ({"signals": {"S": {"procede": 100}}}, "did you mean proceed?"),
        ({"points": ["S"]}, "unknown point 'S'"),
        ({"role": "mmi1", "points": ["W"]}, "only an ATP sends points"),
        ({"buttons": {"ack": "plant/ack"}}, "only an MMI sends buttons"),
        ({"role": "mmi1", "buttons": {"ack": "plant/W.NKR"}}, "used twice"),
        ({"role": "mmi1", "buttons": {"ack": "cab_bus/ack"}}, "proves nothing"),
        ({"role": "mmi1", "buttons": {f"b{n}": f"plant/{n}" for n in range(99)}}, "half a slot"),
    ],
)
def test_each_mistake_makes_one_message(tmp_path, keys, cause):
    with pytest.raises(ConfigError) as error:
        load(site(tmp_path, cab_bus={"role": "atp1", **keys}, **ELEMENTS))
    assert [cause in problem.cause for problem in error.value.problems] == [True], error.value


@pytest.mark.parametrize(
    ("keys", "causes"),
    [
        ({"signals": {"S": {"proceed": 150, "caution": 450}}}, ["caution allows 450 km/h"]),
        ({"signals": {"S": {"proceed": 45, "caution": 45, "stop": 0}}}, []),
        ({"baud": 19200}, ["covers 12 ms of latency"]),
        ({"baud": 19200, "guard": "25ms"}, []),
    ],
)
def test_what_is_probably_a_slip_is_warned_of(tmp_path, keys, causes):
    warnings = load(site(tmp_path, cab_bus={"role": "atp1", **keys}, **ELEMENTS)).warnings
    assert all(cause in each.cause for cause, each in zip(causes, warnings, strict=True))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("plant/S.red", "proves nothing"),
        ("plant/W.NKR", "proves nothing"),
        ("plant/S.green", "inputs only"),
    ],
)
def test_a_button_serves_no_point_or_signal(tmp_path, line, cause):
    path = site(tmp_path, **ELEMENTS)
    path.write_text(path.read_text().replace(line, "cab_bus/ack", 1))
    with pytest.raises(ConfigError, match=cause):
        load(path)
