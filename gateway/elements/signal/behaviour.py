"""A light signal: its head, its indicators and the watch on its filaments, which share no state."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gateway.elements.distrust import Suspects
from gateway.elements.fault import Fault
from gateway.elements.logic import Contacts
from gateway.elements.signal.design import Aspect, Luminosity, SignalDesign
from gateway.elements.signal.head.behaviour import Head
from gateway.elements.signal.picture import Indications, Picture
from gateway.times import earliest

if TYPE_CHECKING:
    from gateway.elements.signal.filaments import Filaments
    from gateway.elements.signal.indicator import IndicatorLamps
    from gateway.elements.signal.interlock import Order
    from gateway.elements.signal.report import Report


class Signal:
    def __init__(self, design: SignalDesign) -> None:
        self.design = design
        self.head = Head(design)
        # Most signals have only a head, and the daemon's start does not wait for the rest.
        self.indicators: tuple[IndicatorLamps, ...] = ()
        self.order: Order | None = None
        self.report: Report | None = None
        if design.indicators:
            from gateway.elements.signal.indicator import IndicatorLamps
            from gateway.elements.signal.interlock import Order
            from gateway.elements.signal.report import Report

            self.indicators = tuple(IndicatorLamps(x, design.prove_time) for x in design.indicators)
            self.order, self.report = Order(design), Report(design)
        self.filaments: Filaments | None = None
        if any(lamp.main for lamp in design.every_lamp):
            from gateway.elements.signal.filaments import Filaments

            self.filaments = Filaments(design)

    @property
    def picture(self) -> Picture:
        return (self.report or self.head).picture

    @property
    def target(self) -> Aspect:
        """The commanded aspect, or the one that has taken its place."""
        return self.order.aspect if self.order else self.head.target

    @property
    def held(self) -> str | None:
        return self.head.held

    @property
    def luminosity(self) -> Luminosity:
        return self.head.luminosity

    @property
    def outputs(self) -> frozenset[str]:
        if not self.order:
            return self.head.outputs
        return self.head.outputs.union(*(part.outputs for part in self.indicators))

    @property
    def suspects(self) -> Suspects:
        return self.head.suspects

    @property
    def faults(self) -> dict[str, Fault]:
        faults = self.head.faults
        for part in self.indicators:
            faults |= part.faults
        return faults | self.filaments.faults if self.filaments else faults

    @property
    def wake(self) -> int | None:
        if not (self.order or self.filaments):
            return self.head.wake
        parts = self.head, self.report, self.filaments, *self.indicators
        return earliest(*(part.wake for part in parts if part))

    @property
    def can_flash(self) -> bool:
        return bool(self.design.flashed)

    @property
    def between_flashes(self) -> bool:
        return bool(self.head.out)

    def keeps_time(self, name: str, *, output: bool) -> bool:
        design, lamps = self.design, self.head.flashing
        if not lamps or self.head.changing:
            return False
        if output:
            return name == (design.flasher or lamps[0].coil)
        moving = lamps if design.flasher else (*lamps, *design.stop_cut)
        return any(name in lamp.contacts for lamp in moving)

    def distrust(self, suspects: Suspects) -> None:
        self.head.distrust(suspects)

    def show(
        self, aspect: Aspect, now: int, *, dark: bool = False, indications: Indications = ()
    ) -> None:
        if self.order:
            self.tick(now)  # what has failed by now belongs to the command before
            self.head.allow(aspect, now, dark=dark)
            self.order.take(aspect, indications, dark=dark)
        else:
            self.head.show(aspect, now, dark=dark)
        self._join(now)

    def hold(self, cause: str | None, now: int) -> None:
        """Keep the signal lit at stop or, with None, let it be commanded again."""
        self.head.hold(cause, now)
        self._join(now)

    def dim(self, level: Luminosity, now: int) -> None:
        self.head.dim(level, now)
        self._join(now)

    def sense(self, contacts: Contacts, dead_coils: frozenset[str], now: int) -> None:
        self.head.sense(contacts, dead_coils, now)
        for part in self.indicators:
            part.sense(contacts, now, blind=self.head.blind)
        self._join(now)

    def link_lost(self, now: int) -> None:
        self.head.link_lost(now)
        if self.order:
            self.order.forget()
        self._join(now)

    def halt(self, now: int) -> None:
        self.link_lost(now)

    def tick(self, now: int) -> None:
        self.head.tick(now)
        self._join(now)

    def _join(self, now: int) -> None:
        head = self.head
        if self.order and self.report:
            for part in self.indicators:
                part.tick(now)
            while self.order.move(head, self.indicators, now):
                pass
            self.report.renew(head, self.indicators, self.order.indications, now)
        if self.filaments:
            shown = (part.proven.lamp for part in self.indicators if part.proven)
            lit = () if head.blind else (*head.burning, *shown)
            self.filaments.watch(lit, head.flashing, head.contacts, now)
