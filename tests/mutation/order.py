"""Which tests a mutant meets, the likeliest killer first."""

import re
from collections import Counter, defaultdict
from pathlib import Path

_TEST = re.compile(r"^def (?=(test_\w+))(.*?)(?=^\S{2}|\Z)", re.MULTILINE | re.DOTALL)


class Order:
    def __init__(self, killers):
        self._killers = killers
        self._reach = Counter(
            (file, line) for each in killers for file, lines in each.lines.items() for line in lines
        )
        self._kills = defaultdict(Counter)
        self._reaching = {}
        self._using = defaultdict(set)
        for file in {each.file for each in killers}:
            for name, text in _TEST.findall(Path(file).read_text()):
                for word in _words(text):
                    self._using[word].add(f"{file}::{name}")

    def learn(self, mutant, test):
        for place in _places(mutant):
            self._kills[place][test] += 1
        if test:
            self._kills[mutant.file][test.partition("::")[0]] += 1

    def of(self, mutant, last_killer):
        key = mutant.file, mutant.scope, mutant.lines, mutant.in_function
        if key not in self._reaching:
            self._reaching[key] = self._ranked(mutant)
        line, scope, file = (self._kills[place] for place in _places(mutant))

        # Most tests run the cabinet's main lines. One that is about them uses their words.
        akin = Counter()
        for tests in map(self._using.__getitem__, _words(mutant.name)):
            akin.update(dict.fromkeys(tests, 200 / (len(tests) + 3)))

        def promise(ranked):
            killer, worth = ranked
            kills = [min(each[killer.name], 3) for each in (line, scope, file)]
            worth *= 1 + min(file[killer.file], 50) / 5
            worth *= 1 + akin[killer.name.partition("[")[0]]
            return killer.name == last_killer, worth * (
                1 + 100 * kills[0] + 4 * kills[1] + kills[2]
            )

        return [killer for killer, _ in sorted(self._reaching[key], key=promise, reverse=True)]

    def _ranked(self, mutant):
        """A test is worth more if it is cheap, and goes where few others do, close to the change.

        Each further case of one test is worth less.
        """
        lines = set(mutant.lines)
        if mutant.in_function:
            found = [each for each in self._killers if lines & each.lines.get(mutant.file, set())]
        else:
            found, lines = self._killers, _lines_naming(mutant)
        weights = {
            line: (0.02 + 1 / (1 + min(abs(line - x) for x in lines))) / tests
            for (file, line), tests in self._reach.items()
            if file == mutant.file
        }
        rarity = {
            each.name: 1e-6 + sum(map(weights.get, each.lines.get(mutant.file, ())))
            for each in found
        }
        spent, ranked = Counter(), []
        for each in sorted(found, key=lambda x: -rarity[x.name] / (x.seconds + 0.002)):
            test = each.name.partition("[")[0]
            spent[test] += each.seconds
            ranked.append((each, rarity[each.name] / (spent[test] + 0.01)))
        return ranked


def _words(text):
    return {word.lower()[:6] for word in re.findall(r"[A-Za-z]{4,}", text)}


def _places(mutant):
    return (mutant.file, mutant.lines), (mutant.file, mutant.scope), mutant.file


def _lines_naming(mutant):
    word = re.compile(rf"\b{mutant.scope.rpartition('.')[2]}\b")
    text = Path(mutant.file).read_text().splitlines()
    return {number for number, line in enumerate(text, 1) if word.search(line)} or {1}
