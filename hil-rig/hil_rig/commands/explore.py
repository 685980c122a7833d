"""`hil-rig explore`: each distinct design in a cabinet, what was found and what was assumed."""

import textwrap
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

from gateway.commands.exits import BAD_INPUT, FAILED
from gateway.config.load import load
from gateway.problems import listed
from gateway.settings.cabinet import Design, ElementSettings
from hil_rig.kinds.table import KINDS, kind_of
from hil_rig.safety.explore.outcomes import Refused
from hil_rig.safety.explore.search import Verdict, search
from hil_rig.safety.explore.situations import Channels
from hil_rig.safety.explore.stand_ins import AnyTrust, ForgottenText
from hil_rig.safety.explore.story import tell
from hil_rig.safety.explore.subject import Subject
from hil_rig.safety.pace import paced

_say = partial(print, flush=True)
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


def main(config: Path) -> int:
    settings = load(config)
    safe = violated = refused = 0
    _say_items("Abstractions, for every design:", ABSTRACTIONS)
    for elements in _alike(settings.elements.values()):
        first = elements[0]
        names = listed((each.name for each in elements), "and")
        _say(f"\n{names} ({listed(dict.fromkeys(each.type_name for each in elements), 'and')})")
        if (exploring := kind_of(first).exploring) is None:
            _say(f"  Skipped: only {listed((x.plural for x in _EXPLORED), 'and')} are explored.")
            continue
        try:
            if all(_explore(first, subject) for subject in exploring.subjects(first.design)):
                safe += 1
            else:
                violated += 1
        except Refused as refusal:
            _say(f"  NOT EXPLORED: {refusal}.")
            refused += 1
    _say(f"\nDesigns: {safe} without a violation, {violated} with one, {refused} not explored.")
    if violated:
        return FAILED
    return BAD_INPUT if refused or not safe else 0


def _explore(element: ElementSettings, subject: Subject) -> bool:
    began = time.monotonic()
    count = partial(paced("explore: {}: {:,} states so far"), element.name)
    channels = _channels(element, subject.design).only(subject.inputs, subject.outputs)
    situations = subject.situations(channels, subject.followers)
    verdict = search(subject, situations, count)
    _say(
        f"  {verdict.states:,} states visited, over {len(situations.each):,} situations of the"
        f" inputs, in {verdict.runs.count:,} runs of the element ({time.monotonic() - began:.1f} s)"
    )
    _say_items("  Abstractions:", list(_abstractions(verdict)))
    _say_items("  Assumed:", subject.assumptions)
    if verdict.breach is None:
        _say("  No violation. The search reached its fixed point.")
        return True
    for line in tell(verdict.breach, verdict.runs, situations):
        _say(f"  {line}")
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


def _say_items(heading: str, items: Sequence[str]) -> None:
    if items:
        _say(heading)
    for item in items:
        _say(textwrap.fill(item, 100, initial_indent="  - ", subsequent_indent="    "))
