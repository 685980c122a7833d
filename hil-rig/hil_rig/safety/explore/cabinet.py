"""Explores each distinct design in a cabinet, and says what was found and what was assumed."""

import textwrap
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from gateway.problems import listed
from gateway.settings.cabinet import CabinetSettings, Design, ElementSettings
from hil_rig.kinds.table import KINDS, kind_of
from hil_rig.safety.explore.outcomes import Refused
from hil_rig.safety.explore.search import Verdict, search
from hil_rig.safety.explore.situations import Channels, Situations
from hil_rig.safety.explore.stand_ins import AnyTrust, ForgottenText
from hil_rig.safety.explore.story import tell
from hil_rig.safety.explore.subject import Subject
from hil_rig.safety.pace import paced

Say = Callable[[str], None]
_EXPLORED = [kind.exploring for kind in KINDS if kind.exploring]
ABSTRACTIONS = (
    "Each element is searched alone, from its debounced contacts to its coils and reports."
    " Debouncing, SCI and the links are outside the search.",
    "Contacts obey no physics: any number may change at any moment, to any mix of made and open.",
    "Unknown at one time are: any one input, the inputs of any one device, or all. Lost at one"
    " time are the outputs of any one device, or all.",
    "Events come at any instant that the configured times allow. The gateway is on time: a timer"
    " is served when it ends, before or after the other events of that instant.",
    *(text for each in _EXPLORED for text in each.abstractions),
)


@dataclass(slots=True)
class Tally:
    safe: int = 0
    violated: int = 0
    refused: int = 0


def explore_cabinet(settings: CabinetSettings, say: Say, progress: Say) -> Tally:
    tally = Tally()
    _say_items(say, "Abstractions, for every design:", ABSTRACTIONS)
    for elements in _alike(settings.elements.values()):
        first = elements[0]
        names = listed((each.name for each in elements), "and")
        say(f"\n{names} ({listed(dict.fromkeys(each.type_name for each in elements), 'and')})")
        if (exploring := kind_of(first).exploring) is None:
            say(f"  Skipped: only {listed((x.plural for x in _EXPLORED), 'and')} are explored.")
            continue
        try:
            safe = all(_explore(first, x, say, progress) for x in exploring.subjects(first.design))
        except Refused as refusal:
            say(f"  NOT EXPLORED: {refusal}.")
            tally.refused += 1
        else:
            tally.safe += safe
            tally.violated += not safe
    say(
        f"\nDesigns: {tally.safe} without a violation, {tally.violated} with one,"
        f" {tally.refused} not explored."
    )
    return tally


def _explore(element: ElementSettings, subject: Subject, say: Say, progress: Say) -> bool:
    began = time.monotonic()
    count = paced(lambda states: progress(f"{element.name}: {states:,} states so far"))
    situations = Situations(_channels(element, subject.design), subject.followers)
    verdict = search(subject, situations, count)
    say(
        f"  {verdict.states:,} states visited, over {len(situations.each):,} situations of the"
        f" inputs, in {verdict.runs.count:,} runs of the element ({time.monotonic() - began:.1f} s)"
    )
    _say_items(say, "  Abstractions:", list(_abstractions(verdict)))
    _say_items(say, "  Assumed:", subject.assumptions)
    if verdict.breach is None:
        say("  No violation. The search reached its fixed point.")
        return True
    for line in tell(verdict.breach, verdict.runs, situations):
        say(f"  {line}")
    return False


def _abstractions(verdict: Verdict) -> Iterator[str]:
    guessed = verdict.runs.guesses.attributes
    forgotten = verdict.runs.forgotten
    texts = {name for name, stand_in in forgotten.items() if isinstance(stand_in, ForgottenText)}
    trust = {name for name, stand_in in forgotten.items() if isinstance(stand_in, AnyTrust)}
    if trust and not verdict.widened:
        yield "No contact is distrusted."
    elif trust:
        yield "Any contact may be distrusted at any time. `faults` and `storm` try the real rules."
    if texts:
        yield f"One wording stands for all, since no step reads it: {listed(sorted(texts), 'and')}."
    if unread := sorted(forgotten.keys() - guessed - texts):
        yield f"Left out of the state, since no step reads them: {listed(unread, 'and')}."
    if guessed := guessed - trust:
        yield f"Taken to hold anything, each time it is read: {listed(sorted(guessed), 'and')}."
    if verdict.widened:
        yield (
            "All timings that reach a state are merged. That adds orders of events, and hides none."
        )


def _alike(elements: Iterable[ElementSettings]) -> list[list[ElementSettings]]:
    groups: dict[object, list[ElementSettings]] = defaultdict(list)
    for element in elements:
        design, exploring = element.design, kind_of(element).exploring
        shape = exploring.shape(design) if exploring else design
        groups[shape, _channels(element, design)].append(element)
    return list(groups.values())


def _channels(element: ElementSettings, design: Design) -> Channels:
    devices: dict[str, tuple[set[str], set[str]]] = defaultdict(lambda: (set(), set()))
    sides = (design.inputs, element.inputs), (design.outputs, element.outputs)
    for side, (names, wires) in enumerate(sides):
        for name in names:
            devices[wires[name].device][side].add(name)
    return Channels(
        tuple(design.inputs),
        frozenset(design.outputs),
        frozenset((frozenset(inputs), frozenset(outputs)) for inputs, outputs in devices.values()),
    )


def _say_items(say: Say, heading: str, items: Sequence[str]) -> None:
    if items:
        say(heading)
    for item in items:
        say(textwrap.fill(item, 100, initial_indent="  - ", subsequent_indent="    "))
