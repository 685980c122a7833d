"""The parts into which a signal is taken for the search."""

from gateway.elements.signal.design import SignalDesign
from hil_rig.kinds.signal.explore.filaments.subject import filament_subjects
from hil_rig.kinds.signal.explore.head.subject import head_subjects
from hil_rig.kinds.signal.explore.indicators.subject import indicator_subjects
from hil_rig.kinds.signal.explore.top.subject import top_subject
from hil_rig.safety.explore.subject import Exploring, Subject

_ABSTRACTIONS = (
    "A head's report is judged as it is made, and is then left out of the state.",
    "Dark and luminosity are commanded only where their relays are wired, and a signal with both"
    " relays is searched once with each.",
)


def _subjects(design: SignalDesign) -> list[Subject]:
    others, heads = [*filament_subjects(design), *indicator_subjects(design)], head_subjects(design)
    return [*others, top_subject(design, alone=not heads[0].name), *heads]


EXPLORING = Exploring("signals", _subjects, abstractions=_ABSTRACTIONS)
