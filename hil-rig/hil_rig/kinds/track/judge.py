"""Trains, held against what is reported of their sections."""

from collections.abc import Hashable, Iterable, Iterator
from math import inf

from gateway.elements.track.design import SectionDesign, TrainDetectionDesign
from hil_rig.kinds.track.plant import Track
from hil_rig.kinds.track.resets import VACANT, Resets
from hil_rig.plant.faults import ShortedContact
from hil_rig.safety.judge.ledger import Wrong
from hil_rig.safety.judge.telegrams import Telegram
from hil_rig.safety.judge.watch import Watch
from hil_rig.safety.limits import Limit
from hil_rig.safety.rules import Rule

FORCE_CLEAR, OCCUPANCY = (0x20, 0x01), (0x20, 0x07)


class SectionWatch(Watch[TrainDetectionDesign, Track]):
    takes = (FORCE_CLEAR,)
    gives = (OCCUPANCY,)
    under_rail = True

    def prepare(self) -> None:
        self._resets = {
            each.name.rstrip("_"): Resets(each.name, each.reset, self)
            for each in self.design.sections
            if each.reset
        }

    def world(self) -> Iterable[Hashable]:
        counts = (each.occupied for each in self.plant.evaluators.values())
        resets = (self.plant.relays[coil].up for coil in self.apparatus.coils)
        return frozenset(self.plant.trains), *counts, *resets

    def commanded(self, command: Telegram) -> None:
        if resets := self._resets.get(command.receiver):
            resets.commanded(command)

    def forget(self) -> None:
        for resets in self._resets.values():
            resets.upset()

    def upset(self) -> None:
        super().upset()
        self.forget()

    def reported(self, report: Telegram) -> None:
        if resets := self._resets.get(report.sender):
            resets.reported(report)
        for section in self.design.sections:
            vacant = section.name.rstrip("_") == report.sender and report.payload[0] == VACANT
            if vacant and not (section.front and self.counts_as_made(section.front)):
                text = f"reported {section.name} vacant, which its relay had not proven"
                self.ledger.happened(Rule.VACANT, text)

    def wrongs(self) -> Iterator[Wrong]:
        for section in self.design.sections:
            report = self.said(OCCUPANCY, section.name)
            vacant = report is not None and report.payload[0] == VACANT
            train = section.name in self.plant.trains
            counted = self.plant.occupied(section.name)
            if resets := self._resets.get(section.name.rstrip("_")):
                resets.follow()
                yield from resets.wrongs(vacant=vacant)
            if vacant and train:
                text = f"reported {section.name} vacant under a train"
                grace = self.relay_time + self.break_time
                if counted or resets is None:
                    yield Wrong(Rule.VACANT, text, grace, *self._excuse(section))
                elif not resets.meant:
                    yield Wrong(Rule.VACANT, f"{text} that a reset had lost", grace, resets.limit)
            elif resets and resets.wary:
                continue
            elif self.sound and section.front and not (vacant or counted):
                grace = self.relay_time + self.make_time + self.design.switching_period
                yield Wrong(Rule.SERVES, f"did not report {section.name} vacant", grace)

    def _excuse(self, section: SectionDesign) -> tuple[Limit | None, float]:
        if self.stuck_up([section.name]):
            return Limit.TRACK_RELAY_UP, inf
        if section.front and ShortedContact(section.front) in self.faults:
            return Limit.FRONT_CONTACT, self.relay_time + self.make_time if section.back else inf
        return None, inf
