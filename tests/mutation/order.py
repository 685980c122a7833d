"""Which tests a mutant meets, the likeliest killer first."""

import re
from collections import Counter, defaultdict
from pathlib import Path


class Order:
    def __init__(self, killers):
        self._killers = killers
        self._reach = Counter(
            (file, line) for each in killers for file, lines in each.lines.items() for line in lines
        )
        self._kills = defaultdict(Counter)
        self._reaching = {}

    def learn(self, mutant, test):
        for place in _places(mutant):
            self._kills[place][test] += 1

    def of(self, mutant, last_killer):
        key = mutant.file, mutant.scope, mutant.lines, mutant.in_function
        if key not in self._reaching:
            self._reaching[key] = self._ranked(mutant)
        line, scope, file = (self._kills[place] for place in _places(mutant))

        def promise(ranked):
            killer, worth = ranked
            kills = [min(each[killer.name], 3) for each in (line, scope, file)]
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


def _places(mutant):
    return (mutant.file, mutant.lines), (mutant.file, mutant.scope), mutant.file


def _lines_naming(mutant):
    word = re.compile(rf"\b{mutant.scope.rpartition('.')[2]}\b")
    text = Path(mutant.file).read_text().splitlines()
    return {number for number, line in enumerate(text, 1) if word.search(line)} or {1}
