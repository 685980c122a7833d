"""`make storm`: seeds spread over every link type, dialect and kind of element.

python -m tests.storm.run [SEEDS [FIRST]]
"""

import sys
from pathlib import Path

from hil_rig.safety.storm.season import storm
from tests.storm.cabinets import cabinets

ROUNDS = 8
FOLDER = Path(__file__).resolve().parents[2] / "build" / "storm"
"""The cabinets are kept, since the scenario of a failure names its own."""


def main(seeds=10_000, first=0, folder=FOLDER, jobs=None):
    paths = cabinets(folder, ROUNDS)
    chosen = range(first, first + seeds)
    passed = storm(lambda seed: paths[seed % len(paths)], chosen, jobs)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
