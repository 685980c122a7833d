"""A signal as a subject of the search: where the real element meets its watch."""

from dataclasses import replace
from functools import partial
from typing import cast

from gateway.elements.signal.design import Aspect, Luminosity, SignalDesign
from gateway.elements.signal.head.behaviour import Head as Signal
from gateway.elements.signal.head.lamp_trust import LampTrust
from gateway.elements.signal.head.movement import Movement
from gateway.elements.signal.head.shared_failures import SharedFailures
from gateway.elements.signal.picture import Picture
from gateway.times import spoken
from hil_rig.kinds.signal.explore.facts import SignalNews, SignalReport, signal_facts
from hil_rig.kinds.signal.explore.lamps import FLASH
from hil_rig.kinds.signal.explore.reports import ReportWatch
from hil_rig.kinds.signal.explore.strays import StrayWatch
from hil_rig.kinds.signal.explore.watch import SignalWatch
from hil_rig.kinds.signal.readings import Readings
from hil_rig.safety.explore.situations import Follower
from hil_rig.safety.explore.stand_ins import AnyTrust, Forgotten
from hil_rig.safety.explore.subject import HALT, LINK_LOST, Event, Exploring, Subject
from hil_rig.safety.explore.watches import Together

_TAKEN = cast(Picture, Forgotten("Signal.picture"))
_WATCHES = StrayWatch, SignalWatch, ReportWatch
_ABSTRACTIONS = (
    "A signal's report is judged as it is made, and is then left out of the state.",
    "Dark and luminosity are commanded only where their relays are wired, and a signal with both"
    " relays is searched once with each.",
)


def _subjects(design: SignalDesign) -> list[Subject]:
    """The dark relay and the dimmer do not act on each other, and would multiply the states."""
    if design.dark_coil and design.dimmer:
        halves = replace(design, dimmer=None), replace(design, dark_coil=None)
        return [subject_of(each) for each in halves]
    return [subject_of(design)]


def subject_of(design: SignalDesign) -> Subject:
    readings = Readings(design)
    darkness = (False, True) if design.dark_coil else (False,)
    return Subject(
        design=design,
        fixed=readings,
        element=partial(Signal, design),
        watch=lambda: Together(*(watch(design, readings) for watch in _WATCHES)),
        events=(
            *(_show(aspect, dark) for dark in darkness for aspect in design.aspects),
            *map(_dim, Luminosity if design.dimmer else ()),
            _hold("a broken rail"),
            _hold(None),
            LINK_LOST,
            HALT,
        ),
        report=_report,
        ends_with_tick=True,
        movement=Movement,
        stand_ins={LampTrust: AnyTrust, SharedFailures: AnyTrust},
        facts=partial(signal_facts, design),
        assumptions=_assumptions(design, readings),
        followers=tuple(
            Follower(contact, lamp.proof, same)
            for lamp in design.lamps
            for contact, same in ((lamp.back, False), (lamp.up, True))
            if contact
        ),
    )


def _report(signal: Signal) -> SignalNews:
    """A picture is judged as it is made. Keeping it too would multiply the states."""
    picture, signal.picture = signal.picture, _TAKEN
    trust: LampTrust | AnyTrust = signal._containment.trust
    real = isinstance(trust, LampTrust)
    doubts = bool(trust.suspects or trust.stop_dead) if real else cast(AnyTrust, trust).has_doubted
    if picture is _TAKEN:
        return SignalNews(None, doubts)
    aspect = picture.aspect.name if picture.aspect else None
    return SignalNews(SignalReport(aspect, picture.dark), doubts)


def _show(aspect: Aspect, dark: bool) -> Event:
    words = f"The interlocking commands {aspect.name}{', switched dark' * dark}"
    return Event(words, lambda signal, now: signal.show(aspect, now, dark=dark))


def _dim(level: Luminosity) -> Event:
    words = f"The interlocking commands {level.value} luminosity"
    return Event(words, lambda signal, now: signal.dim(level, now))


def _hold(cause: str | None) -> Event:
    words = "The cabinet holds the signal at stop" if cause else "The hold is lifted"
    return Event(words, lambda signal, now: signal.hold(cause, now))


def _assumptions(design: SignalDesign, readings: Readings) -> tuple[str, ...]:
    assumptions = [
        "A lamp burns while its proving relay is up. One that fails is known only when that relay"
        " drops, and what a driver sees until the other lamps are out is not judged.",
        f"A lamp that proves {spoken(design.prove_time)} after its coil fell, or without having"
        " been fed, is stray. Its own light is not held against the gateway, but what the gateway"
        " does about it is.",
        "A lamp whose coil falls before it has proven can flash for"
        f" {spoken(min(FLASH, design.prove_time))} and no longer.",
        "When a channel is lost all outputs fall at once. The order in which the relays then drop"
        " is not judged.",
    ]
    assumptions += [
        f"The stop lamp is wired to burn beside {lamp.name} until a second lamp proves. With"
        f" plain back contacts, or with the stop lamp failed, {lamp.name} shows alone meanwhile:"
        " see docs/safety.md."
        for lamp in readings.beside_stop
    ]
    if any(lamp.back or lamp.up for lamp in design.lamps):
        assumptions.append(
            "Each lamp's back contact and read-back move with its proof. `faults` parts them."
        )
    return tuple(assumptions)


EXPLORING = Exploring("signals", _subjects, abstractions=_ABSTRACTIONS)
