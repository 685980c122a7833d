"""Every chosen mutant against the tests. `run` starts it in a copy that no edit can disturb."""

import argparse
import fcntl
import hashlib
import os
import pickle
import sys
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from pathlib import Path
from time import monotonic

from hypothesis import Phase, settings

from tests.mutation import explanations, score
from tests.mutation.forked import Collected, side_by_side
from tests.mutation.mutants import mutants_of
from tests.mutation.order import Order
from tests.mutation.survey import Unsound, module_of, survey
from tests.mutation.trial import Cold, Warm
from tests.mutation.verdicts import Verdict

SOURCES = "gateway/elements/**/*.py", "gateway/cabinet/**/*.py", "gateway/protocols/sci/pdi*.py"
READERS = (
    "gateway/elements/readers/*.py",
    *(f"gateway/elements/*/{x}.py" for x in ("reader", "type_file", "type_file/*")),
)
"""These read files, and the tests of the configuration are not among the killers."""
TESTS = (
    "tests/elements/**/test_*.py",
    "tests/cabinet/**/test_*.py",
    "tests/protocols/sci/test_pdi*.py",
)
LEFT_OUT = "a_hundred", "faults_on_one_lan_at_a_time", "every_link_keeps_the_bound"
"""These try the links under load. They would take half the time, and kill nothing more."""
SAMPLE = 0.2
"""The seconds of tests that an explained survivor meets. One without an explanation meets all."""
MAKERS = "tests/mutation/mutants.py", "tests/mutation/operators.py", "constraints.txt"
SHARED = "gateway.daemon.daemon", "hil_rig.bench.simulated.bench"
"""Imported once, and not by each child."""


@dataclass
class Entry:
    verdict: Verdict
    tree: str
    """The digest of all the code and tests that it was reached with."""
    scope_sum: int
    seconds: float
    """How much testing it was allowed."""


class Campaign:
    def __init__(self, options):
        self._options = options
        self._cache = options.cache
        self._sources = sorted({*_found(SOURCES)} - {*_found(READERS)})
        self._tests = _found(TESTS)
        everything = _found(["*/**/*.py", "etc/**/*.yaml"])
        self._tree = _digest(everything)
        self._code = _digest(each for each in everything if not Path(each).name.startswith("test_"))
        self._only = [words.partition(":")[::2] for words in options.only or [""]]
        self._files = [x for x in self._sources if any(path in x for path, _ in self._only)]
        self._explanations = explanations.read(Path("tests/mutation/survivors"))
        self._entries = dict(_load(self._cache / "verdicts"))

    def passes(self):
        others = [each for each in self._sources if not self._chosen(each, "")]
        return score.report(self._verdicts(), self._explanations, others)

    def _verdicts(self):
        if not (mutants := self._mutants()):
            raise ValueError(f"no mutant fits {' or '.join(self._options.only)}")
        waiting = [each for each in mutants if not self._stands(each)]
        print(f"{len(mutants)} mutants, of which {len(waiting)} are to be tried.", flush=True)
        _save(self._cache / "verdicts", "wb", self._entries.items())
        if waiting:
            self._order = Order(self._killers())
            for each in mutants:
                if (entry := self._entry(each)) and not entry.verdict.fate.alive:
                    self._order.learn(each, entry.verdict.test)
            jobs = (partial(self._job, waiting, job) for job in range(self._options.jobs))
            if not all(side_by_side(jobs)):
                raise Unsound("the trials broke off")
            self._entries = dict(_load(self._cache / "verdicts"))
        return {(each.file, each.name): self._entry(each).verdict for each in mutants}

    def _mutants(self):
        keys = {file: _digest([file, *MAKERS]) for file in self._sources}
        known = dict(_load(self._cache / "mutants"))
        for file in self._files:
            if keys[file] not in known:
                known[keys[file]] = mutants_of(file, Path(file).read_text())
        _save(self._cache / "mutants", "wb", [x for x in known.items() if x[0] in keys.values()])
        return [x for file in self._files for x in known[keys[file]] if self._chosen(file, x.scope)]

    def _chosen(self, file, scope):
        return any(path in file and name in scope for path, name in self._only)

    def _entry(self, mutant):
        return self._entries.get((mutant.file, mutant.name))

    def _stands(self, mutant):
        if not (entry := self._entry(mutant)):
            return False
        trusted = self._options.changed and entry.scope_sum == mutant.scope_sum
        if not entry.verdict.fate.alive:
            return trusted or entry.tree == self._tree
        trusted = trusted and self._explained(mutant) and not entry.verdict.test
        return (trusted or entry.tree == self._tree) and entry.seconds >= self._allowance(mutant)

    def _explained(self, mutant):
        return explanations.explanation_of(mutant.file, mutant.name, self._explanations)

    def _allowance(self, mutant):
        return self._options.sample if self._explained(mutant) else self._options.limit

    def _killers(self):
        keys = {file: (self._code, _digest([file])) for file in self._tests}
        known = dict(_load(self._cache / "survey"))
        if new := [file for file in self._tests if keys[file] not in known]:
            print(f"Running the tests of {len(new)} files with no mutant.", flush=True)
            killers = survey(new, self._sources, LEFT_OUT)
            known |= {keys[file]: [x for x in killers if x.file == file] for file in new}
            _save(self._cache / "survey", "wb", [(key, known[key]) for key in keys.values()])
        return [each for key in keys.values() for each in known[key]]

    def _job(self, mutants, job, answer):
        def then(tests):
            self._try([each for each in own if each.in_function], Warm(tests).judge)
            answer(True)

        # A function stays with one job, since its mutants have the same killers.
        own = [each for each in mutants if each.scope_sum % self._options.jobs == job]
        self._try([each for each in own if not each.in_function], Cold(job).judge)
        Collected(self._tests, then, job)

    def _try(self, mutants, judge):
        for file in dict.fromkeys(each.file for each in mutants):
            began, own = monotonic(), [each for each in mutants if each.file == file]
            alive = sum(self._try_one(each, judge).fate.alive for each in own)
            print(
                f"{file}: {len(own)} tried, {alive} alive, {monotonic() - began:.0f} s", flush=True
            )

    def _try_one(self, mutant, judge):
        last, seconds = self._entry(mutant), self._allowance(mutant)
        verdict = judge(mutant, self._order.of(mutant, last and last.verdict.test), seconds)
        if not verdict.fate.alive:
            self._order.learn(mutant, verdict.test)
        key = mutant.file, mutant.name
        self._entries[key] = Entry(verdict, self._tree, mutant.scope_sum, seconds)
        _save(self._cache / "verdicts", "ab", [(key, self._entries[key])])
        return verdict


def _found(patterns):
    return sorted(str(path) for pattern in patterns for path in Path().glob(pattern))


def _digest(files):
    return hashlib.sha256(repr([(x, Path(x).read_bytes()) for x in files]).encode()).hexdigest()


def _save(path, mode, records):
    with path.open(mode) as file:
        for each in records:
            file.write(pickle.dumps(each))


def _load(path):
    """As far as it can be read: a run may have been ended in mid-write."""
    try:
        with path.open("rb") as file:
            while True:
                yield pickle.load(file)
    except (FileNotFoundError, EOFError, pickle.UnpicklingError):
        return


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.mutation.run")
    parser.add_argument("only", nargs="*", help="part of a path, and after a colon of a function")
    parser.add_argument("--cache", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument(
        "--changed",
        action="store_true",
        help="keep the kills and the explained survivors of every function that has not changed",
    )
    parser.add_argument("--jobs", type=int, default=1, choices=range(1, 65), metavar="N")
    for name, default, whom in ("sample", SAMPLE, "explained"), ("limit", "inf", "unexplained"):
        text = f"of tests for each {whom} survivor (default: {default})"
        parser.add_argument(f"--{name}", type=float, default=default, metavar="SECONDS", help=text)
    options = parser.parse_args()
    options.cache.mkdir(exist_ok=True)
    fcntl.flock(os.open(options.cache, os.O_RDONLY), fcntl.LOCK_EX)  # a second run waits its turn
    # The gateway imports some sources only when a cabinet needs them: too late to put a mutant in.
    for module in *SHARED, *map(module_of, _found(SOURCES)):
        import_module(module)
    settings.register_profile(
        "repeatable", derandomize=True, deadline=None, phases=[Phase.generate]
    )
    settings.load_profile("repeatable")
    try:
        return 0 if Campaign(options).passes() else 1
    except (Unsound, ValueError) as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("Interrupted. The next run goes on from here.", file=sys.stderr)
        return 130


if __name__ == "__main__":
    sys.exit(main())
