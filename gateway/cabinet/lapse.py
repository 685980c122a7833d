"""What the parts of a cabinet know of a time in which nobody looked at its inputs."""

from dataclasses import dataclass


@dataclass(slots=True)
class Lapse:
    reading: bool = False
    """What waited is being read. No element acts or reports until all of it is known."""
    waited: int = 0
    """How old that can be. It is 0 at any other time."""
