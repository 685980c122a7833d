"""A recorded throw as the lanes of a timing diagram."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from gateway.decode.sci import read_telegram
from gateway.decode.summary import reading_words
from gateway.monitor.diagram.svg import Events, Lane, Levels, Mark, timing_diagram
from gateway.monitor.recording.events import Event, in_words
from gateway.monitor.recording.reader import Recording, Span
from gateway.monitor.recording.throws import Throw
from gateway.monitor.web.history import View, throw_view
from gateway.times import MS

MARGIN = 20 * MS
MAX_MARKS = 4


def throw_diagram(recording: Recording, number: int, width: int) -> View:
    """As much as is still recorded of it, with a note on what is not."""
    if (throw := recording.throw(number)) is None:
        return {"note": "This throw is not in the recording."}
    view = {"throw": throw_view(throw)}
    span = recording.span(throw.id, throw.last, throw.point)
    if span is None or not span.events:
        return {**view, "note": "Its events have made way for newer ones."}
    note = None if span.whole else f"Only its first {len(span.events)} events are drawn."
    return {**view, "svg": _draw(throw, span, width), "note": note}


def _draw(throw: Throw, span: Span, width: int) -> str:
    events = [each for each in span.events if each.subject == throw.point]
    lanes: list[Lane] = [
        _telegrams(events, incoming=True),
        _telegrams(events, incoming=False),
        *_levels("coil", throw.point, span.before.coils, events),
        *_levels("contact", throw.point, span.before.contacts, events),
        Events("", [(x.mono, in_words(x)) for x in events if x.kind == "note"], group="notes"),
    ]
    alarms = [each for each in events if each.kind == "alarm" and each.detail["active"]]
    marks = [Mark(each.mono, each.detail["text"], failure=True) for each in alarms[:MAX_MARKS]]
    start, end = events[0].mono, events[-1].mono
    title = f"{throw.point} to {throw.target}: {throw.outcome.value}"
    shown = start - MARGIN, end + MARGIN
    return timing_diagram(lanes, *shown, title=title, marks=marks, width=width, zero=start)


def _telegrams(events: Sequence[Event], *, incoming: bool) -> Events:
    texts = [
        (each.mono, _briefly(bytes.fromhex(each.detail["data"])))
        for each in events
        if each.kind == "telegram" and each.detail["incoming"] == incoming
    ]
    return Events("in" if incoming else "out", texts, group="telegrams")


def _briefly(telegram: bytes) -> str:
    """Without the names, which are the same in all and would fill a phone's width."""
    return reading_words(replace(read_telegram(telegram), dialects=()), titled=False)


def _levels(
    kind: str, point: str, before: Mapping[tuple[str, str], bool | None], events: Sequence[Event]
) -> Iterator[Levels]:
    edges: dict[str, list[tuple[int, bool | None]]]
    edges = {name: [] for subject, name in before if subject == point}
    for event in events:
        if event.kind == kind:
            edges.setdefault(event.detail["name"], []).append((event.mono, event.detail["level"]))
    for name, changes in edges.items():
        yield Levels(name, changes, before.get((point, name)), group=f"{kind}s")
