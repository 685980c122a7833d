"""`hil-rig storm`."""

from pathlib import Path

from gateway.commands.exits import FAILED
from gateway.config.load import load
from hil_rig.safety.storm.season import storm

SEEDS = 100


def main(config: Path, seeds: int | None, seed: int | None, jobs: int | None) -> int:
    load(config)
    first = seed or 0
    count = seeds or (SEEDS if seed is None else 1)
    return 0 if storm(lambda _: config, range(first, first + count), jobs) else FAILED
