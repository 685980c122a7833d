"""`make mutants`: put each fault into a scratch copy, and see that `hil-rig explore` finds it.

With words as arguments, only the faults whose names contain them are run, and in full.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.mutants import storm_catalogue
from tests.mutants.catalogue import ELEMENTS, MUTANTS
from tests.sites import site

ROOT = Path(__file__).resolve().parents[2]


class Stale(Exception):
    """The text that a mutant replaces has changed, so the mutant would test nothing."""


def mutated(mutant):
    text = (ROOT / mutant.file).read_text()
    if (found := text.count(mutant.old)) != 1:
        raise Stale(f"{mutant.name}: {mutant.file} has {mutant.old!r} {found} times, not once")
    return text.replace(mutant.old, mutant.new)


def explore(element, mutant=None):
    with tempfile.TemporaryDirectory(prefix="mutant-") as folder:
        scratch = Path(folder)
        for part in "gateway", "etc":
            shutil.copytree(ROOT / part, scratch / part, ignore=shutil.ignore_patterns("*.pyc"))
        if mutant:
            (scratch / mutant.file).write_text(mutated(mutant))
        return subprocess.run(
            [sys.executable, "-m", "hil_rig", "explore", site(scratch, X=ELEMENTS[element])],
            cwd=scratch,
            env={**os.environ, "PYTHONPATH": folder},
            capture_output=True,
            text=True,
            check=False,
        )


def caught(mutant, result):
    """Only the expected invariant counts: a refused file or a crash shows nothing of the search."""
    return result.returncode == 1 and f'VIOLATION of "{mutant.rule.value}"' in result.stdout


def main(words):
    chosen = [each for each in MUTANTS if " ".join(words) in each.name]
    for element in dict.fromkeys(each.element for each in chosen):
        result = explore(element)
        if result.returncode != 0:
            print(f"{element} fails with no fault put in:\n{result.stdout}{result.stderr}")
            return 1
        print(f"sound   {element}, with no fault put in", flush=True)
    found = 0
    for mutant in chosen:
        try:
            result = explore(mutant.element, mutant)
        except Stale as error:
            print(f"STALE   {error}", flush=True)
            continue
        hit = caught(mutant, result)
        found += hit
        print(f"{'caught' if hit else 'MISSED'}  {mutant.name}: {mutant.rule.value}", flush=True)
        if words or not hit:
            print(result.stdout + result.stderr)
    print(f"{found} of {len(chosen)} faults were caught.")
    for_the_storm = any(" ".join(words) in each.name for each in storm_catalogue.MUTANTS)
    return 0 if (chosen or for_the_storm) and found == len(chosen) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
