"""The parts of a cabinet's designs, each searched once, and shared among processes."""

import time
from collections import defaultdict
from collections.abc import Generator, Hashable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial

from gateway.settings.cabinet import Design, ElementSettings
from hil_rig.safety.explore.outcomes import Breach, Refused
from hil_rig.safety.explore.search import Verdict, search
from hil_rig.safety.explore.situations import Channels
from hil_rig.safety.explore.stand_ins import AnyTrust
from hil_rig.safety.explore.story import tell
from hil_rig.safety.explore.subject import Exploring, Subject
from hil_rig.safety.pace import paced
from hil_rig.safety.workers import shared_out


@dataclass(frozen=True, slots=True)
class Finding:
    states: int = 0
    seconds: float = 0
    story: tuple[str, ...] = ()
    """Of a violation."""
    refusal: str = ""
    in_code: str = ""
    """What a programmer needs to know of a refusal or a crash."""
    trusting: bool = False
    """Found with an element that distrusts no contact."""


@dataclass(eq=False, slots=True)
class Part:
    subject: Subject
    channels: Channels
    owner: "Alike"
    """The first design that has it."""
    finding: Finding | None = None


@dataclass(eq=False, slots=True)
class Alike:
    """The elements that have one design, and are spread over their devices in one way."""

    exploring: Exploring | None
    elements: list[ElementSettings] = field(default_factory=list)
    parts: list[tuple[Subject, Part]] = field(default_factory=list)

    @property
    def findings(self) -> list[Finding]:
        return [part.finding for _, part in self.parts if part.finding]

    @property
    def violated(self) -> bool:
        return any(each.story for each in self.findings)

    @property
    def refused(self) -> bool:
        return not self.violated and any(each.refusal for each in self.findings)

    @property
    def decided(self) -> bool:
        return self.violated or len(self.findings) == len(self.parts)


def designs_of(elements: Sequence[tuple[ElementSettings, Exploring | None]]) -> list[Alike]:
    designs: dict[Hashable, Alike] = {}
    for element, exploring in elements:
        shape = exploring.shape(element.design) if exploring else element.design
        key = shape, _channels(element, element.design)
        designs.setdefault(key, Alike(exploring)).elements.append(element)
    parts: dict[Hashable, Part] = {}
    for alike in designs.values():
        first = alike.elements[0]
        for subject in alike.exploring.subjects(first.design) if alike.exploring else ():
            channels = _channels(first, subject.design).only(subject.inputs, subject.outputs)
            same = object() if subject.shape is None else (subject.shape, channels)
            alike.parts.append((subject, parts.setdefault(same, Part(subject, channels, alike))))
    return list(designs.values())


def decide(designs: Sequence[Alike], jobs: int | None) -> Generator[Alike, None, None]:
    """Each design in its turn, once it is decided. To end early, close the generator."""
    # The dearest go first, so that no process is left with one of them at the end.
    by_size = sorted(designs, key=_size, reverse=True)
    parts = list(dict.fromkeys(part for alike in by_size for _, part in alike.parts))

    def work(number: int) -> tuple[int, Finding]:
        return number, _finding(parts[number])

    def is_wanted(number: int) -> bool:
        having = (x for x in designs if any(part is parts[number] for _, part in x.parts))
        return not all(alike.violated for alike in having)

    tasks = filter(is_wanted, range(len(parts)))
    with closing(shared_out(work, tasks, jobs if len(parts) > 1 else 1)) as found:
        for alike in designs:
            while not alike.decided:
                number, finding = next(found)
                parts[number].finding = finding
            yield alike


def _size(alike: Alike) -> int:
    return max((len(x.events) * len(part.channels.inputs) for x, part in alike.parts), default=0)


def _finding(part: Part) -> Finding:
    subject, began = part.subject, time.process_time()
    progress = partial(paced("explore: {}: {:,} states so far"), part.owner.elements[0].name)
    try:
        situations = subject.situations(part.channels, subject.followers)
        verdict = search(subject, situations, progress)
        story = tell(verdict.breach, verdict.runs, situations) if verdict.breach else ()
    except Refused as refusal:
        return Finding(refusal=refusal.text, in_code=refusal.in_code)
    return Finding(
        verdict.states,
        time.process_time() - began,
        tuple(story),
        in_code=_crash(verdict),
        trusting=any(isinstance(x, AnyTrust) for x in verdict.runs.forgotten.values()),
    )


def _crash(verdict: Verdict) -> str:
    breach = verdict.breach and verdict.breach.move.watch
    return repr(breach.__cause__) if isinstance(breach, Breach) and breach.__cause__ else ""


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
