"""What the search of a head takes for granted, in words."""

from gateway.elements.signal.design import Look, SignalDesign
from gateway.times import spoken
from hil_rig.kinds.signal.explore.head.flashes import longest_flash
from hil_rig.kinds.signal.explore.head.lamps import FLICKER
from hil_rig.kinds.signal.explore.head.pictures import between, obey_time
from hil_rig.kinds.signal.readings import Readings

_MOST_NAMED = 12


def assumptions_of(design: SignalDesign, readings: Readings) -> tuple[str, ...]:
    assumptions = [
        "A lamp burns while its proving relay is up. One that fails is known only when that relay"
        " drops, and what a driver sees until the other lamps are out is not judged.",
        f"A lamp that proves {spoken(design.prove_time)} after its coil fell, or without having"
        " been fed, is stray. Its own light is not held against the gateway, but what the gateway"
        " does about it is.",
        "A lamp whose coil falls before it has proven can flicker for"
        f" {spoken(min(FLICKER, design.prove_time))} and no longer.",
        "When a channel is lost all outputs fall at once. The order in which the relays then drop"
        " is not judged.",
    ]
    assumptions += [
        f"The stop lamp is wired to burn beside {lamp.name} until a second lamp proves. With"
        f" plain back contacts, or with the stop lamp failed, {lamp.name} shows alone meanwhile:"
        " see docs/safety.md."
        for lamp in readings.beside_stop
    ]
    if design.head_proof:
        assumptions += [
            f"{design.head_proof} drops within {spoken(design.proof_release)} unless every fed lamp"
            " burns. A lamp may burn while its relay's contact is made, and is dark once it opens.",
            f"If one of two lamps is dead, the other may show alone for "
            f"{spoken(obey_time(design))} after an input last changed."
            f" {design.head_proof} cannot tell which it is.",
        ]
    elif any(lamp.back or lamp.up for lamp in design.lamps):
        assumptions.append(
            "Each lamp's back contact and read-back move with its proof. `faults` parts them."
        )
    if any(aspect.flashing for aspect in design.aspects):
        assumptions.append(
            f"A lamp that burns for no more than {spoken(longest_flash(design))} is not taken for a"
            " steady one. That is the longest that a flash may last if its dark phase fails."
            + " It counts from the last change of an input."
            * bool(design.head_proof)
        )
    if unranked := _unranked(design):
        shown = [*unranked[:_MOST_NAMED], *["others"] * (len(unranked) > _MOST_NAMED)]
        assumptions.append(
            f"A driver takes these for stop, as the type does not say how they read: "
            f"{'; '.join(shown)}. Add any that could mislead to `readings`."
        )
    return tuple(assumptions)


def _unranked(design: SignalDesign) -> list[str]:
    """The pictures that the head's relays and dead lamps can make, and that are in no reading."""
    ranked = {look for reading in design.readings for look in reading.looks}
    flashed = {lamp for aspect in design.aspects for lamp in aspect.flashing}
    found = []
    for lamps in between(frozenset(), frozenset(design.lamps)):
        if not lamps or any(x.is_cut_by(y) for x in lamps for y in lamps):
            continue
        for flashing in dict.fromkeys((frozenset(), lamps & flashed)):
            if Look.of(lamps, flashing) not in ranked:
                lit = (x for x in design.lamps if x in lamps)
                found.append(" with ".join("flashing " * (x in flashing) + x.name for x in lit))
    return found
