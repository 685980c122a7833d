"""The harm that the gateway does not prevent, each kind with the narrow case in which it may come.

Any other harm in any trial is a fault of the gateway, and fails the test.
"""

from collections.abc import Callable
from typing import NamedTuple

from gateway.times import MS
from tests.single_faults.trials import Stuck
from tests.single_faults.truth import Harm, reading


class Limit(NamedTuple):
    name: str
    wrong_side: bool
    covers: Callable
    text: str
    """`{longest}` is the longest such spell in any trial."""


def _false_arrival(trial, spell):
    contact = {"normal": "NKR", "reverse": "RKR"}.get(spell.what)
    return (
        spell.harm is Harm.FALSE_POSITION
        and (trial.stuck.side, trial.stuck.how) == ("input", "stuck on")
        and trial.stuck.channel.endswith(contact)
        and spell.start < trial.operation_ended
    )


def _early_arrival(trial, spell):
    return _false_arrival(trial, spell) and trial.mid_stroke and not _false_return(trial, spell)


def _false_return(trial, spell):
    changed_mind = len(trial.operation.commands) > 1
    return _false_arrival(trial, spell) and changed_mind and spell.what == trial.operation.start


def _runaway(trial, spell):
    return (
        spell.harm in (Harm.UNASKED, Harm.WRONG_WAY)
        and trial.subject.polarity
        and trial.stuck == Stuck("output", "WLR", "stuck on")
        and (spell.what, spell.reported) == ("normal", "no end position")
    )


def _lamp_held(trial, spell):
    side, lamp, how = trial.stuck
    if spell.harm is not Harm.PERMISSIVE or side != "output" or how == "stuck off":
        return False
    # Once the gateway has had time to act, that lamp burns alone and is truly reported.
    return spell.length <= 200 * MS or spell.what == spell.reported == reading({lamp})


def _lamp_lost(trial, spell):
    lost = (trial.stuck.side, trial.stuck.how) == ("output", "stuck off")
    return spell.harm is Harm.PERMISSIVE and lost and spell.length <= 60 * MS


def _runs_on(trial, spell):
    unproven = spell.reported == "no end position"
    return spell.harm is Harm.WRONG_WAY and unproven and spell.length <= 600 * MS


LIMITS = (
    Limit(
        "early arrival",
        True,
        _early_arrival,
        "The contact of the end that the machine is running to shorts in mid-stroke. **The"
        " contacts cannot show this:** they read as for an arrival. The gateway cuts the motor and"
        " reports that end, with the blades open and no alarm, until the next throw. On"
        " `mj81-parallel` it befalls the slower machine, here the frog. A second contact in the"
        " detection (`all` in the [type file](types.md#point-types)) guards against it.",
    ),
    Limit(
        "false return",
        True,
        _false_return,
        "The contact of the end that the machine has left is shorted, and the point is commanded"
        " back in mid-stroke. **The contacts cannot show this:** they read as for a motor that"
        " never started, or that is back already. Report and remedy are as for an early arrival.",
    ),
    Limit(
        "runaway",
        True,
        _runaway,
        "With one polarity output, off means normal. So a WLR that picks by itself throws a point"
        " that lies reverse, unless a contactor stands in the way. The gateway reports no end"
        " position and unable to move, and then normal. Wire WR with two coils.",
    ),
    Limit(
        "lamp held lit",
        True,
        _lamp_held,
        "No output can put out a lamp whose relay stays up, and that relay also cuts the stop lamp."
        " The gateway drops every output, raises the alarm and reports what the lamp shows:"
        " proceed for green, caution for yellow. So yellow and green becomes green.",
    ),
    Limit(
        "lamp lost",
        True,
        _lamp_lost,
        "One lamp of two goes out, and the other shows alone for up to {longest}: green for yellow"
        " and green, or one yellow for two. That is the time for the proving relay, and then the"
        " other lamp's relay, to drop. The gateway then reports the aspect that it fell back to.",
    ),
    Limit(
        "motor runs on",
        False,
        _runs_on,
        "A motor is fed as soon as its relay picks, and runs the way that WR lies. If WR does not"
        " follow a command back, or is not driven because a relay has not proven, the motor runs"
        " the old way until the throw fails: for up to {longest}, under no end position.",
    ),
)


def limit_of(trial, spell):
    return next((limit for limit in LIMITS if limit.covers(trial, spell)), None)


def preventable(trials):
    return [
        (trial.subject, trial.stuck, trial.operation, spell)
        for trial in trials
        for spell in trial.spells
        if limit_of(trial, spell) is None
    ]
