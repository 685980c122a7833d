"""`--since` and `--until` as people type them."""

import re
from datetime import UTC, date, datetime, time, timedelta

from gateway.problems import quoted

_UNITS = {"s": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}
_DAYS_AGO = {"today": 0, "yesterday": 1}
_DAY = timedelta(days=1)
_SHOWN = timedelta(microseconds=999)
"""The log shows milliseconds, and a time that is copied from it must include its line."""
_EXAMPLES = "10min, 2h, 3d, 14:30, yesterday, 2026-03-01 or '2026-03-01 14:30:05+01:00'"


def period(since: str | None, until: str | None, now: datetime) -> tuple[int | None, int | None]:
    """Wall times in nanoseconds, both included. Raises `ValueError` with the cause."""
    start = None if since is None else _moment(since, now, None, end=False)
    end = None if until is None else _moment(until, now, start, end=True)
    if start and end and end < start:
        raise ValueError(f"--until {until} is before --since {since}")
    return (
        None if start is None else _nanoseconds(start),
        None if end is None else _nanoseconds(end) + 999,
    )


def _moment(typed: str, now: datetime, after: datetime | None, *, end: bool) -> datetime:
    text = " ".join(typed.lower().split())
    try:
        if found := re.fullmatch(r"-?([0-9]+(?:\.[0-9]+)?) ?(s|m|min|h|d)(?: ago)?", text):
            return now - timedelta(seconds=float(found[1]) * _UNITS[found[2]])
        if text == "now":
            return now
        if re.match(r"[0-9]{1,2}:", text):
            clock = time.fromisoformat(re.sub(r"^([0-9]:)", r"0\1", text).upper())
            return _nearest(clock, now, after, end=end)
        if text in _DAYS_AGO:
            text = str(now.astimezone().date() - _DAYS_AGO[text] * _DAY)
        if end and re.fullmatch(r"[0-9]{4}-?[0-9]{2}-?[0-9]{2}", text):
            return datetime.combine(date.fromisoformat(text), time.max).astimezone()
        return _placed(datetime.fromisoformat(text.upper()), end=end)
    except (ValueError, OverflowError):
        raise ValueError(f"{quoted(typed)} is not a time, such as {_EXAMPLES}") from None


def _nearest(clock: time, now: datetime, after: datetime | None, *, end: bool) -> datetime:
    """A time of day is the first one `after` the start, or else the latest that has passed."""
    day = (after or now).astimezone(clock.tzinfo).date()
    moment = _placed(datetime.combine(day, clock), end=end)
    if after and moment < after:
        day += _DAY
    elif not after and _placed(datetime.combine(day, clock), end=False) > now:
        day -= _DAY
    return _placed(datetime.combine(day, clock), end=end)


def _placed(moment: datetime, *, end: bool) -> datetime:
    """In the hour that a change of the clocks repeats, the period is taken at its widest."""
    both = [moment.replace(fold=fold).astimezone(UTC) for fold in (0, 1)]
    return max(both) + _SHOWN if end else min(both)


def _nanoseconds(moment: datetime) -> int:
    return (moment - datetime.fromtimestamp(0, UTC)) // timedelta(microseconds=1) * 1000
