"""The kinds of element, and what each must supply. Only those that a cabinet has are imported."""

from collections.abc import Callable, Iterator
from importlib import import_module
from typing import Any, NamedTuple

from gateway.elements.element import Interpreter
from gateway.elements.logic import Contacts
from gateway.elements.readers.common import Site
from gateway.protocols.sci.dialects import Dialect
from gateway.reading.nodes import Node
from gateway.settings.cabinet import ElementSettings

KINDS = {
    "points": "gateway.elements.point.kind",
    "signals": "gateway.elements.signal.kind",
    "generic_io": "gateway.elements.generic_io.kind",
    "train_detection": "gateway.elements.track.kind",
}
"""Under the stanza of a cabinet's file that holds its elements, the module that has its `KIND`."""


class Kind(NamedTuple):
    read: Callable[[Node, Site], Iterator[ElementSettings]]
    """Its stanza to settings, each with the kind's own `Design`."""
    interpreter: Callable[[Any, ElementSettings, Dialect], Interpreter]
    """From a design, the behaviour behind its SCI interface."""
    heading: Callable[[Any, ElementSettings], Iterator[str]]
    """From a design, what the wiring table says above its channels."""
    view: Callable[[Any, Contacts], dict[str, Any]]
    """From the behaviour, its own keys in `status`. The page draws it by the key `kind`."""


def kind_of(stanza: str) -> Kind:
    kind: Kind = import_module(KINDS[stanza]).KIND
    return kind
