"""A point's reports, held against its blades and its contacts."""

from collections.abc import Iterator

from gateway.elements.point.design import End, PointDesign
from hil_rig.kinds.point.lies import Lies
from hil_rig.kinds.point.machine import Position
from hil_rig.kinds.point.plant import Point
from hil_rig.safety.judge.ledger import Wrong
from hil_rig.safety.judge.telegrams import Telegram
from hil_rig.safety.judge.watch import RECOVERY, Watch, conducts
from hil_rig.safety.rules import Rule

SIDES = {0x01: "right", 0x02: "left"}
UNINTENDED = 0x04


class Claims:
    def __init__(self, watch: Watch[PointDesign, Point]) -> None:
        self._watch, self._design = watch, watch.design
        self.ends = {
            code: End.NORMAL if side == watch.design.normal_is.value else End.REVERSE
            for code, side in SIDES.items()
        }
        self.lies = Lies(watch)
        self._intended = set(End)
        """With direction contactors: the ends that the gateway may remember."""

    def commanded(self, end: End) -> None:
        self._intended.add(end)

    def reported(self, report: Telegram) -> None:
        if (end := self.ends.get(report.payload[0])) is None:
            return
        ledger = self._watch.ledger
        for machine in self._design.machines:
            if not conducts(machine.detection.of(end), self._may_stand):
                text = (
                    f"reported {end.value}, which the contacts of the {machine.name} do not prove"
                )
                ledger.happened(Rule.POSITION, text)
        if self._design.directions and end not in self._intended:
            ledger.happened(Rule.POSITION, f"reported {end.value}, where it had not been thrown")
        self._intended = {end}

    def wrongs(self, report: Telegram | None) -> Iterator[Wrong]:
        watch = self._watch
        contactors = zip(End, self._design.directions, strict=False)
        up = {end: relay.coil for end, relay in contactors if watch.made(relay.up)}
        self._intended.update(up if watch.able else End)  # a restart remembers nothing
        if report is None:
            return
        claims = zip(report.payload, ("", "degraded "), (False, True), strict=False)
        for code, word, only_crucial in claims:
            if (end := self.ends.get(code)) is None:
                continue
            claim = f"reported {word}{end.value} with"
            if end.opposite in up:
                yield Wrong(Rule.POSITION, f"{claim} {up[end.opposite]} up", watch.make_time)
            for machine in self._design.machines:
                lies = watch.plant.machines[machine.name].position
                if lies.value != end.value and (machine.crucial or not only_crucial):
                    where = "open" if lies is Position.BETWEEN else f"lying {lies.value}"
                    text = f"{claim} the {machine.name} {where}"
                    yield Wrong(Rule.POSITION, text, *self.lies.excuse(machine, end))
                if machine.trailed and watch.made(machine.trailed):
                    text = f"{claim} the {machine.name} reporting a trailing"
                    yield Wrong(Rule.POSITION, text, watch.make_time)
        if watch.able and watch.mail.open:
            yield from self._omissions(report.payload[0])

    def _omissions(self, code: int) -> Iterator[Wrong]:
        """The grace is for a device that has just come back."""
        watch = self._watch
        grace = RECOVERY + watch.make_time
        for machine in self._design.machines:
            if machine.trailed and watch.made(machine.trailed) and code != UNINTENDED:
                yield Wrong(Rule.SERVES, f"did not report the {machine.name} as trailed", grace)
        lies, end = watch.plant.position, self.ends.get(code)
        by_hand = self._design.drive is None and watch.sound and lies is not Position.BETWEEN
        if by_hand and (end is None or end.value != lies.value):
            yield Wrong(Rule.SERVES, f"did not report that it was thrown {lies.value}", grace)

    def _may_stand(self, contact: str, made: bool) -> bool:
        watch = self._watch
        if made:
            return watch.counts_as_made(contact)
        # A contact that has only just made does not count yet, and nor does time in a stall.
        return not (
            watch.apparatus.contacts[contact] and watch.worked_since(contact) > watch.make_time
        )
