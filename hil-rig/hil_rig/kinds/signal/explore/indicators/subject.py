"""A signal's indicators as subjects of the search, one layer at a time."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations, product

from gateway.elements.logic import inputs_of
from gateway.elements.signal.design import Indicator, Lamp, SignalDesign
from gateway.problems import listed
from hil_rig.kinds.signal.explore.events import HOLDS, show
from hil_rig.kinds.signal.explore.head.facts import followers_of, signal_facts
from hil_rig.kinds.signal.explore.indicators import few
from hil_rig.kinds.signal.explore.indicators.joins import JoinWatch
from hil_rig.kinds.signal.explore.indicators.lamps import IndicatorWatch
from hil_rig.kinds.signal.explore.indicators.reports import WholeReportWatch
from hil_rig.kinds.signal.explore.indicators.rigs import JoinsRig, LampsRig, ReportRig
from hil_rig.kinds.signal.explore.stand_ins import AnyHead, AnyIndicator
from hil_rig.safety.explore.situations import Doings
from hil_rig.safety.explore.subject import HALT, LINK_LOST, Event, Subject
from hil_rig.safety.rules import Rule

_ALIKE = (
    "A few of an indicator's indications, and of the aspects, stand for all that are like them."
    " They are alike if they are wired alike, and the type file treats them alike."
)
_STAND_INS = (
    "The head and the indicators' lamps are stand-ins, which may do anything that the searches of"
    " the real ones allow."
)
_STRAY_HEAD = (
    "An indication need not wait for a stray lamp of the head. It is put out once the head's relays"
    " have had their time, and at once if a channel is lost."
)


def indicator_subjects(design: SignalDesign) -> Iterator[Subject]:
    indicators = design.indicators
    pairs = [tuple(few.first(x, 1) for x in pair) for pair in combinations(indicators, 2)]
    yield from (lamps(design, few.by_wiring(each)) for each in indicators)
    yield from (joins(few.aspects(_with(design, few.by_fallback(each)))) for each in indicators)
    yield from (joins(few.aspects(_with(design, *pair), 2)) for pair in pairs)
    for group in combinations(indicators, min(2, len(indicators))) if indicators else ():
        yield _report(design, tuple(few.first(each, 2) for each in group))


def _with(design: SignalDesign, *indicators: Indicator) -> SignalDesign:
    return replace(design, indicators=indicators)


def lamps(whole: SignalDesign, indicator: Indicator) -> Subject:
    design = replace(whole, indicators=(indicator,))
    own = SignalDesign(indicator.lamps, whole.aspects[:1], prove_time=whole.prove_time)
    return Subject(
        design=design,
        fixed=own,
        element=partial(LampsRig, design),
        watch=partial(IndicatorWatch, own),
        events=tuple(map(_feed, (None, *indicator.lamps))),
        facts=partial(signal_facts, own),
        assumptions=(_ALIKE,),
        report=LampsRig.news,
        followers=followers_of(own),
        name=f"the lamps of {indicator.name}",
        split=f"They know of no other part, and are given any indication at any moment: "
        f"{_named(indicator)}.",
        checks=(Rule.INDICATION, Rule.STRAY, Rule.REPORT),
        inputs=inputs_of(*(lamp.worked for lamp in indicator.lamps)),
        outputs=own.outputs,
    )


def _feed(lamp: Lamp | None) -> Event:
    words = f"The indicator is given {lamp.name}" if lamp else "The indicator is put out"
    return Event(words, lambda either, now: either.feed(lamp, now))


def joins(design: SignalDesign) -> Subject:
    indicators = design.indicators
    choices = {name: x for each in indicators for name, x in AnyIndicator.choices(each).items()}
    commands = (
        show(aspect, dark, indications)
        for dark in ((False, True) if design.dark_coil else (False,))
        for aspect in design.aspects
        for indications in product(
            *((None, *(x.indications if aspect in x.aspects else ())) for x in indicators)
        )
    )
    return Subject(
        design=design,
        fixed=None,
        element=partial(JoinsRig, design),
        watch=partial(JoinWatch, design),
        events=(*commands, *HOLDS, LINK_LOST, HALT),
        facts=lambda _: None,
        assumptions=(_ALIKE, _STRAY_HEAD),
        report=JoinsRig.news,
        name=f"the head with {listed((each.name for each in indicators), 'and')}",
        split=f"{_STAND_INS} Commanded: {listed((x.name for x in design.aspects), 'and')}, with"
        f" {_named(*indicators)}.",
        checks=(Rule.ASPECT, Rule.INDICATOR, Rule.INDICATION, Rule.STRAY),
        inputs=(),
        outputs=(),
        situations=lambda *_: Doings(choices | AnyHead.choices(design)),
    )


def _report(whole: SignalDesign, indicators: tuple[Indicator, ...]) -> Subject:
    design = replace(whole, aspects=whole.aspects[:3], indicators=indicators)
    return Subject(
        design=design,
        fixed=None,
        element=partial(ReportRig, design),
        watch=partial(WholeReportWatch, design),
        events=(),
        facts=lambda _: None,
        assumptions=(),
        report=ReportRig.news,
        name=f"the report with {listed((each.name for each in indicators), 'and')}",
        split=f"{_STAND_INS} A report tells only stop from the other aspects, so"
        f" {listed((each.name for each in design.aspects), 'and')} stand for all.",
        checks=(Rule.REPORT,),
        inputs=(),
        outputs=(),
        situations=lambda *_: Doings(ReportRig.choices(design)),
    )


def _named(*indicators: Indicator) -> str:
    return listed((lamp.name for each in indicators for lamp in each.lamps), "and")
