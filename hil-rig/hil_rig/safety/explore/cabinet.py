"""Explores each distinct design in a cabinet, and says what was found and what was assumed."""

import textwrap
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from gateway.elements.point.design import PointDesign, Side
from gateway.elements.signal.design import SignalDesign
from gateway.problems import listed
from gateway.settings.cabinet import CabinetSettings, ElementSettings
from hil_rig.safety.explore.kinds import subject_of
from hil_rig.safety.explore.outcomes import Refused
from hil_rig.safety.explore.search import Verdict, search
from hil_rig.safety.explore.situations import Situations, Wiring
from hil_rig.safety.explore.stand_ins import AnyTrust, ForgottenText
from hil_rig.safety.explore.story import tell

ABSTRACTIONS = (
    "Each element is searched alone, from its debounced contacts to its coils and reports."
    " Debouncing, SCI and the links are outside the search.",
    "Contacts obey no physics: any number may change at any moment, to any mix of made and open.",
    "Unknown at one time are: any one input, the inputs of any one device, or all. Lost at one"
    " time are the outputs of any one device, or all.",
    "Events come at any instant that the configured times allow. The gateway is on time: a timer"
    " is served when it ends, before or after the other events of that instant.",
    "A signal's report is judged as it is made, and is then left out of the state.",
    "Dark and luminosity are commanded only where their relays are wired, and a signal with both"
    " relays is searched once with each.",
)
_PROGRESS_SECONDS = 10


@dataclass(slots=True)
class Tally:
    safe: int = 0
    violated: int = 0
    refused: int = 0


def explore_cabinet(
    settings: CabinetSettings, say: Callable[[str], None], progress: Callable[[str], None]
) -> Tally:
    tally = Tally()
    _say_items(say, "Abstractions, for every design:", ABSTRACTIONS)
    for elements in _alike(settings.elements.values()):
        first = elements[0]
        names = listed((each.name for each in elements), "and")
        say(f"\n{names} ({listed(dict.fromkeys(each.type_name for each in elements), 'and')})")
        if subject_of(first.design) is None:
            say("  Skipped: only points and signals are explored.")
            continue
        try:
            safe = all(_explore(each, say, _paced(first.name, progress)) for each in _parts(first))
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


def _parts(element: ElementSettings) -> list[ElementSettings]:
    """The dark relay and the dimmer do not act on each other, and would multiply the states."""
    design = element.design
    if not (isinstance(design, SignalDesign) and design.dark_coil and design.dimmer):
        return [element]
    parts = replace(design, dimmer=None), replace(design, dark_coil=None)
    return [replace(element, design=part) for part in parts]


def _explore(
    element: ElementSettings, say: Callable[[str], None], progress: Callable[[int], None]
) -> bool:
    began, subject = time.monotonic(), subject_of(element.design)
    assert subject
    situations = Situations(_wiring(element), subject.followers)
    verdict = search(subject, situations, progress)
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
    groups: list[tuple[object, list[ElementSettings]]] = []
    for element in elements:
        design = element.design
        if isinstance(design, PointDesign):
            design = replace(design, normal_is=Side.LEFT)  # only SCI knows left from right
        key = design, _wiring(element)
        if (group := next((each for other, each in groups if other == key), None)) is None:
            groups.append((key, group := []))
        group.append(element)
    return [group for _, group in groups]


def _wiring(element: ElementSettings) -> Wiring:
    devices: dict[str, tuple[set[str], set[str]]] = defaultdict(lambda: (set(), set()))
    design = element.design
    sides = (design.inputs, element.inputs), (design.outputs, element.outputs)
    for side, (names, wires) in enumerate(sides):
        for name in names:
            devices[wires[name].device][side].add(name)
    return Wiring(
        tuple(design.inputs),
        frozenset(design.outputs),
        frozenset((frozenset(inputs), frozenset(outputs)) for inputs, outputs in devices.values()),
    )


def _paced(name: str, progress: Callable[[str], None]) -> Callable[[int], None]:
    last = time.monotonic()

    def tell_states(states: int) -> None:
        nonlocal last
        if time.monotonic() - last >= _PROGRESS_SECONDS:
            last = time.monotonic()
            progress(f"{name}: {states:,} states so far")

    return tell_states


def _say_items(say: Callable[[str], None], heading: str, items: Sequence[str]) -> None:
    if items:
        say(heading)
    for item in items:
        say(textwrap.fill(item, 100, initial_indent="  - ", subsequent_indent="    "))
