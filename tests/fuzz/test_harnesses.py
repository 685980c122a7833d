"""Each harness over its seeds and a few mutations, without atheris, so that none can rot."""

import random

import pytest

from gateway.config.load import load
from gateway.problems import ConfigError
from gateway.reading.shipped import ETC
from tests.fuzz.documents import scratch
from tests.fuzz.run import HARNESSES, LONGEST, harness
from tests.sites import element, site


@pytest.mark.parametrize("name", HARNESSES)
def test_the_seeds_get_past_the_first_checks(name):
    module = harness(name)
    seeds = list(module.seeds())
    assert max(map(len, seeds)) <= LONGEST
    assert sum(map(module.attempt, seeds)) >= 4
    assert not module.attempt(b"")


@pytest.mark.parametrize("name", [name for name in HARNESSES if name != "wire"])
def test_mutated_seeds_break_nothing(name):
    module, rng = harness(name), random.Random(1)
    seeds = list(module.seeds())
    inputs = {module.mutate(rng.choice(seeds), rng) for _ in range(30)} - set(seeds)
    assert inputs
    for data in inputs:
        module.attempt(data)


@pytest.mark.parametrize("way_out", ["{}/a.yaml", " {}/a.yaml", "../" * 9 + "{}/a.yaml"])
def test_no_path_leads_out_of_the_scratch_folder(tmp_path, way_out):
    (tmp_path / "a.yaml").write_bytes((ETC / "points/ns.yaml").read_bytes())
    point = {**element("ns"), "type": way_out.format(tmp_path)}
    assert load(site(tmp_path, W=point)).elements
    with scratch() as folder, pytest.raises(ConfigError, match=f"type {folder}/.*No such file"):
        load(site(folder, W=point))
