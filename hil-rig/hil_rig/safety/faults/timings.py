"""The same plant with other relay and travel times, all of them within what its type allows."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass, replace
from typing import Any, NamedTuple, TypeVar, cast

from gateway.settings.cabinet import ElementSettings
from gateway.times import MS, spoken
from hil_rig.plant.apparatus import Wiring
from hil_rig.plant.relays import RelayWiring

_QUICKEST = 10 * MS
USUAL = "the usual times"
T = TypeVar("T")


class Timing(NamedTuple):
    words: str
    wiring: Any
    slow: str | None = None
    """The coil of the one slow relay, if nothing else is special."""
    about: frozenset[str] = frozenset()
    """The wires of the one part that these times are meant to try, if there is one."""


class Variations:
    """Of one plant's relays, which have `allowed` to prove."""

    def __init__(self, element: ElementSettings, wiring: Wiring, allowed: int) -> None:
        self._wiring = wiring
        self._coils = coils = _coils(wiring)
        self.most = whole(max(2 * (allowed - max(element.debounce, element.break_delay)) // 5, MS))
        """Two such relays, one after the other, still prove with a fifth of the time to spare."""
        self.quick = min(_QUICKEST, self.most)
        self.turns = [coils, [], *([coil] for coil in coils if len(coils) != 1)]
        """The relays that are slow in turn: all, which gives the longest transients, none, each."""

    def each_slowest(self) -> list[Timing]:
        """The usual times first, and then each relay as the slowest."""
        return [self.usual(), *(self.slowed([coil], self.most) for coil in self._coils)]

    def usual(self) -> Timing:
        pick = min(RelayWiring("").pick, self.most)
        return Timing(USUAL, _with_picks(self._wiring, lambda _: pick))

    def slowed(self, slow: list[str], time: int) -> Timing:
        """Some relays take so long, and the rest are quick."""
        changed = _with_picks(self._wiring, lambda coil: time if coil in slow else self.quick)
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
