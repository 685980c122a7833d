"""A scenario that has been read and checked."""

from dataclasses import dataclass
from pathlib import Path

from hil_rig.scenario.steps import Step


@dataclass(frozen=True, slots=True)
class Scenario:
    title: str
    file: str
    config: Path
    cabinet: str
    """Its name."""
    steps: tuple[Step, ...]
