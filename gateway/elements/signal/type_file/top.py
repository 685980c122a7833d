"""A signal's type file as a whole."""

from dataclasses import replace

from gateway.elements.readers.tuning import CONTACT_TIMES, Tuning, default_tuning, read_tuning
from gateway.elements.signal.design import SignalDesign
from gateway.elements.signal.type_file.aspects import on_the_way, read_aspects
from gateway.elements.signal.type_file.indicators import read_indicators
from gateway.elements.signal.type_file.lamps import Jobs, read_isolator, read_lamps
from gateway.elements.signal.type_file.names import warn_of_names
from gateway.elements.signal.type_file.readings import read_readings
from gateway.frozen import frozen
from gateway.problems import faults, listed
from gateway.reading import values
from gateway.reading.nodes import Stanza
from gateway.times import MS, SECOND, spoken

_PHASE = values.between(values.duration, 200 * MS, 3 * SECOND, "200ms and 3s")
TUNING = {
    "prove_time": values.duration,
    "proof_release": values.duration,
    "flash_lit": _PHASE,
    "flash_dark": _PHASE,
    **CONTACT_TIMES,
}
KEYS = ("lamps", "proof", "isolator", "flasher", "aspects", "indicators", "readings", *TUNING)


@frozen
class SignalType:
    design: SignalDesign
    """Each signal replaces its optional relays, its indications and its tuning."""
    tuning: Tuning
    optional: frozenset[str]
    """The indicators of which a signal has just the indications that it wires."""


def read_signal_type(top: Stanza) -> SignalType | None:
    before, jobs = len(top.node.problems), Jobs()
    # A faulty one stands under its key, or every lamp would be told that it has no proof.
    head_proof = (jobs.wire(top["proof"], "the head") or "proof") if "proof" in top else None
    lamps = read_lamps(top["lamps"], jobs, head_proof)
    isolator = read_isolator(top["isolator"], jobs) if "isolator" in top else None
    flasher = None
    if "flasher" in top:
        flasher = jobs.wire(top["flasher"].stanza(("coil",))["coil"], "flasher")
    aspects = read_aspects(top["aspects"], lamps)
    tuning = read_tuning(top, TUNING, default_tuning(SignalDesign, TUNING))
    if lamps is None or faults(top.node.problems[before:]):
        return None
    head = tuple(filter(None, lamps.values()))
    design = SignalDesign(head, aspects, isolator=isolator, head_proof=head_proof, flasher=flasher)
    _check_cuts(top, design)
    _check_flashing(top, design)
    check_tuning(top, tuning, design)
    indicators, optional = read_indicators(top.optional("indicators"), design, jobs)
    readings = read_readings(top.optional("readings"), design, top["aspects"].entries())
    warn_of_names(top, design)
    design = replace(design, indicators=indicators, readings=readings)
    _check_order(top, design)
    return SignalType(design, tuning, optional)


def check_tuning(stanza: Stanza, tuning: Tuning, design: SignalDesign) -> None:
    """Times that matter only to a head that flashes, or that has one proving relay."""
    release = ("proof_release",) if design.head_proof else ()
    flashes = any(aspect.flashing for aspect in design.aspects)
    for used, limit, spans, otherwise in (
        (bool(release), "prove_time", (*release, "debounce"), "no lamp could prove in time"),
        (bool(release), "prove_time", (*release, "break_delay"), "no lamp could prove in time"),
        (flashes, "flash_lit", ("debounce",), "no flash could be proven"),
        (flashes, "flash_dark", (*release, "break_delay"), "no dark phase could be proven"),
    ):
        times = [tuning[key] for key in spans]
        if used and None not in (*times, tuning[limit]) and sum(times) >= tuning[limit]:
            stanza.at(*spans, limit).report(
                f"{' plus '.join(spans)} ({spoken(sum(times))}) must be shorter than {limit} "
                f"({spoken(tuning[limit])}), or {otherwise}"
            )


def _check_cuts(top: Stanza, design: SignalDesign) -> None:
    for lamp in design.lamps:
        if lamp.cut_by is not None and lamp not in design.stop.lamps:
            top["lamps"].entries()[lamp.name].report(
                f"{lamp.name} burns with every output off, but {design.stop.name} does not list it"
            )


def _check_order(top: Stanza, design: SignalDesign) -> None:
    """A picture that is no aspect may read as more, too. Not every head can avoid that."""
    ranks = design.ranks
    for aspect in design.aspects if ranks else ():
        worst, otherwise = (
            max((ranks.get(x, 0) for x in on_the_way(each, design.stop)), default=0)
            for each in (aspect, replace(aspect, lamps=aspect.lamps[::-1]))
        )
        if worst > max(otherwise, ranks[aspect.look]):
            top["aspects"].entries()[aspect.name].warn(
                f"{aspect.name} reads as the less restrictive {design.readings[worst].name} while "
                "it lights; should its lamps be in the opposite order?"
            )


def _check_flashing(top: Stanza, design: SignalDesign) -> None:
    flashed = {lamp for aspect in design.aspects for lamp in aspect.flashing}
    if design.flasher and not flashed:
        top["flasher"].report("the type has a flasher, but no aspect has a flashing lamp")
    for aspect in design.aspects:
        node = top["aspects"].entries()[aspect.name]
        steady = [x.name for x in aspect.lamps if x not in aspect.flashing]
        cut = [x.name for x in aspect.lamps if x in flashed and x not in aspect.flashing]
        if not aspect.flashing:
            continue
        if design.flasher and cut:
            node.report(f"{aspect.name} needs {listed(cut, 'and')} steady, but the flasher cuts it")
        elif not design.flasher and (design.head_proof or len(aspect.flashing) > 1):
            cause = "shares its proving relay" if design.head_proof else "has two that flash"
            node.report(f"{aspect.name} {cause}, so the type needs a flasher")
        elif design.head_proof and steady:
            node.report(
                f"{aspect.name} has {listed(steady, 'and')} steady beside a flashing lamp, so one "
                "proving relay cannot prove both phases"
            )
