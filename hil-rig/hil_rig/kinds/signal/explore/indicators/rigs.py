"""The real signal with stand-ins for all but one of its layers, as the search drives it."""

from typing import Any, cast

from gateway.elements.logic import Contacts
from gateway.elements.signal.behaviour import Signal
from gateway.elements.signal.design import Aspect, Indication, Indicator, Lamp, SignalDesign
from gateway.elements.signal.interlock import Order
from hil_rig.kinds.signal.explore.indicators.joins import Given, Joining, Part
from hil_rig.kinds.signal.explore.indicators.lamps import IndicatorState
from hil_rig.kinds.signal.explore.indicators.reports import Reporting, Whole
from hil_rig.kinds.signal.explore.stand_ins import (
    AnyHead,
    AnyIndicator,
    Choices,
    Done,
    Idle,
    StandIn,
    Unheeded,
)
from hil_rig.safety.explore.outcomes import Breach
from hil_rig.safety.rules import Rule

_SOONER = -1
_NONE: frozenset[str] = frozenset()


def _signal(design: SignalDesign, **stand_ins: object) -> Any:
    signal = Signal(design)
    vars(signal).update({"filaments": None} | stand_ins)
    return signal


class _Rig:
    def __init__(self, signal: Any) -> None:
        self.signal = signal

    @property
    def outputs(self) -> frozenset[str]:
        return cast(Signal, self.signal).outputs

    @property
    def wake(self) -> int | None:
        return cast(Signal, self.signal).wake

    def sense(self, contacts: Contacts, dead_coils: frozenset[str], now: int) -> None:
        self.signal.sense(contacts, dead_coils, now)

    def tick(self, now: int) -> None:
        self.signal.tick(now)


class _IdleHead(StandIn):
    outputs: frozenset[str] = frozenset()
    burning = flashing = contacts = ()
    tick = StandIn._hear

    def sense(self, contacts: Contacts, dead_coils: frozenset[str], now: int) -> None:
        self.blind = bool(dead_coils) or None in contacts.values()


class LampsRig(_Rig):
    """One real indicator, which may be given any indication at any moment."""

    def __init__(self, design: SignalDesign) -> None:
        others = {"order": Idle(), "report": Idle(), "filaments": Unheeded()}
        super().__init__(_signal(design, head=_IdleHead(), **others))

    @property
    def wake(self) -> int | None:
        """A real head has timers too, which must not be passed over."""
        self.signal.head.wake = _SOONER
        if self.signal.wake != _SOONER:
            raise Breach(Rule.RUNS, "the head's timers are not served")
        del self.signal.head.wake
        return super().wake

    def feed(self, lamp: Lamp | None, now: int) -> None:
        (part,) = self.signal.indicators
        part.feed(next((x for x in part.design.indications if x.lamp is lamp), None), now)

    def news(self) -> IndicatorState:
        (part,) = self.signal.indicators
        target, proven = (x and x.lamp for x in (part.target, part.proven))
        lit = frozenset(each.lamp for each in part.lit)
        return IndicatorState(target, proven, part.settled, part.failing, part.stray, lit)


class _OneMove(StandIn):
    """Lets the real rules make one move a step, so that the parts may do anything in between."""

    indications = ()

    def __init__(self, order: Order) -> None:
        self.order = order
        self.may_move = self.moved = self.to_be_asked = False

    def take(self, *command: Any, dark: bool) -> None:
        self.order.take(*command, dark=dark)
        self.to_be_asked = True

    def forget(self) -> None:
        self.order.forget()
        self.to_be_asked = True

    def move(self, *given: Any) -> bool:
        moves, self.may_move = self.may_move, False
        self.to_be_asked = moves and self.order.move(*given)
        self.moved = self.moved or self.to_be_asked
        return self.to_be_asked


class _NotedHead(AnyHead):
    def sense(self, done: Done, dead_coils: frozenset[str], now: int) -> None:
        before = self.target
        super().sense(done, dead_coils, now)
        self.noted = self.given, self.target is not before, bool(self.kept_for)

    @property
    def given(self) -> Given:
        return Given(self._design.aspects.index(self.target), self.dark)


class JoinsRig(_Rig):
    """The real joining rules. Each change of what the stand-ins do is followed by one move."""

    def __init__(self, design: SignalDesign) -> None:
        parts = tuple(map(AnyIndicator, design.indicators))
        order = _OneMove(Order(design))
        super().__init__(
            _signal(design, head=_NotedHead(design), indicators=parts, order=order, report=Idle())
        )
        self._busy = True
        self._news: tuple[Joining, ...] = ()

    def show(self, aspect: Aspect, now: int, **more: Any) -> None:
        self._tell("show", aspect, now, **more)

    def hold(self, cause: str | None, now: int) -> None:
        self._tell("hold", cause, now)

    def link_lost(self, now: int) -> None:
        self._tell("link_lost", now)

    def halt(self, now: int) -> None:
        self._tell("halt", now)

    def sense(self, contacts: Contacts, dead_coils: frozenset[str], now: int) -> None:
        head, order, parts = self.signal.head, self.signal.order, self.signal.indicators
        had = [part.target for part in parts]
        order.may_move = True
        self._call("sense", contacts, dead_coils, now)
        self._busy, order.moved = order.moved, False
        (given, fell, keeps), called = vars(head).pop("noted"), head.called
        for each in head, *parts:
            each.called = False
        fed = any(part.target or old for part, old in zip(parts, had, strict=True))
        follows = any(part.target and not part.design.fallback for part in parts)
        picture = head.picture if follows and not called and not head.changing else None
        shown = picture.aspect if picture and not picture.dark else None
        news = Joining(
            f"the head is given {head.target.name}{', dark' * head.dark}" * called,
            fell,
            keeps,
            given,
            head.given,
            tuple(map(self._part, parts, had)),
            not self._busy,
            head.blind,
            fed and not called and head.cut_dark,
            fed and not called and head.arrived,
            self.signal.design.aspects.index(shown) if shown else None,
        )
        self._news = (news,)

    def news(self) -> Joining | None:
        news, self._news = self._news, ()
        return next(iter(news), None)

    def _part(self, part: AnyIndicator, had: Indication | None) -> Part:
        has, part.target = part.target, had
        told = part.settled, not part.stray and part.failing, part.stray
        part.target = has
        return Part(had.name if had else None, has.name if has else None, *told)

    def _tell(self, call: str, *given: Any, **named: Any) -> None:
        """The real signal makes all its moves at once, so nothing can come between two."""
        if not self._busy:
            self._call(call, *given, **named)
        self._busy = True

    def _call(self, call: str, *given: Any, **named: Any) -> None:
        self.signal.order.to_be_asked = True
        getattr(self.signal, call)(*given, **named)
        if self.signal.order.to_be_asked:
            raise Breach(Rule.INDICATOR, "the head and its indicators are left half-way")


class _ProvingHead(AnyHead):
    def sense(self, done: Done, dead_coils: frozenset[str], now: int) -> None:
        self.done, self.dark = done, True


class _ProvingIndicator(AnyIndicator):
    """It may have been given any indication. Its lamps prove anything until it has settled."""

    @staticmethod
    def choices(design: Indicator) -> Choices:
        it, indications = f"the {design.name} indicator", design.indications
        lit = {"": f"no other lamp of {it} proves"}
        lit |= {x.name: f"{x.lamp.name} proves" for x in indications}
        return AnyIndicator.choices(design) | {
            f"{design.name} given": {"": f"{it} is put out"}
            | {x.name: f"{it} is given {x.name}" for x in indications},
            f"{design.name} lit": lit if _shown_at_stop(design) else {"": ""},
        }

    def __init__(self, design: Indicator) -> None:
        self.design, self.done, self.called, self._blind = design, {}, False, False

    @property
    def target(self) -> Indication | None:  # type: ignore[override]
        return self._named("given")

    @property
    def outputs(self) -> tuple[str, ...]:
        return ()

    @property
    def lit(self) -> list[Indication]:
        return list(filter(None, [self.target if self.settled else self._named("lit")]))

    def sense(self, done: Done, now: int, *, blind: bool = False) -> None:
        self.done = done

    def _named(self, what: str) -> Indication | None:
        name = self.done[f"{self.design.name} {what}"]
        return next((each for each in self.design.indications if each.name == name), None)


class ReportRig(_Rig):
    """The real report. A dark signal echoes its command, which is here one without indications."""

    def __init__(self, design: SignalDesign) -> None:
        parts = tuple(map(_ProvingIndicator, design.indicators))
        order = Idle()
        vars(order)["indications"] = (None,) * len(parts)
        super().__init__(_signal(design, head=_ProvingHead(design), indicators=parts, order=order))

    @staticmethod
    def choices(design: SignalDesign) -> Choices:
        choices = AnyHead.proofs(design)
        for each in design.indicators:
            choices |= _ProvingIndicator.choices(each)
        return choices

    def news(self) -> Reporting | None:
        head, parts, picture = self.signal.head, self.signal.indicators, self.signal.picture
        if not head.done:
            return None
        report = None
        if picture.aspect:
            report = Whole(picture.aspect.name, picture.dark, _lamps(picture.indications))
        if not report or not (seen := head.picture).aspect or any(x.stray for x in parts):
            return Reporting(report, None, False, frozenset())
        if not head.changing and all(part.settled for part in parts):
            shown = () if seen.dark else [part.target for part in parts]
            return Reporting(
                report, Whole(seen.aspect.name, seen.dark, _lamps(shown)), False, _NONE
            )
        stop = picture.aspect is self.signal.design.stop
        calling = (part for part in parts if stop and _shown_at_stop(part.design))
        hidden = _lamps([x for part in calling for x in part.lit if x is not part.target])
        return Reporting(report, None, True, hidden)


def _lamps(indications: Any) -> frozenset[str]:
    return frozenset(each.lamp.name for each in indications if each)


def _shown_at_stop(indicator: Indicator) -> bool:
    return any(aspect.fallback is None for aspect in indicator.aspects)
