"""What a kind of element must supply to the rig."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from gateway.protocols.sci.messages import Interface
from hil_rig.plant.apparatus import Wiring

D = TypeVar("D")


@dataclass(frozen=True, kw_only=True)
class Kind(Generic[D]):
    design: type[D]
    """The gateway's, by which an element is known to be of this kind."""
    interface: Interface
    wiring: Callable[[D], Wiring]
    """Of the plant that an element of this design is connected to."""
