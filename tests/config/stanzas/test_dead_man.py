import pytest

from gateway.cli import main
from gateway.reading.shipped import ETC

PI = "version: 1\ncabinet: pi\nio:\n  pi: {{{device}}}\n{rest}\n"
SIGNAL = """links:
  ixl: {type: rasta, interlocking: I, local_id: 2, remote_id: 1,
        channels: [{local: "127.0.0.1:1", remote: "127.0.0.1:2"}]}
signals:
  S: {type: three-aspect, link: ixl, outputs: {yellow: pi/17, green: pi/18},
      inputs: {red: pi/22, yellow: pi/23, green: pi/24}}"""
GPIO = ["driver: gpiod, chip: pinctrl-rp1", "driver: RPi.GPIO", "driver: gpiozero, factory: mock"]


@pytest.fixture
def check(tmp_path, capsys):
    def run(device, rest):
        (path := tmp_path / "pi.yaml").write_text(PI.format(device=device, rest=rest))
        return main(["check", str(path)]), capsys.readouterr().err.replace(f"{path}:", "")

    return run


@pytest.mark.parametrize("device", GPIO)
def test_gpio_outputs_without_a_dead_man_get_a_warning(check, device):
    status, said = check(device, SIGNAL)
    assert (status, said.count("\n")) == (0, 1)
    assert said.startswith("4: warning: GPIO outputs can stay on after a crash")
    assert check(device, SIGNAL + "\ndead_man: {output: pi/26}") == (0, "")


def test_other_devices_need_none(check):
    assert check("driver: wire, socket: s", SIGNAL) == (0, "")


@pytest.mark.parametrize("device", GPIO)
@pytest.mark.parametrize(
    ("pin", "low", "pull"), [(8, False, "up"), (9, False, ""), (8, True, ""), (9, True, "down")]
)
def test_a_power_on_pull_that_would_pick_the_relay(check, device, pin, low, pull):
    status, said = check(device + ", active_low: all" * low, f"dead_man: {{output: pi/{pin}}}")
    expected = f"5: warning: pi/{pin} is pulled {pull} at power-on" if pull else ""
    assert (status, said.partition(",")[0]) == (0, expected)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("output: pi/17", "pi/17 is used twice"),
        ("output: pi/26, period: 1ms", "not between 20ms and 10s"),
        ("period: 1s", "has no output"),
    ],
)
def test_faults_come_without_warnings(check, keys, cause):
    status, said = check(GPIO[0], f"{SIGNAL}\ndead_man: {{{keys}}}")
    assert (status, cause in said, "warning" in said) == (2, True, False)


def test_the_example_for_a_relay_board_has_nothing_to_warn_of(capsys):
    assert main(["check", str(ETC / "pi-relay-board.yaml")]) == 0
    out, err = capsys.readouterr()
    assert ("Dead-man: pi/GPIO26" in out, err) == (True, "")
