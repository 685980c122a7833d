"""Put each fault into a scratch copy, and see that `hil-rig storm` finds it by itself.

With words as arguments, only the faults whose names contain them are run, and shown in full.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from tests.mutants.run import ROOT, Stale, mutated
from tests.mutants.storm_catalogue import MUTANTS
from tests.storm.cabinets import cabinet

SEEDS = 1000


class Hunt(NamedTuple):
    seed: int | None
    """The first that broke an expected rule, if its scenario fails with the fault and only then."""
    output: str


def hunt(mutant):
    text = mutated(mutant)
    with tempfile.TemporaryDirectory(prefix="mutant-") as folder:
        scratch = Path(folder)

        def rig(*arguments):
            command = [sys.executable, "-B", "-m", "hil_rig", *map(str, arguments)]
            path = os.pathsep.join((folder, str(ROOT), str(ROOT / "hil-rig")))
            env = {**os.environ, "PYTHONPATH": path}
            return subprocess.run(
                command, cwd=scratch, env=env, capture_output=True, text=True, check=False
            )

        for part in "gateway", "etc":
            shutil.copytree(ROOT / part, scratch / part)
        (scratch / mutant.file).write_text(text)
        config = cabinet(scratch / "site", mutant.link, elements=mutant.elements)
        found = rig("storm", config, "--seeds", SEEDS)
        told = re.search(r'VIOLATION of "(.*)" with seed (\d+)', found.stdout)
        if not told or found.returncode != 1 or told[1] not in [x.value for x in mutant.rules]:
            return Hunt(None, found.stdout + found.stderr)
        (scratch / "found.yaml").write_text(found.stdout)
        faulty = rig("run", "found.yaml")
        shutil.copy(ROOT / mutant.file, scratch / mutant.file)
        sound = rig("run", "found.yaml")
        if faulty.returncode == 1 and told[1] in faulty.stdout and sound.returncode == 0:
            return Hunt(int(told[2]), found.stdout)
        return Hunt(None, found.stdout + faulty.stdout + sound.stdout)


def main(words):
    chosen = [each for each in MUTANTS if " ".join(words) in each.name]
    found = 0
    for mutant in chosen:
        try:
            seed, output = hunt(mutant)
        except Stale as error:
            print(f"STALE   {error}", flush=True)
            continue
        found += seed is not None
        verdict = "MISSED " if seed is None else f"caught with seed {seed}:"
        print(verdict, mutant.name, flush=True)
        if words or seed is None:
            print(output)
    print(f"storm caught {found} of {len(chosen)} faults.")
    return 0 if found == len(chosen) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
