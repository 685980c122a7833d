"""The same plant with other relay and travel times, all of them within what its type allows."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any, NamedTuple, TypeVar, assert_never, cast

from gateway.elements.generic_io.design import GenericIoDesign
from gateway.elements.point.design import PointDesign
from gateway.elements.signal.design import SignalDesign
from gateway.elements.track.design import TrainDetectionDesign
from gateway.settings.cabinet import ElementSettings
from gateway.times import MS, spoken
from hil_rig.kinds.point.plant import PointWiring
from hil_rig.kinds.signal.plant import SignalWiring
from hil_rig.plant.apparatus import Wiring
from hil_rig.plant.relays import RelayWiring

QUICKEST = 10 * MS
USUAL = "the usual times"
T = TypeVar("T")


class Timing(NamedTuple):
    words: str
    wiring: Wiring
    slow: str | None = None
    """The coil of the one slow relay, if nothing else is special."""


def slowest_relay(element: ElementSettings) -> int:
    """Two such relays, one after the other, still prove with a fifth of the time to spare."""
    match design := element.design:
        case PointDesign() | SignalDesign():
            allowed = design.prove_time
        case GenericIoDesign():
            flashes = (each.flash for each in design.output_channels if each.flash)
            allowed = min([design.prove_time, *(min(each.on, each.off) for each in flashes)])
        case TrainDetectionDesign():
            allowed = design.switching_period
        case _:
            assert_never(design)
    return _whole(max(2 * (allowed - max(element.debounce, element.break_delay)) // 5, MS))


def timings_of(element: ElementSettings, usual: Wiring) -> list[Timing]:
    """The usual times first. Then every relay slow, and each relay and machine the slowest."""
    most = slowest_relay(element)
    coils = _coils(usual)
    first = _with_picks(usual, dict.fromkeys(coils, min(RelayWiring("").pick, most)))
    if isinstance(first, SignalWiring):
        first = _with_proving(first, min(first.proving_pick, most))
    return [Timing(USUAL, first), *_varied(element, first, coils, most)]


def _varied(
    element: ElementSettings, usual: Wiring, coils: list[str], most: int
) -> Iterator[Timing]:
    least, design = min(QUICKEST, most), element.design
    turns = [[coil] for coil in coils]
    if isinstance(usual, PointWiring | SignalWiring):
        # Every relay slow gives the longest transients. With none, WR or the proving relays lag.
        turns = [coils, [], *(each for each in turns if each != coils)]
    if isinstance(usual, PointWiring):
        turns += [[]] * (len(usual.machines) - len(turns))
    for turn, slow in enumerate(turns):
        # A stop lamp may wait for three relays in a row: a lamp's, its proving relay, and its own.
        time = _whole(3 * most // 4) if isinstance(usual, SignalWiring) and slow == coils else most
        wiring = _with_picks(usual, {coil: time if coil in slow else least for coil in coils})
        relays = "every relay" if len(slow) > 1 else f"relay {''.join(slow)}"
        words = [f"{relays} taking {spoken(time)}"] * bool(slow)
        alone = slow[0] if len(slow) == 1 else None
        if isinstance(wiring, SignalWiring):
            wiring = _with_proving(wiring, time if slow in ([], coils) else least)
            words = words or [f"the proving relays taking {spoken(most)}"]
        elif isinstance(wiring, PointWiring) and isinstance(design, PointDesign):
            control = least if slow else min(most, 9 * design.changeover // 10)
            words = words or [f"WR taking {spoken(control)}"]
            wiring = _with_travels(_with_control(wiring, control), design, turn, most)
            words += (f"{each.name} {spoken(each.travel)}" for each in wiring.machines)
            alone = None
        yield Timing(", ".join(words), wiring, alone)


def _with_proving(wiring: SignalWiring, pick: int) -> SignalWiring:
    return replace(wiring, proving_pick=pick, proving_drop=2 * pick // 3)


def _with_control(wiring: PointWiring, time: int) -> PointWiring:
    return replace(wiring, control=replace(wiring.control, release=time // 2, transit=time // 2))


def _with_travels(wiring: PointWiring, design: PointDesign, turn: int, relay: int) -> PointWiring:
    """By turns near the longest and the shortest that is allowed, with one machine the slowest."""
    longest = 9 * (design.move_timeout - 2 * relay - design.changeover) // 10
    shortest = min(max(design.min_travel, longest // 10), longest)
    spread = (longest - shortest) // 5 * (len(wiring.machines) > 1)
    # The first turn has slow relays, under which a quick machine gets furthest.
    quick = longest - spread if turn % 2 else shortest
    machines = (
        replace(each, travel=_whole(quick + spread * (index == turn % len(wiring.machines))))
        for index, each in enumerate(wiring.machines)
    )
    return replace(wiring, machines=tuple(machines))


def _whole(time: int) -> int:
    return -(-time // MS) * MS


def _coils(wiring: Wiring) -> list[str]:
    coils: dict[str, RelayWiring] = {}
    _each_relay(wiring, lambda relay: coils.setdefault(relay.coil, relay))
    return list(coils)


def _with_picks(wiring: Wiring, picks: Mapping[str, int]) -> Wiring:
    return _each_relay(
        wiring, lambda x: replace(x, pick=picks[x.coil], drop=3 * picks[x.coil] // 4)
    )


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
