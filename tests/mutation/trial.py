"""One mutant against its tests, in a child of its own."""

import gc
import resource
import signal
import sys
import traceback
from functools import partial
from importlib import import_module
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType, FunctionType

import grimp

from tests.mutation.forked import Collected, forked
from tests.mutation.survey import forget_answers, module_of
from tests.mutation.verdicts import Fate, Verdict
from tests.mutation.witness import Witness

MEMORY = 2 << 30
SECOND_WIND = 1
"""Further seconds of tests for a mutant that is seen to change a coil or a telegram."""
STUCK = 300
"""Seconds on the wall clock. The limit that kills is on processor time, so load kills nothing."""


class Warm:
    """With every test imported once. A mutant is put in by replacing the code of its function."""

    def __init__(self, tests):
        self._tests, self._witness = tests, Witness()
        self._functions = {}
        for each in gc.get_objects():
            if type(each) is FunctionType:
                self._functions.setdefault(_place(each.__code__), []).append(each)
        gc.freeze()

    def judge(self, mutant, killers, seconds):
        def work(answer):
            trial = _Trial(answer, seconds)
            self._put_in(mutant)
            trial.run(self._witness, killers, self._tests)
            trial.survived()

        return _verdict(mutant, work)

    def _put_in(self, mutant):
        (new,) = (each for each in _codes(_compiled(mutant)) if each.co_qualname == mutant.scope)
        for function in self._functions[_place(new)]:
            # Without its call of super(), a method would no longer fit its closure.
            function.__code__ = new.replace(co_freevars=function.__code__.co_freevars)
        forget_answers([mutant.file])


class Cold:
    """For a table or a default value: its module, and all that uses that, are imported afresh."""

    def __init__(self, folder):
        self._folder = folder
        self._imports = grimp.build_graph("gateway", "hil_rig", cache_dir=None)

    def judge(self, mutant, killers, seconds):
        return _verdict(mutant, partial(self._work, mutant, killers, seconds))

    def _work(self, mutant, killers, seconds, answer):
        trial, module, code = _Trial(answer, seconds), module_of(mutant.file), _compiled(mutant)
        usual = SourceFileLoader.get_code
        SourceFileLoader.get_code = lambda loader, x: code if x == module else usual(loader, x)
        for name in {module, *self._imports.find_downstream_modules(module)} & sys.modules.keys():
            package, _, own = name.rpartition(".")
            del sys.modules[name]
            vars(sys.modules.get(package, trial)).pop(own, None)
        sys.modules.pop("tests.mutation.witness")
        try:
            witness = import_module("tests.mutation.witness").Witness()
        except Exception:
            answer(Verdict(Fate.CRASHED))
        # The likeliest file is imported alone, since most mutants get no further.
        first = [each for each in killers if each.file == killers[0].file]
        for batch in filter(None, (first, [x for x in killers if x.file != first[0].file])):
            files = list(dict.fromkeys(each.file for each in batch))
            if not Collected(files, partial(trial.run, witness, batch), self._folder).ran:
                answer(Verdict(Fate.CRASHED, batch[0].name))
        trial.survived()


class _Trial:
    def __init__(self, answer, seconds):
        self._answer, self._seconds = answer, seconds
        self._running = self._changed_in = None
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        signal.signal(signal.SIGPROF, lambda *_: answer(Verdict(Fate.CRASHED, self._running)))
        signal.alarm(STUCK)

    def run(self, witness, killers, tests):
        names = [each.name for each in killers]
        for killer, following in zip(killers, [*names[1:], None], strict=False):
            if killer.name not in tests.items:
                continue  # its name holds a value that the mutant has changed
            self._running = killer.name
            self._seconds -= killer.seconds
            witness.begin()
            signal.setitimer(signal.ITIMER_PROF, 0.5 + 10 * killer.seconds)
            failure = tests.run(killer.name, following)
            signal.setitimer(signal.ITIMER_PROF, 0)
            if failure and _in_gateway(failure):
                self._answer(Verdict(Fate.CRASHED, killer.name))
            if not self._changed_in and witness.differs(killer.record, finished=not failure):
                self._changed_in = killer.name
                self._seconds += SECOND_WIND
            if failure:
                fate = Fate.KILLED if self._changed_in else Fate.KILLED_OTHERWISE
                self._answer(Verdict(fate, killer.name))
            if self._seconds <= 0:
                self.survived()

    def survived(self):
        fate = Fate.UNNOTICED if self._changed_in else Fate.SURVIVED
        self._answer(Verdict(fate, self._changed_in))


def _compiled(mutant):
    path = Path(mutant.file).resolve()
    return compile(mutant.applied(path.read_text()), str(path), "exec")


def _verdict(mutant, work):
    if (verdict := forked(work)) is None:
        raise RuntimeError(f"the trial of {mutant.file} {mutant.name} ended without a verdict")
    return verdict


def _in_gateway(failure):
    gateway = Path("gateway").resolve()
    frames = traceback.walk_tb(failure.__traceback__)
    return any(Path(frame.f_code.co_filename).is_relative_to(gateway) for frame, _ in frames)


def _place(code):
    return code.co_filename, code.co_qualname


def _codes(code):
    for each in code.co_consts:
        if isinstance(each, CodeType):
            yield each
            yield from _codes(each)
