"""`hil-rig explore`: each distinct design in a cabinet, what was found and what was assumed."""

from contextlib import closing
from functools import partial
from pathlib import Path

from gateway.commands.exits import BAD_INPUT, FAILED
from gateway.config.load import load
from gateway.settings.cabinet import ElementSettings
from hil_rig.kinds.table import KINDS, kind_of
from hil_rig.safety.explore.findings import decide, designs_of
from hil_rig.safety.explore.wording import Wording, abstractions

_say = partial(print, sep="\n", flush=True)
_EXPLORED = [kind.exploring for kind in KINDS if kind.exploring]


def main(config: Path, details: bool, jobs: int | None) -> int:
    settings = load(config)
    if details:
        _say(*abstractions(_EXPLORED), "")
    designs = designs_of([(x, kind_of(x).exploring) for x in settings.elements.values()])
    wording = Wording(_EXPLORED, _described, details=details)
    with closing(decide(designs, jobs)) as decided:
        for alike in decided:
            _say(*wording.of(alike), "")
    if settings.warnings:
        _say(*settings.warnings, "")
    violated, refused = sum(x.violated for x in designs), sum(x.refused for x in designs)
    safe = sum(bool(x.parts) for x in designs) - violated - refused
    _say(f"Designs: {safe} without a violation, {violated} with one, {refused} not explored.")
    if violated:
        return FAILED
    return BAD_INPUT if refused or not safe else 0


def _described(element: ElementSettings) -> str:
    kind = kind_of(element)
    pieces = kind.pieces(element, element.design) if kind.exploring else ()
    return next((piece.words for piece in pieces), element.type_name)
