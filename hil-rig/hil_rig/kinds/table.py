"""The kinds of element. Shared code asks here, and knows none of them by name."""

from collections.abc import Callable
from typing import Any

from gateway.settings.cabinet import CabinetSettings, ElementSettings
from hil_rig.bench.harness import BenchError
from hil_rig.kinds.generic_io.kind import GENERIC_IO
from hil_rig.kinds.kind import Kind, Readers, Steps, T
from hil_rig.kinds.point.kind import POINT
from hil_rig.kinds.signal.kind import SIGNAL
from hil_rig.kinds.track.kind import TRACK
from hil_rig.plant.apparatus import Wiring

KINDS: tuple[Kind[Any], ...] = (POINT, SIGNAL, GENERIC_IO, TRACK)


def kind_of(element: ElementSettings) -> Kind[Any]:
    for kind in KINDS:
        if isinstance(element.design, kind.design):
            return kind
    design = type(element.design).__name__
    raise BenchError(f"{element.name}: the rig's kinds/table.py has no kind for {design}")


def derive(settings: CabinetSettings) -> dict[str, Wiring]:
    """The wiring of each element's plant, by name."""
    return {name: kind_of(each).wiring(each.design) for name, each in settings.elements.items()}


def of_every_kind(readers: Callable[[Steps], Readers[T]]) -> Readers[T]:
    return {word: read for kind in KINDS for word, read in readers(kind.steps).items()}
