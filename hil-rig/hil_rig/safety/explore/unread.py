"""Attributes that are left out of the state until something reads them."""

from collections.abc import Collection
from typing import NoReturn

from hil_rig.safety.explore.stand_ins import Consulted


def label_of(owner: type, name: str) -> str:
    return f"{owner.__name__}.{name}"


def empty_at_first(value: object) -> set[str]:
    """Those that start as None. Nearly all others are read, so leaving them out is not tried."""
    found: set[str] = set()
    waiting, met = [value], set[int]()
    while waiting:
        if id(each := waiting.pop()) in met:
            continue
        met.add(id(each))
        if isinstance(each, tuple | list):
            waiting += each
        elif type(each).__dictoffset__ and type(each).__setattr__ is object.__setattr__:
            found.update(label_of(type(each), name) for name, x in vars(each).items() if x is None)
            waiting += vars(each).values()
    return found


class _Unread:
    """Stands behind the object's own attribute, so that what a step has written it may read."""

    def __init__(self, label: str) -> None:
        self._label = label

    def __get__(self, *_: object) -> NoReturn:
        raise Consulted(self._label)


def without(kind: type, unread: Collection[str]) -> tuple[type, list[str]]:
    """A class that tells when one of its unread attributes is read, and their names."""
    names = [x.partition(".")[2] for x in unread if x.startswith(label_of(kind, ""))]
    traps = {name: _Unread(label_of(kind, name)) for name in names}
    return (type(kind.__name__, (kind,), traps) if names else kind), names
