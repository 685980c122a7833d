"""A signal's head as a subject of the search: where the real element meets its watches."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import cast

from gateway.elements.logic import inputs_of
from gateway.elements.signal.design import Aspect, SignalDesign
from gateway.elements.signal.head.behaviour import Head
from gateway.elements.signal.head.lamp_trust import LampTrust
from gateway.elements.signal.head.movement import Movement
from gateway.elements.signal.head.shared_failures import SharedFailures
from gateway.elements.signal.picture import Picture
from hil_rig.kinds.signal.explore.events import commands, show
from hil_rig.kinds.signal.explore.head.assumptions import assumptions_of
from hil_rig.kinds.signal.explore.head.facts import (
    HeadState,
    SignalNews,
    SignalReport,
    followers_of,
    signal_facts,
)
from hil_rig.kinds.signal.explore.head.flashes import FlashWatch
from hil_rig.kinds.signal.explore.head.pictures import HeadReadings
from hil_rig.kinds.signal.explore.head.promises import PromiseWatch
from hil_rig.kinds.signal.explore.head.reports import ReportWatch
from hil_rig.kinds.signal.explore.head.rhythm import RhythmWatch
from hil_rig.kinds.signal.explore.head.shared_proof import SharedProofWatch
from hil_rig.kinds.signal.explore.head.strays import StrayWatch
from hil_rig.kinds.signal.explore.head.watch import SignalWatch
from hil_rig.safety.explore.situations import Channels, Follower, Situations
from hil_rig.safety.explore.stand_ins import AnyTrust, Forgotten
from hil_rig.safety.explore.subject import Event, Subject
from hil_rig.safety.explore.watches import Together
from hil_rig.safety.rules import Rule

_TAKEN = cast(Picture, Forgotten("Head.picture"))
_OTHER = "a channel of another part"
_SPLIT = (
    "The head knows of no other part, except that one of its channels is lost. It is given every"
    " command at every moment, so whatever the indicators make of a command is among them."
)


def head_subjects(design: SignalDesign) -> list[Subject]:
    """The dark relay and the dimmer do not act on each other, and would multiply the states."""
    if design.dark_coil and design.dimmer:
        return [
            replace(_subject(replace(design, dimmer=None)), name="the head with its dark relay"),
            replace(_subject(replace(design, dark_coil=None)), name="the head with its dimmer"),
        ]
    return [_subject(design)]


def _subject(whole: SignalDesign) -> Subject:
    design, joined = replace(whole, indicators=()), bool(whole.indicators)
    readings = HeadReadings(design)
    mains = inputs_of(*(lamp.main for lamp in design.lamps if lamp.main))
    part = joined or bool(mains)
    watches = (
        *(StrayWatch, SignalWatch, ReportWatch),
        *(FlashWatch, RhythmWatch) * bool(readings.flashing),
        *(SharedProofWatch,) * bool(design.head_proof),
        *(PromiseWatch,) * joined,
    )
    return Subject(
        design=design,
        fixed=readings,
        element=partial(Head, design),
        watch=lambda: Together(*(watch(design, readings) for watch in watches)),
        events=tuple(_events(design, joined=joined)),
        report=partial(_report, joined=joined),
        ends_with_tick=True,
        movement=Movement,
        shape=(design, joined),
        stand_ins={LampTrust: AnyTrust, SharedFailures: AnyTrust},
        facts=partial(signal_facts, design),
        assumptions=assumptions_of(design, readings),
        followers=followers_of(design),
        name="the head" * part,
        split=_SPLIT * part,
        checks=(
            *(Rule.ASPECT, Rule.STRAY, Rule.REPORT, Rule.LINK),
            *(Rule.WELDED,) * bool(design.isolator),
        ),
        inputs=tuple(name for name in design.inputs if name not in mains),
        situations=_beside_other_parts if part else Situations,
    )


def _beside_other_parts(channels: Channels, followers: tuple[Follower, ...]) -> Situations:
    """One more channel stands for all of theirs. It can be lost, and tells nothing else."""
    other = frozenset({_OTHER})
    wider = Channels(
        (*channels.inputs, _OTHER), channels.outputs | other, channels.devices | {(other, other)}
    )
    return Situations(wider, (*followers, Follower(_OTHER, channels.inputs[0], True)))


def _report(head: Head, *, joined: bool) -> SignalNews:
    """A picture is judged as it is made. Keeping it too would multiply the states."""
    picture, head.picture = head.picture, _TAKEN
    trust: LampTrust | AnyTrust = head._containment.trust
    real = isinstance(trust, LampTrust)
    doubts = bool(trust.suspects or trust.stop_dead) if real else cast(AnyTrust, trust).has_doubted
    report = state = None
    if picture is not _TAKEN:
        report = SignalReport(picture.aspect.name if picture.aspect else None, picture.dark)
    if joined:
        kept = head.kept_for is not None
        told = head.blind, head.changing, head.arrived, head.obstructed, head.cut_dark
        state = HeadState(head.target.name, head.dark, head.held is not None, *told, kept)
    return SignalNews(report, doubts, state)


def _events(design: SignalDesign, *, joined: bool) -> Iterator[Event]:
    yield from commands(design)
    for dark in (False, True) if design.dark_coil else (False,):
        yield from (_allow(aspect, dark) for aspect in design.aspects if joined)


def _allow(aspect: Aspect, dark: bool) -> Event:
    words = f"{show(aspect, dark).words}, for which an indicator is not ready"
    return Event(words, lambda head, now: head.allow(aspect, now, dark=dark))
