"""The judge's place on a bench: what it hears and sees, and which watch it tells."""

from collections import Counter
from functools import partial
from typing import TYPE_CHECKING, Any

from gateway.cabinet import effects
from gateway.settings.cabinet import CAB_BUS
from hil_rig.bench.core import Bench
from hil_rig.kinds.table import KINDS, kind_of
from hil_rig.peers.interlocking import Direction
from hil_rig.safety.judge.ledger import Clock
from hil_rig.safety.judge.mail import Mail
from hil_rig.safety.judge.telegrams import Meaning, read
from hil_rig.safety.judge.watch import Watch
from hil_rig.safety.rules import Spell

if TYPE_CHECKING:  # a scenario is read, and may be refused, before any cabinet is imported
    from hil_rig.bench.simulated.bench import SimulatedBench

AnyWatch = Watch[Any, Any]
_MEANINGS = {each: Meaning.COMMAND for kind in KINDS for each in kind.watch.takes}
_MEANINGS |= {each: Meaning.REPORT for kind in KINDS for each in kind.watch.gives}


class Judge:
    """Attach it before the bench connects, so that it has heard every telegram."""

    def __init__(self, bench: "SimulatedBench") -> None:
        if any(each.recorded for each in bench.interlockings.values()):
            raise ValueError("the judge must watch the bench from before it connects")
        self.seen: Counter[str] = Counter()
        """How much there was to judge."""
        self._bench = bench
        self._clock = Clock(bench.now)
        self._running = False
        self._stalled = False
        self._awake_at = 0
        # No time comes with an edge that has waited, so each contact must be timed afresh.
        elements = bench.settings.elements.values()
        self._waking = max((max(x.debounce, x.break_delay) for x in elements), default=0)
        self._watches: dict[AnyWatch, set[str]] = {}  # each with its element's devices
        self._named: dict[tuple[str, str], AnyWatch] = {}
        self._losses = dict.fromkeys(bench.interlockings, 0)
        for name, element in bench.settings.elements.items():
            mail = Mail(self._clock, bench.settings.links[element.link])
            watch = kind_of(element).watch(element, bench.apparatus[name], mail)
            watch.may_be_held = bool(bench.settings.rail) and watch.under_rail
            wires = *element.inputs.values(), *element.outputs.values()
            self._watches[watch] = {wire.device for wire in wires} - {CAB_BUS}
            for identifier in name, *element.parts:
                self._named[element.link, identifier.rstrip("_")] = watch
        for name, interlocking in bench.interlockings.items():
            interlocking.taps.append(partial(self._at_interlocking, name))
        bench.taps.append(self._at_cabinet)
        bench.observers.append(self)

    @staticmethod
    def of(bench: Bench) -> "Judge | None":
        return next((each for each in bench.observers if isinstance(each, Judge)), None)

    @property
    def spells(self) -> list[Spell]:
        """All so far, in the order of their beginnings. One that still lasts has no end."""
        self._look()
        found = (each for watch in self._watches for each in watch.ledger.spells)
        return sorted(found, key=lambda each: each.start)

    @property
    def broken(self) -> Spell | None:
        """The first spell that no limit explains. It is quick to ask."""
        if all(self._clock.worked <= watch.ledger.broken_after for watch in self._watches):
            return None
        return next(each for each in self.spells if each.limit is None)

    def _look(self) -> None:
        bench, clock = self._bench, self._clock
        now = bench.now
        if not self._stalled:
            clock.worked += max(now - max(clock.now, self._awake_at), 0)
        clock.now = now
        if self._stalled is (bench.stalled_since is None):
            self._stalled, self._awake_at = not self._stalled, now + self._waking
            for watch in self._watches:
                watch.upset()
                self._judge(watch, stirred=True)
        for link, interlocking in bench.interlockings.items():
            if interlocking.link_losses != self._losses[link]:
                self._losses[link] = interlocking.link_losses
                for watch in self._on(link):
                    watch.mail.interlocking_let_go(bench.network.lag(link))
                    self._judge(watch, stirred=True)
        self._running = bench.running and not bench.stopping
        for watch in self._watches:
            if ended := not self._running and not watch.mail.halted:
                watch.mail.halt()
            self._judge(watch, stirred=ended)

    __call__ = _look  # as one of the bench's observers

    def _judge(self, watch: AnyWatch, *, stirred: bool) -> None:
        bench = self._bench
        able = self._running and bench.fed and self._watches[watch].isdisjoint(bench.unplugged)
        watch.look(able=able, stirred=stirred)

    def _on(self, link: str) -> list[AnyWatch]:
        return [watch for watch in self._watches if watch.settings.link == link]

    def _at_interlocking(self, link: str, direction: Direction, data: bytes) -> None:
        self._look()
        telegram = read(data, self._bench.settings.links[link].dialect.name, _MEANINGS)
        sent = direction is Direction.SENT
        if watch := self._named.get((link, telegram.receiver if sent else telegram.sender)):
            if sent:
                watch.mail.interlocking_sent(telegram, self._bench.network.lag(link))
            else:
                watch.mail.interlocking_received(telegram)
            self._judge(watch, stirred=True)

    def _at_cabinet(self, effect: effects.Effect) -> None:
        if isinstance(effect, effects.LinkChanged) and not effect.up:
            self._look()
            for each in self._on(effect.link):
                each.mail.close(halted=False)
                self._judge(each, stirred=True)
        elif isinstance(effect, effects.Telegram):
            self._look()
            dialect = self._bench.settings.links[effect.link].dialect.name
            telegram = read(effect.data, dialect, _MEANINGS)
            name = telegram.receiver if effect.incoming else telegram.sender
            if (watch := self._named.get((effect.link, name))) is None:
                return
            if not effect.incoming:
                watch.mail.cabinet_sent(telegram)
                if telegram.meaning is Meaning.REPORT:
                    watch.reported(telegram)
                    self.seen["reports judged"] += 1
            elif watch.mail.cabinet_received(telegram):
                watch.receive(telegram)
                self.seen["commands that arrived"] += 1
            elif telegram.meaning is Meaning.COMMAND:
                watch.upset()
            self._judge(watch, stirred=True)
