"""The few indications and aspects that stand for all, because no step can involve more."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import TypeVar

from gateway.elements.signal.design import Aspect, Indication, Indicator, SignalDesign

Each = TypeVar("Each")
LAMPS = 3
"""One that goes out, one that is commanded, and one more that proves unfed."""
INDICATIONS = 2
"""One that is fed, and one that is commanded."""
CHAIN = 3
"""The same, and the one that the commanded one falls back to."""
ASPECTS = 3
"""One that is commanded, one that the head is given, and one that it falls back to."""


def by_wiring(indicator: Indicator) -> Indicator:
    """For the lamps, which differ only in which contacts they have."""
    kept = _few(indicator.indications, lambda x: (bool(x.lamp.back), bool(x.lamp.up)), LAMPS)
    return replace(indicator, indications=kept)


def by_fallback(indicator: Indicator) -> Indicator:
    """For the joining rules, to which they differ only in what they fall back to."""
    chains = (chain for x in indicator.indications if len(chain := _chain(x)) <= CHAIN)
    needed = {each.name for chain in _few(chains, len, INDICATIONS) for each in chain}
    kept = tuple(each for each in indicator.indications if each.name in needed)
    return replace(indicator, indications=kept)


def first(indicator: Indicator, count: int) -> Indicator:
    return replace(indicator, indications=indicator.indications[:count])


def aspects(design: SignalDesign, most: int = ASPECTS) -> SignalDesign:
    """Neighbours are alike unless one is stop or a fall-back, or an indicator parts them."""
    kind, kinds = 0, {}
    marked = [design.stop, *(each.fallback for each in design.indicators)]
    for before, aspect in zip(design.aspects, design.aspects[1:], strict=False):
        parted = any((before in x.aspects) != (aspect in x.aspects) for x in design.indicators)
        kind += parted or before in marked or aspect in marked
        kinds[aspect.name] = kind
    kept: tuple[Aspect, ...] = _few(design.aspects, lambda x: kinds.get(x.name, 0), most)
    return replace(design, aspects=kept)


def _few(among: Iterable[Each], kind: Callable[[Each], Hashable], most: int) -> tuple[Each, ...]:
    met, kept = Counter[Hashable](), []
    for each in among:
        met[kind(each)] += 1
        if met[kind(each)] <= most:
            kept.append(each)
    return tuple(kept)


def _chain(indication: Indication) -> list[Indication]:
    return [indication, *(_chain(indication.fallback) if indication.fallback else ())]
