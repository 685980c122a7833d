"""The few indications that stand for all of an indicator's."""

from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import replace

from gateway.elements.signal.design import Indication, Indicator

MOST_ALIKE = 3
"""One that goes out, one that is commanded, and one more that may prove unfed."""
LONGEST_CHAIN = 4


def by_wiring(indicator: Indicator) -> Indicator:
    """For the lamps, which differ only in which contacts they have."""
    return _few(indicator, lambda x: (bool(x.lamp.back), bool(x.lamp.up)), MOST_ALIKE)


def by_fallback(indicator: Indicator, most: int = MOST_ALIKE) -> Indicator:
    """For the joining rules, to which they differ only in what they fall back to."""
    short = tuple(x for x in indicator.indications if _depth(x) < LONGEST_CHAIN)
    few = _few(replace(indicator, indications=short), _depth, most).indications
    needed = {each.name for x in few for each in _chain(x)}
    return replace(indicator, indications=tuple(x for x in short if x.name in needed))


def first(indicator: Indicator, count: int) -> Indicator:
    return replace(indicator, indications=indicator.indications[:count])


def _few(indicator: Indicator, kind: Callable[[Indication], Hashable], most: int) -> Indicator:
    met, kept = Counter[Hashable](), []
    for each in indicator.indications:
        met[kind(each)] += 1
        if met[kind(each)] <= most:
            kept.append(each)
    return replace(indicator, indications=tuple(kept))


def _chain(indication: Indication) -> list[Indication]:
    return [indication, *(_chain(indication.fallback) if indication.fallback else ())]


def _depth(indication: Indication) -> int:
    return len(_chain(indication)) - 1
