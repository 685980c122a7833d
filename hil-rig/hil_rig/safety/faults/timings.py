"""The same plant with other relay and travel times, all of them within what its type allows."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass, replace
from typing import Any, NamedTuple, TypeVar, cast

from gateway.settings.cabinet import ElementSettings
from gateway.times import MS, spoken
from hil_rig.plant.apparatus import Wiring
from hil_rig.plant.relays import RelayWiring

QUICKEST = 10 * MS
USUAL = "the usual times"
T = TypeVar("T")


class Timing(NamedTuple):
    words: str
    wiring: Any
    slow: str | None = None
    """The coil of the one slow relay, if nothing else is special."""


def slowest_relay(element: ElementSettings, allowed: int) -> int:
    """Two such relays, one after the other, still prove with a fifth of the time to spare."""
    return whole(max(2 * (allowed - max(element.debounce, element.break_delay)) // 5, MS))


def each_slowest(element: ElementSettings, wiring: Wiring, allowed: int) -> list[Timing]:
    """The usual times first, and then each relay as the slowest."""
    most = slowest_relay(element, allowed)
    slow = (slowed(wiring, [coil], most, most) for coil in _coils(wiring))
    return [usual(wiring, most), *slow]


def turns_of(wiring: Wiring) -> list[list[str]]:
    """The relays that are slow in turn: all, which gives the longest transients, none, and each."""
    coils = _coils(wiring)
    return [coils, [], *([coil] for coil in coils if len(coils) != 1)]


def usual(wiring: Wiring, most: int) -> Timing:
    return Timing(USUAL, _with_picks(wiring, lambda _: min(RelayWiring("").pick, most)))


def slowed(wiring: Wiring, slow: list[str], time: int, most: int) -> Timing:
    """Some relays take so long, and the rest are quick."""
    changed = _with_picks(wiring, lambda coil: time if coil in slow else min(QUICKEST, most))
    alone = slow[0] if len(slow) == 1 else None
    relays = f"relay {alone}" if alone else "every relay"
    return Timing(f"{relays} taking {spoken(time)}" * bool(slow), changed, alone)


def whole(time: int) -> int:
    """Rounded up to the millisecond."""
    return -(-time // MS) * MS


def _coils(wiring: Wiring) -> list[str]:
    coils: dict[str, RelayWiring] = {}
    _each_relay(wiring, lambda relay: coils.setdefault(relay.coil, relay))
    return list(coils)


def _with_picks(wiring: Wiring, pick: Callable[[str], int]) -> Wiring:
    return _each_relay(wiring, lambda x: replace(x, pick=pick(x.coil), drop=3 * pick(x.coil) // 4))


def _each_relay(part: T, change: Callable[[RelayWiring], RelayWiring]) -> T:
    """It knows no place by name, so a relay that is added to a plant is varied too."""
    changed: Any = part
    if isinstance(part, RelayWiring):
        changed = change(part)
    elif isinstance(part, tuple):
        changed = tuple(_each_relay(each, change) for each in part)
    elif is_dataclass(part):
        inner = {x.name: _each_relay(getattr(part, x.name), change) for x in fields(part)}
        changed = replace(changed, **inner)
    return cast(T, changed)
