"""What a signal's lamps prove."""

from gateway.elements.signal.design import Aspect, Indication
from gateway.frozen import frozen

Indications = tuple[Indication | None, ...]
"""One for each of the design's indicators, or none at all. None is a dark indicator."""


@frozen
class Picture:
    aspect: Aspect | None
    """None if the lamps form no aspect, or cannot be read."""
    dark: bool = False
    indications: Indications = ()


NO_PICTURE = Picture(None)
