"""Runs the real element, once for each state, event and set of answers from its contacts."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Sequence
from functools import cache, partial
from typing import Any, NamedTuple, TypeVar, cast

from gateway.elements.fault import Fault
from hil_rig.safety.explore import stand_ins
from hil_rig.safety.explore.last_call import but_for_tick
from hil_rig.safety.explore.movements import AnyMovement
from hil_rig.safety.explore.outcomes import Breach
from hil_rig.safety.explore.situations import Situations
from hil_rig.safety.explore.snapshots import Snapshots
from hil_rig.safety.explore.subject import SENSE, STILL, TICK, Event, Subject
from hil_rig.safety.explore.unread import label_of
from hil_rig.safety.explore.zones import Origin, traced
from hil_rig.safety.rules import Rule

Result = TypeVar("Result")
_REPLACED = stand_ins.Replaced()
_TICK_TO_COME = object()
_TEXTS = Fault, stand_ins.ForgottenText, stand_ins.Unworded
_FORGETTABLE = str, frozenset, stand_ins.ForgottenSet, *_TEXTS


class After(NamedTuple):
    state: int
    timers: tuple[Origin, ...]
    report: Hashable = None


class Sight(NamedTuple):
    outputs: frozenset[str]
    due: bool
    """The element asks to be woken now."""


def _joined(timers: tuple[Origin, ...], then: After) -> After:
    return After(then.state, traced(then.timers, timers), then.report)


class Runs:
    def __init__(
        self,
        subject: Subject,
        situations: Situations,
        kept: Collection[str],
        unread: Collection[str] = (),
        *,
        guess: bool,
        stand_in: bool = True,
    ) -> None:
        """Attributes that hold a text, a fault or a set are forgotten, but for those `kept`.

        With `stand_in`, the subject's stand-ins are used. Unless they may `guess`, they say no.
        """
        self.count = 0
        self.forgotten: dict[str, stand_ins.Forgotten] = {}
        self._contacts = situations.meter(kept, guess=guess)
        self.guesses = self._contacts.guesses
        self._stand_ins = subject.stand_ins if stand_in else {}
        self._situations = situations
        self.movement: AnyMovement | None = None
        self._moving = subject.movement if guess else None
        self._forgettable = {*self._stand_ins, *_FORGETTABLE, self._moving}
        self._answers = self.guesses if guess else stand_ins.Denials(False)
        self._subject, self._kept = subject, kept
        self.snapshots = Snapshots(
            (subject.design, subject.fixed), self._contacts, self._forget, unread, self._forgettable
        )
        self.run_out = cache(self._run_out)
        self.start = self._take(subject.element())

    def step(self, state: int, event: Event, where: int) -> list[tuple[After | Breach, int]]:
        """What an event leads to, and in which of the situations `where`."""
        results = self._step(state, event, where)
        if event is TICK or not self._subject.ends_with_tick:
            return results
        whole: dict[After | Breach, int] = defaultdict(int)
        for first, there in results:
            if isinstance(first, Breach) or first.report is not _TICK_TO_COME:
                whole[first] |= there
                continue
            for then, both in self._step(first.state, TICK, there):
                whole[then if isinstance(then, Breach) else _joined(first.timers, then)] |= both
        return list(whole.items())

    def _step(self, state: int, event: Event, where: int) -> list[tuple[After | Breach, int]]:
        now, contacts = cast(int, stand_ins.NOW), self._contacts
        senses, movement = event is SENSE or event is STILL, self.movement

        def once(dead: frozenset[str]) -> After:
            self.count += 1
            if movement is not None:
                movement.answer = event is SENSE if senses else None
            if senses:
                element = self.snapshots.copy(state, _REPLACED)
                befall = partial(element.sense, contacts, dead, now)
            else:
                element = self.snapshots.copy(state, contacts)
                befall = partial(event.befall, element, now)
            put_off = False
            if event is TICK or not self._subject.ends_with_tick:
                befall()
            else:
                put_off = but_for_tick(element, befall)
            if movement is not None and movement.answer is not None:
                movement.consult()  # its copy of the contacts would be out of date
            if put_off:
                return After(*self.snapshots.take(element), _TICK_TO_COME)
            return self._take(element)

        def run(dead: frozenset[str]) -> list[After]:
            return self.guesses.each_way(lambda: once(dead))

        return self._sort((state, event), run, where, by_dead=senses)

    def look(self, state: int, where: int) -> list[tuple[Sight | Breach, int]]:
        def run(_: frozenset[str]) -> list[Sight]:
            element = self.snapshots.still(state, self._contacts)
            return [Sight(element.outputs, element.wake == 0)]

        return self._sort(state, run, where)

    def _run_out(self, state: int, timer: int) -> After:
        return After(*self.snapshots.take(self.snapshots.copy(state, self._contacts, timer)))

    def _take(self, element: object) -> After:
        report = self._subject.report(element)
        return After(*self.snapshots.take(element), report)

    def _forget(self, owner: type, name: str, value: Any) -> stand_ins.Forgotten | None:
        kind, label = type(value), label_of(owner, name)
        if kind is self._moving and label not in self._kept:
            if self.movement is not None:
                raise stand_ins.Consulted(label)  # one is all that the search can follow
            self.movement = AnyMovement(label, value, self._situations, self._contacts)
            return self.movement
        if kind in self._stand_ins and label not in self._kept:
            stand_in = self._stand_ins[kind](label, self._answers)
            return self.forgotten.setdefault(label, stand_in)
        text = kind in _TEXTS or (kind is str and value != "")
        if not text and kind is not frozenset and kind is not stand_ins.ForgottenSet:
            return None
        moved = isinstance(value, stand_ins.Forgotten) and value.attribute != label
        if label in self._kept or (moved and value is not stand_ins.UNWORDED):
            return None
        if label not in self.forgotten:
            self.forgotten[label] = (
                stand_ins.ForgottenText(label)
                if text
                else stand_ins.ForgottenSet(label, self.guesses)
            )
        if isinstance(stand_in := self.forgotten[label], stand_ins.ForgottenText) is not text:
            stand_in.consult()
        return stand_in

    def _sort(
        self,
        key: Hashable,
        run: Callable[[frozenset[str]], list[Result]],
        where: int,
        *,
        by_dead: bool = False,
    ) -> list[tuple[Result | Breach, int]]:
        def guarded(dead: frozenset[str]) -> Sequence[Result | Breach]:
            try:
                return run(dead)
            except Breach as breach:  # from a stand-in, which holds its callers to a rule
                return [breach]
            except Exception as error:
                if isinstance(error, TypeError) and stand_ins.Unworded.__name__ in str(error):
                    stand_ins.UNWORDED.consult()
                if isinstance(error, TypeError) and stand_ins.Forgotten.__name__ in str(error):
                    # A built-in was handed a stand-in, and does not say which.
                    next(iter(self.forgotten.values())).consult()
                crash = Breach(Rule.RUNS, "the gateway's program fails")
                crash.__cause__ = error
                return [crash]

        return self._contacts.sort(key, guarded, where, by_dead=by_dead)
