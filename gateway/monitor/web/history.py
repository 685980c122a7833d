"""The recording as the page's scripts want it: instants in milliseconds, lengths in seconds."""

from typing import Any

from gateway.monitor.recording.events import GAP, LEVELS, Event, in_words
from gateway.monitor.recording.reader import Recording
from gateway.monitor.recording.schema import RecordingError
from gateway.monitor.recording.throws import Throw, Trend
from gateway.times import MS, SECOND

THROWS_LISTED = 25
THROWS_PLOTTED = 300
EVENTS_LISTED = 100

View = dict[str, Any]


def recent(recording: Recording, subject: str | None, before: int | None) -> View:
    """Of one subject or of all. `before` is the id of a throw, for the older ones."""
    throws = recording.throws(subject, THROWS_LISTED + 1, before)
    events = recording.latest(EVENTS_LISTED, subject)
    return {
        "throws": list(map(throw_view, throws[:THROWS_LISTED])),
        "more": len(throws) > THROWS_LISTED,
        "events": [_event(each) for each in events if each.kind != LEVELS],
        "times": _times(recording, subject) if subject else [],
    }


def trends(recording: Recording) -> View:
    try:
        return {"creeping": [_trend(each) for each in recording.trends() if each.creeping]}
    except RecordingError as error:
        return {"creeping": [], "trouble": str(error)}


def throw_view(throw: Throw) -> View:
    return {
        "id": throw.id,
        "point": throw.point,
        "target": throw.target,
        "wall": throw.wall // MS,
        "duration": _seconds(throw.duration),
        "outcome": throw.outcome.value,
        "cause": throw.cause,
    }


def _times(recording: Recording, point: str) -> list[View]:
    throws = recording.throws(point, THROWS_PLOTTED)[::-1]
    series = []
    for trend in (each for each in recording.trends() if each.point == point):
        strokes = [
            {"wall": each.wall // MS, "time": _seconds(each.times[trend.machine])}
            for each in throws
            if each.target == trend.target and trend.machine in each.times
        ]
        if strokes:
            series.append({**_trend(trend), "throws": strokes})
    return series


def _trend(trend: Trend) -> View:
    return {
        "point": trend.point,
        "machine": trend.machine,
        "target": trend.target,
        "baseline": _seconds(trend.baseline),
        "recent": _seconds(trend.recent),
        "creeping": trend.creeping,
    }


def _event(event: Event) -> View:
    return {
        "wall": event.wall // MS,
        "subject": event.subject,
        "text": in_words(event),
        "grave": event.kind == GAP or (event.kind == "alarm" and event.detail["active"]),
    }


def _seconds(duration: int | None) -> float | None:
    return None if duration is None else duration / SECOND
