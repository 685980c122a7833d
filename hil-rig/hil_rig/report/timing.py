"""The timing diagram of one run: which lanes it has, and where its failure is marked."""

import re
from collections import defaultdict
from collections.abc import Iterator

from gateway.monitor.diagram.svg import Events, Lane, Levels, Mark, timing_diagram
from gateway.times import MS
from hil_rig.scenario.results import Result

LEAD = 20 * MS
"""Shown before the first step and after the end, so that an edge at either can be seen."""


def diagram_of(result: Result) -> str:
    begun = [(x.start, str(n)) for n, x in enumerate(result.steps, 1) if x.start is not None]
    together: dict[int, list[str]] = defaultdict(list)
    for time, number in sorted(begun, key=lambda step: step[0]):
        together[time].append(number)
    lanes: list[Lane] = [Events("step", [(time, ",".join(x)) for time, x in together.items()])]
    for element in split_elements(result)[0]:
        lanes += _lanes(result, element)
    marks = []
    if (step := result.first_failure) and step.end is not None:
        text = f"step {result.steps.index(step) + 1} failed: {step.text}"
        marks.append(Mark(step.end, text, failure=True))
    start, end = _start(result), result.trace.end + LEAD
    title = f"Timing diagram of {result.title}"
    return timing_diagram(lanes, start, end, title=title, marks=marks, zero=0)


def split_elements(result: Result) -> tuple[list[str], list[str]]:
    """Those that a step names or whose coils or contacts change, and the rest."""
    trace, start = result.trace, _start(result)
    elements = dict.fromkeys(
        [x.element for x in trace.initial] + [x.element for x in trace.telegrams]
    )
    words = {word for step in result.steps for word in re.split(r"[\s\"':,]+", step.text)}
    # A track section is a part of its element, and the names of its contacts begin with its own.
    parts = ((each.element, each.name.rpartition(".")[0]) for each in trace.initial)
    concerned = words | {element for element, part in parts if part and part in words}
    concerned |= {edge.element for edge in trace.edges if edge.time >= start}
    if concerned.isdisjoint(elements):
        return list(elements), []
    return [x for x in elements if x in concerned], [x for x in elements if x not in concerned]


def _start(result: Result) -> int:
    first = min((step.start for step in result.steps if step.start is not None), default=0)
    return max(first - LEAD, 0)


def _lanes(result: Result, element: str) -> Iterator[Lane]:
    """From cause to effect: commands, coils, contacts, reports."""
    trace = result.trace
    edges = defaultdict(list)
    for edge in trace.edges:
        if edge.element == element:
            edges[edge.kind, edge.name].append((edge.time, edge.on))

    def telegrams(kind: str) -> Events:
        sent = [(x.time, x.text) for x in trace.telegrams if (x.element, x.kind) == (element, kind)]
        return Events(f"{kind}s", sent, element)

    yield telegrams("command")
    for each in trace.initial:
        if each.element == element:
            yield Levels(f"{each.kind} {each.name}", edges[each.kind, each.name], each.on, element)
    yield telegrams("report")
