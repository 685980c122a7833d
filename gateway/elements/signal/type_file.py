"""A signal's type file."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from gateway.elements.logic import Relay, inputs_of
from gateway.elements.readers.circuits import read_proof
from gateway.elements.readers.tuning import CONTACT_TIMES, Tuning, default_tuning, read_tuning
from gateway.elements.signal.design import Aspect, Lamp, Luminosity, SignalDesign
from gateway.problems import listed
from gateway.reading import values
from gateway.reading.nodes import Node, Stanza

TUNING = {"prove_time": values.duration, **CONTACT_TIMES}
KEYS = ("lamps", "isolator", "aspects", *TUNING)
DARK = "dark"
MAX_ASPECTS = 64

_RESERVED = (DARK, *(level.value for level in Luminosity))
_CODE_BYTES = 6
_UNUSED = b"\xff"

SignalType = tuple[SignalDesign, Tuning]


def read_signal_type(top: Stanza) -> SignalType:
    jobs = _Jobs()
    lamps = _lamps(top["lamps"], jobs)
    isolator = _isolator(top["isolator"], jobs) if "isolator" in top else None
    aspects = _aspects(top["aspects"], lamps)
    tuning = read_tuning(top, TUNING, default_tuning(SignalDesign, TUNING))
    sound = tuple(filter(None, (lamps or {}).values()))
    return SignalDesign(sound, aspects, isolator=isolator), tuning


class _Jobs:
    """Sees that each output and each input has one job."""

    def __init__(self) -> None:
        self._owners: dict[tuple[bool, str], str] = {}

    def give(self, node: Node, channel: str | None, job: str) -> None:
        key = node.name == "coil", channel or ""
        if channel in _RESERVED:
            node.report(f"{channel} is kept for the optional channel of that name")
        elif channel and key in self._owners:
            node.report(f"{node.name} {channel} has two jobs: {self._owners[key]} and {job}")
        self._owners.setdefault(key, job)


def _isolator(node: Node, jobs: _Jobs) -> Relay | None:
    stanza = node.stanza(("coil", "up"))
    coil, up = stanza["coil"].read(str), read_proof(stanza["up"])
    jobs.give(stanza.at("coil"), coil, "isolator")
    for contact in inputs_of(up) if up else ():
        jobs.give(stanza["up"], contact, "isolator")
    return Relay(coil, up) if coil and up else None


def _lamps(node: Node, jobs: _Jobs) -> dict[str, Lamp | None] | None:
    lamps: dict[str, Lamp | None] = {}
    for name, entry in node.entries().items():
        before = len(node.problems)
        stanza = entry.stanza(("coil", "proof", "back", "up"))
        proof = stanza["proof"].read(str)
        wires = stanza.given(dict.fromkeys(("coil", "back", "up"), str))
        for key, channel in {**wires, "proof": proof}.items():
            jobs.give(stanza.at(key), channel, name)
        if "up" in stanza and "coil" not in stanza:
            stanza["up"].report(f"{name} has no coil, and so no relay that up could read back")
        lamps[name] = Lamp(name, proof, **wires) if proof and len(node.problems) == before else None
    if not lamps:
        node.refuse("lamps is empty")
    return lamps or None


def _aspects(node: Node, lamps: Mapping[str, Lamp | None] | None) -> tuple[Aspect, ...]:
    if not 1 <= len(node.entries()) <= MAX_ASPECTS:
        node.refuse(f"aspects needs from 1 to {MAX_ASPECTS} aspects, starting with stop")
    order = list(node.entries())
    aspects: dict[str, Aspect] = {}
    for name, entry in node.entries().items():
        stanza = entry.stanza(("code", "lamps", "fallback"))
        # A faulty code or picture is left empty, so that the other can still be checked.
        aspect = Aspect(name, _code(stanza["code"]), _picture(stanza["lamps"], lamps))
        if aspect.lamps and not _fed_safely(stanza["lamps"], aspect, is_stop=not aspects):
            aspect = replace(aspect, lamps=())
        _check_distinct(stanza, aspect, list(aspects.values()), node.entries())
        fallback = _fallback(stanza, order)
        aspects[name] = replace(aspect, fallback=aspects[fallback] if fallback else None)
    return tuple(aspects.values())


def _code(node: Node) -> bytes:
    if isinstance(node.content, list):
        numbers = node.read_each(values.byte)
    else:
        numbers = None if (number := node.read(values.byte)) is None else [number]
    if numbers is None:
        return b""
    code = bytes(numbers).ljust(_CODE_BYTES, _UNUSED)
    if not 1 <= len(numbers) <= _CODE_BYTES:
        node.refuse(f"code needs from 1 to {_CODE_BYTES} bytes")
    elif code == _UNUSED * _CODE_BYTES:
        node.refuse("code is all 0xFF, which stands for a dark signal")
    return b"" if node.refused else code


def _picture(node: Node, lamps: Mapping[str, Lamp | None] | None) -> tuple[Lamp, ...]:
    names = node.read_each(str)
    if names is None or lamps is None:
        return ()
    found = [x.lookup("lamp", name, lamps) for x, name in zip(node.items(), names, strict=True)]
    if not names:
        node.refuse("an aspect needs at least one lamp")
    elif len(set(names)) < len(names):
        node.refuse("lamps names a lamp twice")
    return () if node.refused or None in found else tuple(filter(None, found))


def _fed_safely(node: Node, aspect: Aspect, *, is_stop: bool) -> bool:
    if is_stop and (driven := [lamp.name for lamp in aspect.lamps if lamp.coil]):
        node.refuse(
            f"{aspect.name} is the first aspect and must show with every output off, "
            f"but {listed(driven, 'and')} needs a coil"
        )
    elif not is_stop and (fixed := [lamp.name for lamp in aspect.lamps if not lamp.coil]):
        node.refuse(f"{aspect.name} cannot light {listed(fixed)}, which has no coil")
    return not node.refused


def _check_distinct(
    stanza: Stanza, aspect: Aspect, stricter: Sequence[Aspect], nodes: Mapping[str, Node]
) -> None:
    """No stricter aspect may share its code, look like it, or pass through it while lighting."""
    picture = set(aspect.lamps)
    for other in stricter:
        if aspect.code and aspect.code == other.code:
            stanza["code"].refuse(f"{aspect.name} has the same code as {other.name}")
        if picture and picture == set(other.lamps):
            stanza["lamps"].refuse(f"{aspect.name} has the same lamps as {other.name}")
            picture = set()
        elif picture and picture == set(other.lamps[: len(picture)]):
            nodes[other.name].report(
                f"{other.name} would show the less restrictive {aspect.name} while it lights; "
                "put its lamps in another order"
            )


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
