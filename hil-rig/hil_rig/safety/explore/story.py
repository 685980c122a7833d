"""A path that breaks an invariant, told in a signalling engineer's words."""

from collections.abc import Iterator

from gateway.times import spoken
from hil_rig.safety.explore.exact import Visit
from hil_rig.safety.explore.outcomes import LEVEL_WORDS, Breach
from hil_rig.safety.explore.runs import Runs
from hil_rig.safety.explore.situations import Situation, Situations
from hil_rig.safety.explore.steps import CRASHED
from hil_rig.safety.explore.subject import PATIENCE, SENSE, TICK, TIMER

Step = tuple[Visit, Situation]


def tell(last: Visit, runs: Runs, situations: Situations) -> list[str]:
    breach = last.move.watch
    assert isinstance(breach, Breach)
    path = _with_situations(last, situations)
    why = breach.why(path[-1][1].levels) if breach.why else None
    return [
        f'VIOLATION of "{breach.rule.value}". The shortest way to it:',
        *(f"  {line}" for line in _steps(path, runs, situations)),
        f"  Wrong: {breach.text}{f', but {why}' if why else ''}.",
    ]


def plainest(ends: list[Visit], situations: Situations) -> Visit | None:
    """Of several equally short ways to a violation, the one that moves the fewest contacts."""

    def moved(end: Visit) -> int:
        path = [situation for _, situation in _with_situations(end, situations)]
        return sum(map(Situation.distance, [situations.plain, *path[1:]], path[1:]))

    return min(ends, key=moved, default=None)


def _with_situations(last: Visit, situations: Situations) -> list[Step]:
    """Choose one situation for each step, with as few changes between them as can be seen."""
    path: list[Step] = []
    chosen, free = situations.plain, True
    visit: Visit | None = last
    while visit is not None:
        if free:
            chosen = situations.nearest(visit.where, chosen)
        path.append((visit, chosen))
        free, visit = visit.move.event is SENSE, visit.parent
    return path[::-1]


def _steps(path: list[Step], runs: Runs, situations: Situations) -> Iterator[str]:
    number = 0
    timers: list[str] = []
    before = path[0][1]
    shown: object = None
    reported: object = None
    for visit, situation in path:
        move = visit.move
        ended = "" if move.ending is None else timers[move.ending]
        if visit.parent is None:
            words = "The gateway starts, with every input unknown"
        elif move.event is SENSE:
            words = situations.in_words(before, situation) or _changes(before, situation)
        elif move.event is TIMER:
            words = f"The element's timer runs out, {ended}"
        elif move.event is PATIENCE:
            words = f"Time passes, until {ended}" if visit is path[-1][0] else ""
        else:
            words = "" if move.event is TICK and visit is not path[-1][0] else move.event.words
        if words:
            number += 1
            yield f"{number:2}. {words}."
        timers = [
            f"{spoken(duration)} after step {number}" if carried is None else timers[carried]
            for carried, duration in move.timers
        ]
        view, report = _outcome(visit, runs, situations.only(situation))
        news = str(report) if report and str(report) != reported else None
        if news or (view and view != shown):
            yield f"      -> {'; '.join(filter(None, (view, news)))}"
        shown, reported = view, news or reported
        before = situation


def _outcome(visit: Visit, runs: Runs, where: int) -> tuple[str | None, object]:
    """What the element shows after a step, and what it has newly reported."""
    move, report = visit.move, None
    if move.state == CRASHED:
        return None, None
    if visit.parent and move.ending is None:
        ((result, _),) = runs.step(visit.parent.move.state, move.event, where)
        report = None if isinstance(result, Breach) else result.report
    ((sight, _),) = runs.look(move.state, where)
    if isinstance(sight, Breach):
        return None, report
    return f"outputs {', '.join(sorted(sight.outputs)) or 'off'}", report


def _changes(before: Situation, after: Situation) -> str:
    parts = []
    changed = {name: now for name, now in after.levels.items() if now is not before.levels[name]}
    for level, word in LEVEL_WORDS.items():
        if names := [name for name, now in changed.items() if now is level]:
            parts.append(f"{', '.join(names)} {word}")
    if lost := sorted(after.dead - before.dead):
        parts.append(f"{', '.join(lost)} cannot be driven")
    if before.dead and not after.dead:
        parts.append("the outputs can be driven")
    return f"Inputs: {'; '.join(parts) or 'read again, unchanged'}"
