"""The search of one subject: every state of its element, its watch, its timers and its inputs.

The first pass is wide: it merges the timings of each state and guesses at remembered sets, so it
covers all that can happen and somewhat more. If that breaks no invariant, nothing does. Otherwise
an exact search follows, and only what that one finds is a violation. It is made first with an
element that trusts every contact, which is much quicker, and then with the real one.
"""

import gc
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

from hil_rig.safety.explore.exact import Visit, search_exactly
from hil_rig.safety.explore.moves import moves_of
from hil_rig.safety.explore.outcomes import Refused
from hil_rig.safety.explore.runs import Runs
from hil_rig.safety.explore.situations import Situations
from hil_rig.safety.explore.stand_ins import Consulted
from hil_rig.safety.explore.steps import Steps, sorter_of
from hil_rig.safety.explore.story import plainest
from hil_rig.safety.explore.subject import Subject
from hil_rig.safety.explore.unread import empty_at_first
from hil_rig.safety.explore.wide import search_wide

MOST_STATES = 2_000_000
Found = TypeVar("Found")


@dataclass(frozen=True, slots=True)
class Verdict:
    states: int
    runs: Runs
    widened: bool
    breach: Visit | None = None
    """The end of a shortest path that breaks an invariant."""


def search(subject: Subject, situations: Situations, progress: Callable[[int], None]) -> Verdict:
    unread, kept = empty_at_first(subject.element()), set[str]()
    wide = stand_in = True
    facts = sorter_of(subject, situations)
    while True:
        try:
            runs = Runs(subject, situations, kept, unread, guess=wide, stand_in=stand_in)
            with _collector_off():
                watches = moves_of(Steps(subject, situations, facts, runs))
                if wide:
                    states, doubt = _abreast([*map(search_wide, watches)], progress)
                    if not doubt:
                        return Verdict(states, runs, widened=True)
                else:
                    states, ends = _abreast([search_exactly(watches)], progress)
                    if ends or not stand_in:
                        return Verdict(states, runs, False, plainest(ends or [], situations))
            wide, stand_in = False, wide
        except Consulted as consulted:
            if consulted.attribute in unread:
                unread.remove(consulted.attribute)
            elif consulted.attribute in kept:
                text = "the gateway reads back something that the search leaves out"
                raise Refused(text, consulted.attribute) from None
            else:
                kept.add(consulted.attribute)


def _abreast(
    searches: Sequence[Generator[int, None, Found]], progress: Callable[[int], None]
) -> tuple[int, Found | None]:
    """Take turns, so that what one of them finds early is not kept waiting by another."""
    states, going = dict.fromkeys(searches, 0), list(searches)
    while going:
        for each in tuple(going):
            try:
                states[each] = next(each)
            except StopIteration as end:
                if end.value:
                    return sum(states.values()), end.value
                going.remove(each)
        if (total := sum(states.values())) > MOST_STATES:
            raise Refused(f"it passes the limit of {MOST_STATES:,} states")
        progress(total)
    return sum(states.values()), None


@contextmanager
def _collector_off() -> Iterator[None]:
    """All that a pass makes lives until it ends, so looking for garbage would only take time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
