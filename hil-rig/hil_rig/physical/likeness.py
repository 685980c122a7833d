"""Whether a scenario's cabinet is the one on the bench, apart from its terminals and addresses."""

from dataclasses import replace
from pathlib import Path

from gateway.settings.cabinet import CAB_BUS, CabinetSettings, Channel, ElementSettings


def difference(wanted: CabinetSettings, wired: CabinetSettings) -> str | None:
    """Why steps that were written for `wanted` would test something else on `wired`."""
    if wanted.name != wired.name:
        return f"it is for the cabinet {wanted.name}, and the bench is wired to {wired.name}"
    one, other = _parts(wanted), _parts(wired)
    for name in one | other:
        if one.get(name) != other.get(name):
            return f"its cabinet {wanted.name} differs in {name} from the one on the bench"
    return None


def _parts(cabinet: CabinetSettings) -> dict[str, object]:
    parts: dict[str, object] = {name: _element(each) for name, each in cabinet.elements.items()}
    for name, link in cabinet.links.items():
        parts[f"link {name}"] = replace(link, bearers=())
    for name, bearers in cabinet.bearers.items():
        parts[f"the channels of {name}"] = [type(each) for each in bearers]
    if cab := cabinet.cab:
        bare = replace(cab, port=Path(), kernel_rs485=False, socket=None, buttons={})
        parts["the cab bus"] = bare, set(cab.buttons)
    if cabinet.rail:
        parts["the detectors"] = replace(cabinet.rail, bearers={})
    return parts


def _element(element: ElementSettings) -> ElementSettings:
    """A button of the MMI is known to the steps by its line, so that stays."""
    anywhere = Channel("", "")
    return replace(
        element,
        type_name="",  # a path, which depends on where the file lies; the design says it all
        outputs=dict.fromkeys(element.outputs, anywhere),
        inputs={n: x if x.device == CAB_BUS else anywhere for n, x in element.inputs.items()},
    )
