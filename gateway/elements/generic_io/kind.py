"""What generic I/O supplies to a cabinet."""

from gateway.elements.generic_io.reader import read_generic_io
from gateway.elements.generic_io.sci import SciIo
from gateway.elements.generic_io.view import heading, view
from gateway.elements.kinds import Kind

KIND = Kind(read_generic_io, lambda design, io, _: SciIo(design, *io.parts), heading, view)
