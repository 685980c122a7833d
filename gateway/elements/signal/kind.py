"""What signals supply to a cabinet."""

from gateway.elements.kinds import Kind
from gateway.elements.signal.reader import read_signals
from gateway.elements.signal.sci import SciSignal
from gateway.elements.signal.view import heading, view

KIND = Kind(read_signals, lambda design, *_: SciSignal(design), heading, view)
