"""The figure, and whether it is good enough."""

from collections import Counter

from tests.mutation.explanations import Kind, explanation_of
from tests.mutation.verdicts import Fate

TARGET = 95


def report(verdicts, explanations, passed_over=()):
    """Print the result. Returns whether the run has passed.

    `verdicts` is by file and name. `passed_over` are the files that this run has left alone.
    """
    fates = Counter(each.fate for each in verdicts.values())
    excused, against, faults, used = Counter(), 0, 0, set()
    for (file, name), verdict in verdicts.items():
        if not verdict.fate.alive:
            continue
        explanation = explanation_of(file, name, explanations)
        used.add(explanation)
        if explanation and explanation.kind is Kind.GAP:
            against += 1
        elif explanation and verdict.fate is Fate.SURVIVED:
            excused[explanation.kind] += 1
        else:
            against += 1
            faults += 1
            print(f"{'REFUTED' if explanation else 'UNEXPLAINED'} {file} {name}")
            if verdict.test:
                print(f"    changes a coil or a telegram in {verdict.test}")
    for each in explanations:
        if each not in used and not any(map(each.covers, passed_over)):
            print(f"STALE {each.file} {each.mutant}")
    killed = fates[Fate.KILLED]
    rows = [
        (len(verdicts), "mutants"),
        (killed, f"{Fate.KILLED.value}: counted"),
        (against, f"survived, and may change one: counted ({faults} without a valid explanation)"),
        *((fates[x], f"{x.value}: not counted") for x in (Fate.CRASHED, Fate.KILLED_OTHERWISE)),
        *((n, f"survived, explained as {kind.value}: not counted") for kind, n in excused.items()),
    ]
    for number, text in rows:
        print(f"{number:6} {text}")
    counted = killed + against
    if counted:
        share = 1000 * killed // counted / 10
        print(f"The tests kill {killed} of {counted}, or {share} %. The target is {TARGET} %.")
    return not faults and 100 * killed >= TARGET * counted
