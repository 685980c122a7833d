import pytest

from gateway.config.load import load
from gateway.problems import ConfigError

CABINET = """\
version: 1
cabinet: pi
io:
  pi: {DEVICE}
links:
  ixl:
    {type: rasta, interlocking: I, local_id: 2, remote_id: 1,
     channels: [{local: "127.0.0.1:1", remote: "127.0.0.1:2"}]}
signals:
  S:
    type: three-aspect
    link: ixl
    outputs: {yellow: pi/17, green: pi/18}
    inputs: {red: pi/2, yellow: pi/5, green: pi/6}
"""


@pytest.mark.parametrize(
    ("device", "cause"),
    [
        ("driver: gpiod, chip: pinctrl-bcm2711", "pin 2 has a pull-up"),
        ("driver: RPi.GPIO", "pin 2 has a pull-up"),
        ("driver: gpiozero, factory: LGPIO, active_low: all", "would pick an active-low relay"),
    ],
)
def test_what_a_driver_cannot_serve_is_found_without_hardware(tmp_path, device, cause):
    (tmp_path / "pi.yaml").write_text(CABINET.replace("DEVICE", device))
    with pytest.raises(ConfigError, match=f"pi.yaml:4: pi: .*{cause}"):
        load(tmp_path / "pi.yaml")


def test_a_poll_no_shorter_than_the_debounce_is_refused(tmp_path):
    device = "driver: RPi.GPIO, active_low: inputs, poll: 20ms"
    (tmp_path / "pi.yaml").write_text(CABINET.replace("DEVICE", device))
    with pytest.raises(ConfigError, match="S has a debounce of 20 ms, which must be longer"):
        load(tmp_path / "pi.yaml")
