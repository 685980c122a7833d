"""The least travel time, the keys of checked circuits, and wiring that can run away."""

import pytest
import yaml

from gateway.config.load import load
from gateway.problems import ConfigError
from gateway.reading.shipped import ETC
from gateway.times import MS
from tests.sites import CHANNELS, design, element, site


@pytest.mark.parametrize(
    ("keys", "ms"),
    [
        ({}, 1000),
        ({"move_timeout": "60s"}, 1000),
        ({"move_timeout": "900ms"}, 75),
        ({"move_timeout": "3s", "min_travel": "2s"}, 2000),
        ({"min_travel": "0s"}, 0),
    ],
)
def test_a_shorter_time_out_shortens_the_least_travel_unless_that_is_given(keys, ms):
    assert design("ns", **keys).min_travel == ms * MS


def test_the_least_travel_must_be_under_the_time_out():
    with pytest.raises(ConfigError, match=r"min_travel \(12 s\) must be shorter than move_timeout"):
        design("ns", min_travel="12s")


def warnings(path):
    return [each.cause for each in load(path).warnings]


@pytest.mark.parametrize(
    ("kind", "outputs", "warned"),
    [("ns", "WR WLR", True), ("ns", None, False), ("mj81-separate", "WR WLR MCR", False)],
)
def test_a_polarity_output_with_no_contactor_is_accepted_with_a_warning(
    tmp_path, kind, outputs, warned
):
    found = warnings(site(tmp_path, W=element(kind, outputs)))
    assert ["W can run away" in each and "no contactor" in each for each in found] == [
        True
    ] * warned


def test_so_is_one_on_another_device_than_the_lock(tmp_path):
    path = site(tmp_path, W=element("mj81-separate", "WR WLR MCR"))
    cabinet = yaml.safe_load(path.read_text())
    cabinet["io"]["other"] = {"driver": "wire", "socket": "other.sock"}
    cabinet["points"]["W"]["outputs"]["WR"] = "other/WR"
    path.write_text(yaml.safe_dump(cabinet))
    (warning,) = warnings(path)
    assert "W can run away: WR is a polarity output on another device than WLR" in warning


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("back: red_back", "back: red", "red has two jobs"),
        ("up: green_relay", "up: yellow_relay", "up yellow_relay has two jobs: yellow and green"),
        ("back: red_back", "up: red_back", "red has no coil"),
        ("{coil: ISR, up: ISR}", "{coil: green, up: ISR}", "coil green has two jobs"),
        ("{coil: ISR, up: ISR}", "{coil: dark, up: ISR}", "dark is kept for"),
        ("{coil: ISR, up: ISR}", "{coil: ISR, up: {not: ISR}}", "a cut cable would prove it"),
        ("{coil: ISR, up: ISR}", "{coil: ISR}", "isolator has no up"),
    ],
)
def test_a_slip_in_a_checked_signal_is_named(tmp_path, old, new, cause):
    text = (ETC / "signals/three-aspect-checked.yaml").read_text()
    (tmp_path / "own.yaml").write_text(text.replace(old, new))
    keys = {**element("three-aspect-checked"), "type": "own.yaml"}
    with pytest.raises(ConfigError, match=cause):
        load(site(tmp_path, S=keys))


@pytest.mark.parametrize("kind", CHANNELS)
def test_a_shipped_type_has_just_its_channels(kind):
    made = design(kind)
    assert [set(made.outputs), set(made.inputs)] == [set(each.split()) for each in CHANNELS[kind]]
