"""The aspects of a signal's type file."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from gateway.elements.signal.design import Aspect, Lamp, Look
from gateway.elements.signal.type_file.lamps import Lamps
from gateway.problems import listed
from gateway.reading import values
from gateway.reading.nodes import Node, Stanza

MAX_ASPECTS = 64
UNUSED = b"\xff"

_CODE_BYTES = 6
_FLASHING = "flashing "

Shown = tuple[tuple[Lamp, ...], tuple[Lamp, ...]]
"""The lamps of a picture, and those of them that flash."""


def read_aspects(node: Node, lamps: Lamps | None) -> tuple[Aspect, ...]:
    if not 1 <= len(node.entries()) <= MAX_ASPECTS:
        node.refuse(f"aspects needs from 1 to {MAX_ASPECTS} aspects, starting with stop")
    order = list(node.entries())
    aspects: dict[str, Aspect] = {}
    passed: dict[str, set[Look]] = {}
    for name, entry in node.entries().items():
        stanza = entry.stanza(("code", "lamps", "fallback"))
        # A faulty code or picture is left empty, so that the other can still be checked.
        code, (lit, flashing) = read_code(stanza["code"]), read_picture(stanza["lamps"], lamps)
        aspect = Aspect(name, code, lit, flashing=flashing)
        if lit and not _fed_safely(stanza["lamps"], aspect, next(iter(aspects.values()), None)):
            aspect = replace(aspect, lamps=(), flashing=())
        _check_distinct(stanza, aspect, list(aspects.values()), passed, node.entries())
        passed[name] = set(on_the_way(aspect, next(iter(aspects.values()), aspect)))
        fallback = _fallback(stanza, order)
        aspects[name] = replace(aspect, fallback=aspects[fallback] if fallback else None)
    return tuple(aspects.values())


def read_code(node: Node) -> bytes:
    """Empty if it is faulty."""
    if isinstance(node.content, list):
        numbers = node.read_each(values.byte)
    else:
        numbers = None if (number := node.read(values.byte)) is None else [number]
    if numbers is None:
        return b""
    code = bytes(numbers).ljust(_CODE_BYTES, UNUSED)
    if not 1 <= len(numbers) <= _CODE_BYTES:
        node.refuse(f"code needs from 1 to {_CODE_BYTES} bytes")
    elif code == UNUSED * _CODE_BYTES:
        node.refuse("code is all 0xFF, which stands for a dark signal")
    return b"" if node.refused else code


def read_picture(node: Node, lamps: Mapping[str, Lamp | None] | None) -> Shown:
    """Such as `[yellow, flashing green]`. Empty if it is faulty."""
    typed = node.read_each(str)
    if typed is None or lamps is None:
        return (), ()
    flashes = [x not in lamps and x.lower().startswith(_FLASHING) for x in typed]
    names = [x[len(_FLASHING) :].lstrip() if f else x for x, f in zip(typed, flashes, strict=True)]
    found = [x.lookup("lamp", name, lamps) for x, name in zip(node.items(), names, strict=True)]
    if not names:
        node.refuse("an aspect needs at least one lamp")
    elif len(set(names)) < len(names):
        node.refuse(f"{node.name} names a lamp twice")
    if node.refused or None in found:
        return (), ()
    lit = tuple(filter(None, found))
    return lit, tuple(lamp for lamp, f in zip(lit, flashes, strict=True) if f)


def _fed_safely(node: Node, aspect: Aspect, stop: Aspect | None) -> bool:
    """The lamps without a coil must be just those that the aspect's relays leave burning."""
    name, worked = aspect.name, [lamp for lamp in aspect.lamps if lamp.coil]
    left = _left_burning(stop or aspect, worked)
    out = [x.name for x in aspect.lamps if not x.coil and (x not in left or not worked)]
    if stop is None and worked:
        node.refuse(
            f"{name} is the first aspect and must show with every output off, "
            f"but {listed((lamp.name for lamp in worked), 'and')} needs a coil"
        )
    elif steady := [lamp.name for lamp in aspect.flashing if not lamp.coil]:
        node.refuse(f"{name} cannot flash {listed(steady)}, which has no coil")
    elif stop and stop.lamps and out:
        node.refuse(
            f"{name} cannot light {listed(out)}, which has no coil; if it burns beside the other "
            "lamps, say with cut_by which ones do put it out"
        )
    elif burning := [lamp.name for lamp in left if lamp not in aspect.lamps]:
        node.refuse(f"{name} leaves {listed(burning, 'and')} burning, as none of its lamps cuts it")
    return not node.refused


def _check_distinct(
    stanza: Stanza,
    aspect: Aspect,
    stricter: Sequence[Aspect],
    passed: Mapping[str, set[Look]],
    nodes: Mapping[str, Node],
) -> None:
    """No stricter aspect may share its code, look like it, or pass through it while lighting."""
    look = aspect.look if aspect.lamps else None
    for other in stricter:
        if aspect.code and aspect.code == other.code:
            stanza["code"].refuse(f"{aspect.name} has the same code as {other.name}")
        if look == other.look:
            stanza["lamps"].refuse(f"{aspect.name} has the same lamps as {other.name}")
            look = None
        elif look in passed[other.name]:
            nodes[other.name].report(
                f"{other.name} would show the less restrictive {aspect.name} while it lights; "
                "put its lamps in another order"
            )


def on_the_way(aspect: Aspect, stop: Aspect) -> Iterator[Look]:
    """The pictures that it shows while its lamps are lit one by one."""
    worked, left = [lamp for lamp in aspect.lamps if lamp.coil], list(stop.lamps)
    for count, picked in enumerate(worked[:-1], 1):
        left = [lamp for lamp in left if not lamp.is_cut_by(picked)]
        yield Look.of((*worked[:count], *left))


def _left_burning(stop: Aspect, picked: Sequence[Lamp]) -> list[Lamp]:
    return [lamp for lamp in stop.lamps if not any(map(lamp.is_cut_by, picked))]


def _fallback(stanza: Stanza, order: Sequence[str]) -> str | None:
    """Each step must go up the list, which is what makes every chain end at stop."""
    name, stop = stanza.node.name, order[0]
    if "fallback" not in stanza:
        if name != stop and not stanza.node.refused:
            stanza.node.report(f"{name} has no fallback, so it never reaches {stop}")
        return None
    node = stanza["fallback"]
    target = node.read(str)
    ranks = {each: rank for rank, each in enumerate(order)}
    if target is None or node.lookup("aspect", target, ranks) is None:
        return None
    if name == stop:
        node.refuse(f"{name} is the first aspect and has nothing to fall back to")
    elif ranks[target] >= ranks[name]:
        node.refuse(
            f"the fallback of {name} must be more restrictive (earlier in the list), so that it "
            f"reaches {stop}; {target} is not"
        )
    return None if node.refused else target
