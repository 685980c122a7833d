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

        def promise(each):
            kills = 20 * min(line[each.name], 3) + 5 * min(scope[each.name], 3)
            return (kills + min(file[each.name], 3)) / (each.seconds + 0.01)

        return sorted(self._reaching[key], key=lambda x: (x.name != last_killer, -promise(x)))

    def _ranked(self, mutant):
        """What is cheap and goes where few others do. Each further case of a test counts less."""
        lines = set(mutant.lines)
        if mutant.in_function:
            found = [each for each in self._killers if lines & each.lines.get(mutant.file, set())]
        else:
            found, lines = self._killers, _lines_naming(mutant)

        def rarity(each):
            reached = each.lines.get(mutant.file, set())
            rare = 0.001 + sum(1 / self._reach[mutant.file, line] for line in reached)
            return rare * (10 if lines & reached else 1)

        spent, worth = Counter(), {}
        for each in sorted(found, key=lambda x: -rarity(x) / (x.seconds + 0.002)):
            test = each.name.partition("[")[0]
            spent[test] += each.seconds
            worth[each.name] = rarity(each) / (spent[test] + 0.03)
        return sorted(found, key=lambda each: -worth[each.name])


def _places(mutant):
    return (mutant.file, mutant.lines), (mutant.file, mutant.scope), mutant.file


def _lines_naming(mutant):
    word = re.compile(rf"\b{mutant.scope.rpartition('.')[2]}\b")
    text = Path(mutant.file).read_text().splitlines()
    return {number for number, line in enumerate(text, 1) if word.search(line)}
