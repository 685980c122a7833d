"""`fieldgate check` on the CANopen example, and on slips in it."""

from pathlib import Path

import pytest

from gateway.cli import main
from tests.config.files import edited

EXAMPLE = Path(__file__).parents[2] / "etc/canopen.yaml"
TONGUE, FROG = "channel: can0, node: 5", "channel: can0, node: 6"


@pytest.fixture
def check(tmp_path, capsys):
    def run(*changes):
        (path := tmp_path / "south.yaml").write_text(edited(EXAMPLE.read_text(), *changes))
        return main(["check", str(path)]), capsys.readouterr().err.replace(f"{path}:", "")

    return run


def test_the_example_is_sound(check):
    assert check() == (0, "")


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("channel: can0", "has no node"),
        ("channel: can0, node: 128", "frog: node must be from 1 to 127"),
        (f"{FROG}, heartbeat: 2s", "frog: heartbeat must be whole milliseconds, from 50ms to 1s"),
        (f"{FROG}, bitrate: 125000", "frog: bitrate is only for slcan"),
        (f"{FROG}, hartbeat: 1s", "hartbeat"),
        (TONGUE, "tongue and frog: both are node 5 on can0"),
        (f"{FROG}, gateway_node: 5", "tongue and frog: 5 is both a node and a gateway_node"),
        ("channel: can0, node: 127, gateway_node: 1", "127 is both a node and a gateway_node"),
    ],
)
def test_a_bad_key_is_found_with_its_line(check, keys, cause):
    status, said = check((FROG, keys))
    first = said.splitlines()[0]
    assert (status, first.startswith("11: "), cause in first) == (2, True, True)


def test_each_bus_has_its_own_node_ids(check):
    assert check((FROG, "channel: can1, node: 5")) == (0, "")


def test_one_adapter_has_one_bitrate_under_any_name(check, tmp_path):
    (tmp_path / "link").symlink_to(tmp_path / "tty")
    status, said = check(
        (TONGUE, f"interface: slcan, channel: {tmp_path}/tty, node: 5, bitrate: 125000"),
        (FROG, f"interface: slcan, channel: {tmp_path}/link, node: 6"),
    )
    assert (status, "differ in their bitrate" in said) == (2, True)


@pytest.mark.parametrize(
    ("tongue", "frog", "cause"),
    [
        ("tty@57600, node: 5", "link@57600, node: 5", "both are node 5"),
        ("tty@57600, node: 5", "tty, node: 6", "differ in the baud rate"),
        ("tty@115200, node: 5", "link, node: 6", None),
    ],
)
def test_a_baud_rate_does_not_make_it_another_adapter(check, tmp_path, tongue, frog, cause):
    (tmp_path / "link").symlink_to(tmp_path / "tty")
    status, said = check(
        (TONGUE, f"interface: slcan, channel: {tmp_path}/{tongue}"),
        (FROG, f"interface: slcan, channel: {tmp_path}/{frog}"),
    )
    assert (status, cause in said) == (2, True) if cause else (status, said) == (0, "")


def test_active_low_outputs_get_a_warning(check):
    assert check((FROG, f"{FROG}, active_low: inputs")) == (0, "")
    status, said = check((FROG, f"{FROG}, active_low: [DO5]"))
    assert status == 0
    assert said.startswith("11: warning: frog starts with its outputs low")
    assert "relays on DO5 at each power-on" in said
