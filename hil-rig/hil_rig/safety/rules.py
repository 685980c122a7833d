"""What is wrong-side. `explore`, `faults` and `storm` all judge by these rules.

`explore` holds an element's code to them at its terminals. The other two hold the whole cabinet to
them by the plant's truth and the telegrams. Each kind's folder says how they apply to it.
"""

from dataclasses import dataclass
from enum import Enum

from hil_rig.safety.limits import Limit


class Rule(Enum):
    # Points
    POSITION = "no unproven end position"
    COILS = "never both WR coils"
    UNLOCK = "no WR drive without proven unlock"
    CONTACTORS = "never both direction contactors"
    PROVEN_UP = "no drive unless its relays prove up"
    COMMAND = "no drive without a command"
    TIME_OUT = "no drive past the time-out"
    BOTH_ENDS = "a machine that detects both ends is not run"
    WELDED = "a relay that has not dropped stops the next throw or clearance"
    STAGGER = "motors start one at a time"
    # Signals
    ASPECT = "no aspect less restrictive than commanded"
    STRAY = "a stray lamp forces the most restrictive picture"
    REPORT = "no unproven aspect reported"
    INDICATOR = "no aspect without the indication that it needs"
    INDICATION = "no indication but the one commanded"
    FILAMENT = "a burnt main filament raises an alarm and changes nothing else"
    # Track sections and generic I/O
    VACANT = "no section reported vacant under a train"
    RESET = "no reset without a command"
    OUTPUT = "no generic output on without a command"
    INPUT = "no generic input reported other than it is"
    # Every element
    LINK = "outputs off once the link is down and a running throw has ended"
    FRESH = "no report older than its link allows"
    SERVES = "a sound cabinet obeys and reports"
    RUNS = "the element neither crashes nor spins"


@dataclass(frozen=True, slots=True)
class Spell:
    """A time during which a rule was broken, on the bench's clock."""

    rule: Rule
    element: str
    text: str
    """What was wrong, as a signalling engineer would say it."""
    start: int
    end: int | None = None
    """None while it lasts."""
    limit: Limit | None = None
    """Why no gateway could have prevented it. None is a fault of the gateway."""
