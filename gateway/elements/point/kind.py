"""What points supply to a cabinet."""

from gateway.elements.kinds import Kind
from gateway.elements.point.reader import read_points
from gateway.elements.point.sci import SciPoint
from gateway.elements.point.view import heading, view

KIND = Kind(read_points, lambda design, _, dialect: SciPoint(design, dialect), heading, view)
