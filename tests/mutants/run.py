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
from tests.mutants.mutant import Refused, Warned
from tests.sites import site

ROOT = Path(__file__).resolve().parents[2]


class Stale(Exception):
    """The text that a mutant replaces has changed, so the mutant would test nothing."""


def mutated(mutant):
    return _replaced((ROOT / mutant.file).read_text(), mutant, mutant.file, mutant.old, mutant.new)


def changed_files(mutant):
    texts = {mutant.file: mutated(mutant)}
    for file, old, new in mutant.also:
        texts[file] = _replaced(
            texts.get(file) or (ROOT / file).read_text(), mutant, file, old, new
        )
    return texts


def _replaced(text, mutant, file, old, new):
    if (found := text.count(old)) != 1:
        raise Stale(f"{mutant.name}: {file} has {old!r} {found} times, not once")
    return text.replace(old, new)


def explore(element, mutant=None):
    """Where a warning is expected, what `fieldgate check` prints comes first."""
    with tempfile.TemporaryDirectory(prefix="mutant-") as folder:
        scratch = Path(folder)
        for part in "gateway", "etc":
            shutil.copytree(ROOT / part, scratch / part, ignore=shutil.ignore_patterns("*.pyc"))
        for file, text in changed_files(mutant).items() if mutant else ():
            (scratch / file).write_text(text)
        cabinet = site(scratch, X=ELEMENTS[element])
        result = _run(scratch, "hil_rig", "explore", cabinet)
        if mutant and isinstance(mutant.rule, Warned):
            check = _run(scratch, "gateway", "check", cabinet)
            result.stderr = check.stdout + check.stderr + result.stderr
        return result


def _run(scratch, *command):
    return subprocess.run(
        [sys.executable, "-m", *command],
        cwd=scratch,
        env={**os.environ, "PYTHONPATH": str(scratch)},
        capture_output=True,
        text=True,
        check=False,
    )


def caught(mutant, result):
    """Only what is expected counts: a crash, or a file refused by chance, shows nothing."""
    words, printed = mutant.rule.value, result.stdout + result.stderr
    if isinstance(mutant.rule, Refused):
        return result.returncode == 2 and words in printed
    if isinstance(mutant.rule, Warned):
        return result.returncode == 0 and words in printed
    return result.returncode == 1 and f'VIOLATION of "{words}"' in result.stdout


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
