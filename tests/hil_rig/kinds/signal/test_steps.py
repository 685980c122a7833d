import pytest

from gateway.config.load import load
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.scenario.results import Outcome
from hil_rig.scenario.session import Session
from hil_rig.scenario.steps import read_step
from tests.sites import element, site, with_indications


@pytest.fixture
def config(tmp_path):
    speeds = with_indications("de-ks", "speed_40 ahead_60")
    return site(tmp_path, N1=speeds, S1=element("three-aspect"))


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ("show N1 caution speed 60", "unknown indication of speed '60'"),
        ("show N1 caution speed", "after speed, give the indication of speed: 40"),
        ("show N1 caution route left", "unknown indicator of N1 'route'"),
        ("show N1 caution speed 40 speed 40", "unknown indicator of N1 'speed'"),
        ("show S1 caution speed 40", "is too much after caution"),
        ("expect aspect N1 caution dark", "a dark signal reports just dark"),
        ("expect lamps N1 flashing yellow", "unknown lamp of N1 that flashes 'yellow'"),
        ("expect lamps N1", "after N1, give the lamp of N1"),
        ("inject burnt-filament N1 green", "there is no lamp of N1 with a reserve"),
    ],
)
def test_a_mistake_is_named(config, step, cause):
    with pytest.raises(ValueError, match=cause):
        read_step(step, load(config))


@pytest.mark.parametrize(
    ("command", "condition", "holds"),
    [
        ("caution speed-ahead 60 speed 40", "aspect N1 caution speed 40 speed-ahead 60", True),
        ("caution speed 40", "aspect N1 caution", False),
        ("caution speed 40", "lamps N1 yellow", False),
        ("flashing-green", "lamps N1 green", False),
        ("proceed", "lamps N1 flashing green", False),
        ("proceed", "lamps N1 green", True),
        ("proceed speed-ahead 60", "connection N1 down", True),
    ],
)
def test_a_condition_means_just_what_it_says(config, command, condition, holds):
    with SimulatedBench(config) as bench:
        bench.connect()
        session = Session(bench)
        session.do(f"show N1 {command}")
        assert (session.do(f"expect {condition} within 3s")[0].outcome is Outcome.PASSED) is holds
