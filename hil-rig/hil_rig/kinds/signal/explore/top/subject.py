"""The top of a signal as a subject of the search. The head is searched without it.

So the top must hand the head just what the signal is told, and give out just what the head answers.
"""

from dataclasses import replace
from functools import partial
from typing import Any, cast

from gateway.elements.logic import Contacts, inputs_of
from gateway.elements.signal.behaviour import Signal
from gateway.elements.signal.design import Aspect, Luminosity, SignalDesign
from gateway.elements.signal.picture import Picture
from hil_rig.kinds.signal.explore.events import commands
from hil_rig.kinds.signal.explore.head.facts import followers_of
from hil_rig.kinds.signal.explore.stand_ins import StandIn, Unheeded
from hil_rig.safety.explore.outcomes import Breach
from hil_rig.safety.explore.subject import Event, Subject, Watch
from hil_rig.safety.explore.watches import Witness
from hil_rig.safety.rules import Rule

_SOONER = -1


class _ToldHead(StandIn):
    """It notes its calls. The top may do nothing that depends on how the head stands."""

    outputs: frozenset[str] = frozenset()
    picture = Picture(None)
    burning = flashing = contacts = ()

    def __init__(self) -> None:
        self.blind, self.ticked = True, False
        self.told: tuple[object, ...] = ()

    def show(self, aspect: Aspect, now: int, *, dark: bool = False) -> None:
        self.told += ("show", aspect, dark)

    def allow(self, aspect: Aspect, now: int, *, dark: bool = False) -> None:
        self.told += ("allow", aspect, dark)

    def hold(self, cause: str | None, now: int) -> None:
        self.told += ("hold", cause)

    def dim(self, level: Luminosity, now: int) -> None:
        self.told += ("dim", level)

    def sense(self, contacts: Contacts, dead_coils: frozenset[str], now: int) -> None:
        self.blind = bool(dead_coils) or None in contacts.values()
        self.told += ("sense", id(contacts), dead_coils)

    def link_lost(self, now: int) -> None:
        self.told += ("link lost",)

    halt = link_lost

    def tick(self, now: int) -> None:
        self.ticked = True


class _Asked(StandIn):
    """The joining rules, or the report. Each must have its turn after every event."""

    indications = ()
    take = forget = StandIn._hear

    def __init__(self) -> None:
        self.asked = False

    def move(self, *_: object) -> None:
        self.asked = True

    renew = move


class _TopRig:
    outputs: frozenset[str] = frozenset()

    def __init__(self, design: SignalDesign) -> None:
        self.signal = signal = cast(Any, Signal(design))
        signal.head, signal.indicators = _ToldHead(), ()
        if signal.order:
            signal.order, signal.report = _Asked(), _Asked()
        if signal.filaments:
            signal.filaments = Unheeded()

    @property
    def wake(self) -> int | None:
        return cast(Signal, self.signal).wake

    def sense(self, contacts: Contacts, dead_coils: frozenset[str], now: int) -> None:
        self._pass_on("sense", contacts, dead_coils, now)

    def show(self, aspect: Aspect, now: int, *, dark: bool) -> None:
        self._pass_on("show", aspect, now, dark=dark)

    def hold(self, cause: str | None, now: int) -> None:
        self._pass_on("hold", cause, now)

    def dim(self, level: Luminosity, now: int) -> None:
        self._pass_on("dim", level, now)

    def link_lost(self, now: int) -> None:
        self._pass_on("link_lost", now)

    def halt(self, now: int) -> None:
        self._pass_on("halt", now)

    def tick(self, now: int) -> None:
        self._pass_on("tick", now)

    def _pass_on(self, call: str, *given: object, **named: object) -> None:
        signal, head, twin = self.signal, self.signal.head, _ToldHead()
        getattr(signal, call)(*given, **named)
        # With indicators it is the joining rules that give the head its aspect.
        getattr(twin, "allow" if call == "show" and signal.order else call)(*given, **named)
        if head.told != twin.told:
            rule = Rule.LINK if call == "link_lost" else Rule.ASPECT
            what = "how its inputs and outputs stand" if call == "sense" else "just that"
            raise Breach(rule, f"the signal's head is not told {what}")
        if twin.ticked and not head.ticked:
            raise Breach(Rule.ASPECT, "the head's timers are not served")
        head.told, head.ticked = (), False
        for part, rule, text in (
            (signal.order, Rule.INDICATOR, "the head and its indicators are left as they were"),
            (signal.report, Rule.REPORT, "the report is left as it was"),
        ):
            if part:
                if not part.asked:
                    raise Breach(rule, text)
                part.asked = False
        self._check_answers()

    def _check_answers(self) -> None:
        signal, head = self.signal, self.signal.head
        if not signal.report and signal.picture is not head.picture:
            raise Breach(Rule.REPORT, "the report is not what the head proves")
        coils = replace(signal.design, indicators=()).outputs
        for fed in (), coils, *zip(coils):
            head.outputs = frozenset(fed)
            if wrong := sorted(signal.outputs ^ head.outputs):
                raise Breach(Rule.ASPECT, f"{wrong[0]} is not driven as the head has it")
        head.wake = _SOONER
        if signal.wake != _SOONER:
            raise Breach(Rule.ASPECT, "the head's timers are not served")
        del head.outputs, head.wake


def top_subject(design: SignalDesign, *, alone: bool) -> Subject:
    """`alone` if there is only a head under it, and the two are spoken of as one."""
    head = replace(design, indicators=())
    mains = inputs_of(*(lamp.main for lamp in design.lamps if lamp.main))
    timer = Event("A timer runs out", lambda either, now: either.tick(now))
    return Subject(
        design=design,
        fixed=None,
        element=partial(_TopRig, design),
        watch=lambda: cast(Watch, Witness()),
        events=(*commands(design), timer),
        facts=lambda _: None,
        assumptions=(),
        report=lambda _: None,
        followers=followers_of(head),
        name="" if alone else "the passing on of commands and contacts",
        inputs=tuple(name for name in head.inputs if name not in mains),
        outputs=head.outputs,
    )
