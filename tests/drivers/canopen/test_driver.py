"""Keys, lines, and `make_safe`."""

from datetime import timedelta

import pytest
from canopen import SdoAbortedError

from drivers.canopen.driver import Canopen
from drivers.device import DeviceError, Line
from tests.drivers.canopen.terms import changes, frame, on
from tests.drivers.canopen_node import everything


def test_make_safe_picks_no_relay_that_an_earlier_call_dropped(bench, module):
    """As after an edit: first the lines of the last daemon, then those that the file adds."""
    bench.driver.make_safe([Line("DO1", active_low=True)])
    module.history.clear()
    bench.driver.make_safe([Line("DO2")])
    module.hear(frame(0, 2, 5))
    assert (changes(module), module.setting(0x6206, 1)) == ([], 0b11)


def test_make_safe_drops_every_relay_of_a_module_that_refuses_error_values(bench, module):
    def refuse(**write):
        if write["index"] == 0x6207:
            raise SdoAbortedError(0x06020000)

    module.local.add_write_callback(refuse)
    module.drive({"DO1": True, "DO9": True})
    with pytest.raises(DeviceError, match="refuses to set its error values"):
        bench.driver.make_safe([Line("DO1"), Line("DO9")])
    assert not on(module)


def test_make_safe_says_when_it_got_no_answer(bench, module, monkeypatch):
    monkeypatch.setattr("drivers.canopen.driver._PATIENCE", 0.01)
    module.deaf = everything
    with pytest.raises(DeviceError, match="node 5 on can0: no answer"):
        bench.driver.make_safe([Line("DO1")])
    assert not bench.cable.sockets


@pytest.mark.parametrize(
    "keys",
    [
        {"node": 0},
        {"node": 127},
        {"gateway_node": 128},
        {"interface": "virtual"},
        {"channel": "/dev/ttyACM0"},
        {"channel": "ttyACM0", "interface": "slcan"},
        {"bitrate": 125_000},
        {"bitrate": 125, "interface": "SLCAN", "channel": "/dev/ttyACM0"},
        {"heartbeat": timedelta(milliseconds=49)},
        {"heartbeat": timedelta(microseconds=100_500)},
    ],
)
def test_a_bad_key_is_named_first_in_its_error(keys):
    with pytest.raises(ValueError, match=f"^{next(iter(keys))} "):
        Canopen(**{"channel": "can0", "node": 5, **keys})


@pytest.mark.parametrize("line", ["DO0", "DO65", "DI1", "1", "DO", "DO1\n"])
def test_a_bad_line_is_refused(bench, line):
    assert bench.driver.locate("do01", output=True) == bench.driver.locate("DO1", output=True)
    with pytest.raises(ValueError, match="write DO1 to DO64"):
        bench.driver.locate(line, output=True)
