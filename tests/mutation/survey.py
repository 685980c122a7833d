"""The tests that may kill a mutant: what each reaches, costs and does when nothing is mutated."""

import sys
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from time import process_time

from coverage import Coverage

from tests.mutation.forked import Collected, side_by_side
from tests.mutation.witness import Witness

REAL_WORLD = {"socket.bind", "socket.connect", "subprocess.Popen", "_thread.start_new_thread"}
_CACHED = type(cache(int))


class Unsound(Exception):
    """The tests do not pass as they are, so a failure would show nothing."""


@dataclass
class Killer:
    name: str
    lines: dict[str, set[int]]
    seconds: float
    record: list

    @property
    def file(self):
        return self.name.partition("::")[0]


def survey(test_files, sources, left_out):
    """Each test runs twice, the second time in reverse order, and must do the same both times."""
    first, second = side_by_side(partial(_pass, test_files, left_out, x) for x in (sources, None))
    for found in first, second:
        if not isinstance(found, dict):
            raise Unsound(found or "the tests crashed")
    killers = []
    for name, (lines, _, record, real) in first.items():
        _, seconds, again, _ = second[name]
        if real or record != again:
            print(f"left out, as it {'runs in real time' if real else 'does not repeat'}: {name}")
        else:
            killers.append(Killer(name, lines, seconds, record))
    return killers


def module_of(file):
    return ".".join(Path(file).with_suffix("").parts)


def forget_answers(files):
    """A function that remembers its answers would be run by the first test alone."""
    for module in filter(None, map(sys.modules.get, map(module_of, files))):
        for each in vars(module).values():
            if isinstance(each, _CACHED) and each.__module__ == module.__name__:
                each.cache_clear()


def _pass(test_files, left_out, sources, answer):
    def then(tests):
        answer(_run_all(tests, left_out, sources))

    tests = Collected(test_files, then, "traced" if sources else "timed")
    answer("\n".join(tests.errors) or "pytest could not start")


def _run_all(tests, left_out, sources):
    witness, found, events = Witness(), {}, set()
    sys.addaudithook(lambda event, _: events.add(event))
    coverage = Coverage(data_file=None, include=sources, config_file=False)
    names = [name for name in tests.items if not any(words in name for words in left_out)]
    if sources:
        coverage.start()
    else:
        names.reverse()
    for name, following in zip(names, [*names[1:], None], strict=False):
        if sources:
            coverage.switch_context(name)
            forget_answers(sources)
        witness.begin()
        events.clear()
        began = process_time()
        if failure := tests.run(name, following):
            return f"{name} fails with no mutant: {failure!r}"
        found[name] = {}, process_time() - began, witness.record, bool(events & REAL_WORLD)
    if sources:
        coverage.stop()
        data = coverage.get_data()
        for file in sources:
            for line, reaching in data.contexts_by_lineno(str(Path(file).resolve())).items():
                for name in filter(None, reaching):
                    found[name][0].setdefault(file, set()).add(line)
    return found
