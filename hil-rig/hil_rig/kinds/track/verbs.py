"""Track sections on the bench, between a test engineer's words and SCI's."""

from gateway.elements.track.design import SectionDesign, TrainDetectionDesign
from gateway.protocols.sci import messages as m
from gateway.settings.cabinet import CabinetSettings, ElementSettings
from hil_rig.bench.core import Bench
from hil_rig.bench.terms import designs_in, pick, title_of

MODES = {"unconditional": m.ClearMode.FC_U, "conditional": m.ClearMode.FC_C}


def occupy(bench: Bench, section: str) -> None:
    """A train enters."""
    bench.operate(_known(bench, section), section, True)


def vacate(bench: Bench, section: str) -> None:
    bench.operate(_known(bench, section), section, False)


def force_clear(bench: Bench, section: str, mode: str = "unconditional") -> None:
    """Send FC-U or, as "conditional", FC-C."""
    bench.command(_known(bench, section), m.ForceClear(pick("mode", mode, MODES)))


def occupancy_of(bench: Bench, section: str) -> str | None:
    """As reported: "vacant", "occupied" or "disturbed"."""
    report = bench.latest(_known(bench, section), m.OccupancyStatus)
    return report.occupancy.name.lower() if report else None


def in_words(message: m.Message, element: ElementSettings) -> str | None:
    if isinstance(message, m.OccupancyStatus):
        failed = message.power is m.Power.FAILED
        return (
            message.occupancy.name.lower()
            + " after a reset" * (message.trigger is m.ChangeTrigger.COMMAND)
            + ", resettable" * message.can_be_cleared
            + ", supply failed" * failed
        )
    if isinstance(message, m.ForceClear):
        return f"{title_of(message)} {message.mode.name.replace('_', '-')}"
    return None


def sections_of(settings: CabinetSettings) -> dict[str, SectionDesign]:
    designs = designs_in(settings, TrainDetectionDesign).values()
    return {section.name: section for design in designs for section in design.sections}


def _known(bench: Bench, section: str) -> str:
    return pick("section", section, sections_of(bench.settings)).name
