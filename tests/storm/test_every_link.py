import re

import pytest

from gateway.config.load import load
from gateway.protocols.sci.dialects import DIALECTS
from gateway.reading.shipped import ETC
from hil_rig.safety.storm.season import run_seed
from hil_rig.scenario.files import SHIPPED
from tests.storm import cabinets, run

EXAMPLES = sorted((*ETC.glob("*.yaml"), *SHIPPED.glob("cabinets/*.yaml")))


def test_no_rule_is_broken_on_any_link_in_any_dialect(tmp_path, capsys):
    assert set(cabinets.DIALECTS) == set(DIALECTS)
    # These seeds reach from the points and signals of one round into the sections of the next.
    status = run.main(len(cabinets.LINKS) * len(DIALECTS), 8, tmp_path, jobs=1)
    told = capsys.readouterr().out
    assert status == 0, told
    for topic in "commands that arrived", "electrical faults", "stalls", "train movements":
        assert int(re.search(rf"(\d+) {topic}", told)[1]) >= 10


@pytest.mark.slow
@pytest.mark.parametrize("config", EXAMPLES, ids=lambda each: each.stem)
def test_no_rule_is_broken_in_an_example(config):
    settings = load(config)
    for seed in range(4):
        result = run_seed(settings, seed)
        assert result.broken is None, (seed, result.broken)
        assert result.covered
