"""A timing diagram as SVG: lanes of levels and events in, text out.

It holds no style, script or id, so any number of them can stand in a page under a strict
Content-Security-Policy. It is drawn in the page's own text colour, which suits a dark page too.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from itertools import groupby

from gateway.monitor.diagram.time_axis import MARGIN, TimeAxis
from gateway.times import MS, SECOND, spoken

MIN_WIDTH = 320
MAX_EVENT_ROWS = 8
ROW = 20
TEXT_ROW = 15
LETTER = 6.7
"""The width of a letter of the 11 px monospace font, by which texts are kept apart."""
RED = "#e03e3e"
BLUE = "#3d85d8"

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True, slots=True)
class Levels:
    """A coil or contact. Each edge gives the level from then on; None is unknown."""

    name: str
    edges: Sequence[tuple[int, bool | None]]
    initial: bool | None = False
    group: str = ""


@dataclass(frozen=True, slots=True)
class Events:
    """Things that happen at an instant, such as telegrams."""

    name: str
    events: Sequence[tuple[int, str]]
    group: str = ""


Lane = Levels | Events


@dataclass(frozen=True, slots=True)
class Mark:
    """A line through every lane. That of a failure is heavier, and its text has a cross."""

    time: int
    text: str
    failure: bool = False


def timing_diagram(
    lanes: Sequence[Lane],
    start: int,
    end: int,
    *,
    title: str,
    marks: Sequence[Mark] = (),
    width: int = 960,
    zero: int | None = None,
) -> str:
    """Times are nanoseconds, in order within each lane. The axis counts from `zero` or `start`."""
    width = max(width, MIN_WIDTH)
    longest = max((len(lane.name) for lane in lanes), default=0)
    left = round(min(longest * LETTER + 20, width / 3))
    instants = [mark.time for mark in marks]
    for lane in lanes:
        instants += (time for time, _ in (lane.edges if isinstance(lane, Levels) else lane.events))
    zero = start if zero is None else zero
    axis = TimeAxis((time - zero for time in instants), start - zero, end - zero, left, width - 8)
    sheet = _Sheet(axis, zero, (start, end), left, width)
    shown = [mark for mark in marks if start <= mark.time <= end]
    heads = [sheet.mark_text(mark) for mark in shown]
    sheet.y += ROW
    top = sheet.y
    for group, members in groupby(lanes, lambda lane: lane.group):
        sheet.heading(group)
        for lane in members:
            sheet.lane(lane)
    bottom = sheet.y + 4
    lines = (sheet.mark_line(*each, top, bottom) for each in zip(shown, heads, strict=True))
    height = bottom + ROW
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="timing" role="img" width="{width}"'
        f' height="{height}" viewBox="0 0 {width} {height}" fill="currentColor" font-size="11"'
        ' font-family="ui-monospace, Menlo, Consolas, DejaVu Sans Mono, monospace">'
        f"<title>{_plain(title)}</title>"
        f"{''.join((*sheet.grid(top, bottom), *lines, *sheet.parts))}</svg>"
    )


class _Sheet:
    """Draws from the top down."""

    def __init__(
        self, axis: TimeAxis, zero: int, span: tuple[int, int], left: int, width: int
    ) -> None:
        self.parts: list[str] = []
        self.y = 0
        self._axis = axis
        self._zero = zero
        self._start, self._end = span
        self._left, self._right = left, width - 8
        self._width = width

    def mark_text(self, mark: Mark) -> int:
        text = _shorten(f"✗ {mark.text}" if mark.failure else mark.text, self._width - 4)
        length = len(text) * LETTER
        x = max(2, min(self._x(mark.time) - length / 2, self._width - length - 2))
        self.y += TEXT_ROW
        self.parts.append(_text(x, self.y - 4, text, ' font-weight="bold"', mark.text))
        return self.y

    def mark_line(self, mark: Mark, head: int, top: int, bottom: int) -> str:
        """A stub under its text, and the rest below the times, which it would strike out."""
        look = (
            f'class="failure" stroke="{RED}" stroke-width="2.5"'
            if mark.failure
            else 'class="mark" stroke="currentColor" stroke-dasharray="5 3"'
        )
        x = self._x(mark.time)
        return f'<path d="M{x:.1f} {head - 1}v4M{x:.1f} {top - 3}V{bottom}" {look}/>'

    def heading(self, group: str) -> None:
        if group:
            self.parts.append(_shade(0, self.y + 4, self._width, ROW - 3, 0.09))
            name = _shorten(group, self._width - 8)
            self.parts.append(_text(4, self.y + 16, name, ' font-weight="bold"', group))
            self.y += ROW + 2

    def lane(self, lane: Lane) -> None:
        name = _shorten(lane.name, self._left - 10)
        self.parts.append(_text(self._left - 8, self.y + 14, name, ' text-anchor="end"', lane.name))
        if isinstance(lane, Levels):
            self._levels(lane)
        else:
            self._events(lane)

    def grid(self, top: int, bottom: int) -> Iterator[str]:
        for part in self._axis.stretches:
            if part.cut:
                left, right = part.left + MARGIN, part.right - MARGIN
                yield _shade(left, top, right - left, bottom - top, 0.05)
                yield _rule(f"M{left:.1f} {top}V{bottom}M{right:.1f} {top}V{bottom}", 0.45, "1 3")
                length = f"‹{_roughly(part.end - part.start)}›"  # noqa: RUF001
                look = ' class="cut" text-anchor="middle" font-size="10"'
                yield _text((left + right) / 2, bottom + 13, length, look)
        free = 0.0
        for time in self._axis.ticks(70):
            x, label = self._axis.x(time), f"{time / SECOND:.3f}".rstrip("0").rstrip(".") + " s"
            half = len(label) * LETTER / 2
            if x - half >= free and x + half <= self._width:
                free = x + half + 6
                yield _rule(f"M{x:.1f} {top - 3}V{bottom}", 0.18)
                yield _text(x, top - 6, label, ' text-anchor="middle"')

    def _levels(self, lane: Levels) -> None:
        high, low = self.y + 4, self.y + ROW - 3
        known, unknown, filled = [], [], []
        for level, left, right in self._spells(lane):
            if level is None:
                unknown.append(f"M{left:g} {high}H{right:g}V{low}H{left:g}Z")
            elif level:
                rise = f"M{left:g} {high}" if left == self._left else f"M{left:g} {low}V{high}"
                known.append(f"{rise}H{right:g}" + (f"V{low}" if right < self._right else ""))
                filled.append(f"M{left:g} {low}V{high}H{right:g}V{low}Z")
            else:
                known.append(f"M{left:g} {low}H{right:g}")
        if filled:
            self.parts.append(f'<path d="{_path(filled)}" fill="{BLUE}" fill-opacity="0.35"/>')
        if known:
            self.parts.append(_rule(_path(known), 1, name="level"))
        if unknown:
            self.parts.append(_rule(_path(unknown), 0.8, "2 2", name="unknown"))
        self.y += ROW

    def _spells(self, lane: Levels) -> Iterator[tuple[bool | None, float, float]]:
        """Each level with where it begins and ends. The shortest pulse still gives a line."""
        level, since = lane.initial, float(self._left)
        for time, new in lane.edges:
            if time <= self._start:
                level = new
            elif time <= self._end and new != level:
                x = round(self._x(time) * 2) / 2
                yield level, since, x
                level, since = new, x
        yield level, since, self._right

    def _events(self, lane: Events) -> None:
        """Each text takes the first row with room for it. With none left, a stroke stands in."""
        rows: list[float] = []
        crowded = []
        for time, text in lane.events:
            if not self._start <= time <= self._end:
                continue
            x = self._x(time)
            after, before = self._width - x - 7, x - self._left - 7
            flipped = len(text) * LETTER > after and before > after
            label = _shorten(text, before if flipped else after)
            reach = len(label) * LETTER + 7
            first, last = (x - reach, x + 4) if flipped else (x - 4, x + reach)
            row = next((n for n, free in enumerate(rows) if free <= first), len(rows))
            if row == MAX_EVENT_ROWS:
                crowded.append(f"M{x:.0f} {self.y + row * TEXT_ROW + 5}v10")
                continue
            rows[row : row + 1] = [last + 6]
            y = self.y + row * TEXT_ROW + 10
            self.parts.append(f'<path class="event" d="M{x:.1f} {y - 5}l3.5 5-3.5 5-3.5-5z"/>')
            look = ' text-anchor="end"' if flipped else ""
            self.parts.append(_text(x - 7 if flipped else x + 7, y + 4, label, look, text))
        if crowded:
            self.parts.append(_rule(_path(crowded), 1, name="crowded"))
            more = _shorten(f"{len(crowded)} more", self._left - 10)
            y = self.y + MAX_EVENT_ROWS * TEXT_ROW + 14
            self.parts.append(_text(self._left - 8, y, more, ' text-anchor="end"'))
        self.y += ROW + (max(len(rows), 1) - 1 + bool(crowded)) * TEXT_ROW
        self.parts.append(_rule(f"M{self._left} {self.y}H{self._right}", 0.18))

    def _x(self, time: int) -> float:
        return self._axis.x(time - self._zero)


def _path(pieces: list[str]) -> str:
    """Each piece once, so that a chattering contact costs no more than the picture is wide."""
    return "".join(dict.fromkeys(pieces))


def _rule(path: str, opacity: float, dashes: str = "", name: str = "grid") -> str:
    dashed = f' stroke-dasharray="{dashes}"' if dashes else ""
    stroke = f'stroke="currentColor" stroke-opacity="{opacity}"{dashed}'
    return f'<path class="{name}" d="{path}" fill="none" {stroke}/>'


def _shade(x: float, y: int, width: float, height: int, opacity: float) -> str:
    box = f'x="{x:.1f}" y="{y}" width="{width:.1f}" height="{height}"'
    return f'<rect {box} fill-opacity="{opacity}"/>'


def _text(x: float, y: int, text: str, look: str = "", whole: str = "") -> str:
    tip = f"<title>{_plain(whole)}</title>" if whole not in text else ""
    return f'<text x="{x:.1f}" y="{y}"{look}>{_plain(text)}{tip}</text>'


def _shorten(text: str, room: float) -> str:
    letters = max(int(room / LETTER), 1)
    return text if len(text) <= letters else text[: letters - 1] + "…"


def _plain(text: str) -> str:
    return escape(_UNPRINTABLE.sub(" ", text))


def _roughly(duration: int) -> str:
    unit = MS if duration < SECOND else 100 * MS if duration < 100 * SECOND else SECOND
    return spoken(round(duration / unit) * unit).replace(" ", "")
