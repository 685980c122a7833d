"""The lamps of one indicator. At most one is fed, and each is dark before the next is picked."""

from gateway.elements.fault import Fault
from gateway.elements.logic import Contacts, inputs_of, made
from gateway.elements.signal.design import Indication, Indicator
from gateway.elements.signal.lamp_faults import LampFaults, obeys
from gateway.elements.signal.step import SETTLE, Step


class IndicatorLamps:
    def __init__(self, design: Indicator, prove_time: int) -> None:
        self.design = design
        self.target: Indication | None = None
        self.failing = False
        """Whether the fed lamp has had its time and does not prove. It stays fed."""
        self.stray = False
        """Whether a lamp proves unfed. No other is picked meanwhile."""
        self._fed: Indication | None = None
        self._contacts: Contacts = dict.fromkeys(inputs_of(*(x.worked for x in design.lamps)))
        self._blind = True
        self._step = Step(prove_time)
        self._faults = LampFaults(design.lamps)

    @property
    def outputs(self) -> tuple[str, ...]:
        return (self._fed.lamp.coil,) if self._fed and self._fed.lamp.coil else ()

    @property
    def faults(self) -> dict[str, Fault]:
        return self._faults.faults

    @property
    def wake(self) -> int | None:
        return self._step.wake

    @property
    def settled(self) -> bool:
        """Whether `target` is proven, be it an indication or darkness."""
        wrong = self.failing or self.stray or self._blind
        return self._fed is self.target and not self._step.running and not wrong

    @property
    def proven(self) -> Indication | None:
        return self._fed if self.settled else None

    @property
    def lit(self) -> list[Indication]:
        """Those whose contacts are made at this moment."""
        return [x for x in self.design.indications if made(x.lamp.worked, self._contacts)]

    def feed(self, indication: Indication | None, now: int) -> None:
        if indication is not self.target and not self._blind:
            self.target = indication
            self.tick(now)

    def sense(self, contacts: Contacts, now: int, *, blind: bool = False) -> None:
        """`blind` if the signal has an input that cannot be read, or a dead output."""
        self._contacts = contacts
        if blind:
            self.target = self._fed = None
            self.failing = self.stray = False
            self._step.end()
        elif self._blind:
            self._step.begin(self.design.lamps, now)  # a relay may have dropped only a moment ago
        self._blind = blind
        self.tick(now)

    def tick(self, now: int) -> None:
        while not self._blind:
            self._judge(now)
            if not self._switch(now):
                return

    def _judge(self, now: int) -> None:
        step, contacts, fed = self._step, self._contacts, self._fed and self._fed.lamp
        step.tick(now)
        if step.may_prove and all(obeys(x, contacts, fed=x is fed) for x in step.lamps):
            step.end()
        steady = (x for x in self.design.lamps if x not in step.lamps)
        wrong = [x for x in steady if not self._faults.judge(x, contacts, fed=x is fed)]
        self.failing, self.stray = fed in wrong, any(x is not fed for x in wrong)

    def _switch(self, now: int) -> bool:
        if self._fed and self._fed is not self.target:
            self._step.begin((self._fed.lamp,), now, settle=SETTLE * self._step.running)
            self._fed = None
        elif self.target and not (self._fed or self._step.running or self.stray):
            self._step.begin((self.target.lamp,), now)
            self._fed = self.target
        else:
            return False
        return True
