"""One step of a run, with what the storm must know of it beside its words."""

from dataclasses import dataclass

from hil_rig.scenario.tokens import timed


@dataclass(frozen=True, slots=True)
class Draw:
    text: str
    topic: str = ""
    """What it is counted as."""
    time: int = 0
    """Of a wait."""
    commands: str | None = None
    """The element that must be established."""
    stalls: bool = False
    breaks: str | None = None
    """The element or section in which it puts an electrical fault."""
    mends: str | None = None


Plan = list[tuple[int, Draw]]
"""Steps, each with its time from now."""


def wait(time: int) -> Draw:
    return Draw(f"wait {timed(time)}", time=time)
