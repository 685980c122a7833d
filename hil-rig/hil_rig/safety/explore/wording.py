"""What the search found of each design, in a few lines for a signalling engineer."""

import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence

from gateway.problems import listed
from gateway.settings.cabinet import ElementSettings
from hil_rig.safety.explore.findings import Alike, Finding, Part
from hil_rig.safety.explore.subject import Exploring, Subject

_ABSTRACTIONS = (
    "Each element is searched alone, from its debounced contacts to its coils and reports."
    " Debouncing, SCI and the links are outside the search.",
    "Contacts obey no physics: any number may change at any moment, to any mix of made and open.",
    "Unknown at one time are: any one input, the inputs of any one device, or all. Lost at one"
    " time are the outputs of any one device, or all.",
    "Events come at any instant that the configured times allow. The gateway is on time: a timer"
    " is served when it ends, before or after the other events of that instant.",
    "What nothing reads, such as the words of an alarm, is left out of the state. A remembered"
    " list, such as that of failed lamps, is taken to hold anything each time it is read.",
    "Any contact may be distrusted at any time. `faults` and `storm` try the real rules.",
    "All timings that reach a state are merged. That adds orders of events, and hides none.",
    "A violation is reported only once a second search, without these guesses and with every"
    " timing apart, has found it too.",
)


def abstractions(explored: Sequence[Exploring]) -> Iterator[str]:
    yield "Abstractions, for every design:"
    yield from _items((*_ABSTRACTIONS, *(x for each in explored for x in each.abstractions)), "  ")


class Wording:
    def __init__(
        self,
        explored: Sequence[Exploring],
        described: Callable[[ElementSettings], str],
        *,
        details: bool,
    ) -> None:
        self._described = described
        self._plurals = listed((each.plural for each in explored), "and")
        self._details = details
        self._said: dict[str, list[tuple[str, list[str]]]] = {"Checked": [], "Assumed": []}

    def of(self, alike: Alike) -> Iterator[str]:
        names = listed((each.name for each in alike.elements), "and")
        types = listed(dict.fromkeys(map(self._described, alike.elements)), "and")
        if alike.exploring is None:
            yield _filled(f"{names} ({types}): skipped. Only {self._plurals} are explored.", "")
            return
        kind = alike.exploring.plural.removesuffix("s" * (len(alike.elements) == 1))
        verdict = "no violation"
        if alike.violated or alike.refused:
            verdict = "VIOLATION" if alike.violated else "NOT EXPLORED"
        yield _filled(f"{names} ({kind}, {types}): {verdict}.", "")
        if not alike.refused:
            yield from self._scope(alike)
        yield from self._sizes(alike)
        if self._details and (splits := _each_once([x.split] for x, _ in alike.parts)):
            yield "  Searched in parts, because:"
            yield from _items(splits)
        told: list[list[str]] = []  # parts that are spoken of as one may be refused alike
        for subject, part in alike.parts:
            if part.finding and (lines := [*self._fault(subject, part.finding)]) not in told:
                told.append(lines)
                yield from lines
                if part.finding.story:
                    break

    def _scope(self, alike: Alike) -> Iterator[str]:
        subjects = [subject for subject, _ in alike.parts]
        name = alike.elements[0].name
        if checks := _each_once([rule.value for rule in x.checks] for x in subjects):
            yield _filled(f"Checked: {'; '.join(self._beyond('Checked', name, checks))}.")
        assumptions = _each_once(subject.assumptions for subject in subjects)
        if assumptions and self._details:
            yield "  Assumed:"
            yield from _items(assumptions)
        elif assumptions:
            brief = _each_once([x.partition(". ")[0].removesuffix(".")] for x in assumptions)
            yield _filled(f"Assumed: {'. '.join(self._beyond('Assumed', name, brief))}.")

    def _beyond(self, heading: str, name: str, items: list[str]) -> list[str]:
        """The items, with the name of an earlier design in place of those that it had too."""
        said = self._said[heading]
        within = [each for each in said if set(each[1]) <= set(items) and not self._details]
        said.append((name, items))
        if not within:
            return items
        other, its = max(within, key=lambda each: len(each[1]))
        return [f"as for {other}", *(item for item in items if item not in its)]

    def _sizes(self, alike: Alike) -> Iterator[str]:
        found = [(x, part) for x, part in alike.parts if part.finding and not part.finding.refusal]
        if not found:
            return
        if len(alike.parts) == 1 or not any(subject.name for subject, _ in alike.parts):
            yield f"  Searched: {_size(alike, [part for _, part in found])}."
        elif self._details:
            yield "  Searched:"
            yield from _items(f"{x.name}: {_size(alike, [part])}" for x, part in found)
        else:
            size = _size(alike, [part for _, part in found])
            yield f"  Searched in {len(alike.parts)} parts: {size}."

    def _fault(self, subject: Subject, finding: Finding) -> Iterator[str]:
        if finding.refusal:
            yield _filled(
                f"No verdict{f' on {subject.name}' * bool(subject.name)}: {finding.refusal}."
            )
        if finding.story and subject.name:
            yield f"  In {subject.name}:"
        yield from (f"  {line}" for line in finding.story)
        if self._details and finding.story and finding.trusting:
            yield "  No contact is distrusted on the way."
        if finding.in_code:
            words = finding.in_code if self._details else "run it again with --details"
            yield _filled(f"For the gateway's programmer: {words}.")


def _size(alike: Alike, parts: list[Part]) -> str:
    own = [part.finding for part in parts if part.owner is alike and part.finding]
    others = _each_once([x.owner.elements[0].name] for x in parts if x.owner is not alike)
    states, seconds = sum(x.states for x in own), sum(x.seconds for x in own)
    size = f"{states:,} states in {seconds:.1f} s"
    if not others:
        return size
    return f"{size}, and the rest " * bool(own) + f"as for {listed(others, 'and')}"


def _each_once(groups: Iterable[Iterable[str]]) -> list[str]:
    return list(dict.fromkeys(item for group in groups for item in group if item))


def _filled(text: str, indent: str = "  ", mark: str = "") -> str:
    return textwrap.fill(
        text,
        100,
        initial_indent=indent + mark,
        subsequent_indent=f"{indent}  ",
        break_on_hyphens=False,
    )


def _items(items: Iterable[str], indent: str = "    ") -> Iterator[str]:
    return (_filled(item, indent, "- ") for item in items)
