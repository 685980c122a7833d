"""The bench's verbs for track sections."""

from gateway.elements.track.design import TrainDetectionDesign
from gateway.protocols.sci.messages import OccupancyStatus
from hil_rig.bench.terms import pick
from hil_rig.bench.verbs import Verbs


class TrackVerbs(Verbs):
    def occupy(self, section: str) -> None:
        """A train enters."""
        self._field.operate(self._detection_of(section), section, True, self.now)

    def vacate(self, section: str) -> None:
        self._field.operate(self._detection_of(section), section, False, self.now)

    def occupancy(self, section: str) -> str | None:
        """As reported: "vacant", "occupied" or "disturbed"."""
        self._detection_of(section)
        report = self.latest(section, OccupancyStatus)
        return report.occupancy.name.lower() if report else None

    def _detection_of(self, section: str) -> str:
        owners = {
            part: element.name
            for element in self.settings.elements.values()
            if isinstance(element.design, TrainDetectionDesign)
            for part in element.parts
        }
        return pick("section", section, owners)
