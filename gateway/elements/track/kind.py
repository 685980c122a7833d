"""What track sections supply to a cabinet."""

from gateway.elements.kinds import Kind
from gateway.elements.track.reader import read_train_detection
from gateway.elements.track.sci import SciTds
from gateway.elements.track.view import heading, view

KIND = Kind(read_train_detection, lambda design, *_: SciTds(design), heading, view)
