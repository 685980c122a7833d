"""Whether an element's link can carry it."""

from gateway.config.link_settings import LinkSettings
from gateway.config.nodes import Node
from gateway.config.settings import ElementSettings
from gateway.elements.channel_design import GenericIoDesign
from gateway.elements.signal_design import SignalDesign
from gateway.protocols.framed import FramedSettings
from gateway.protocols.rasta.settings import RastaSettings

_VERSION_ANSWER, _CHANNEL_STATES = 46, 44
"""The lengths of the two telegrams that grow with the configuration, before they do."""


def check_fit(node: Node, element: ElementSettings, link: LinkSettings | None) -> None:
    if link is None or isinstance(protocol := link.protocol, RastaSettings):
        return
    design = element.design
    lengths = {"its checksum makes": _VERSION_ANSWER + len(element.checksum)}
    if isinstance(design, GenericIoDesign):
        channels = max(len(design.output_channels), len(design.input_channels))
        lengths[f"its {channels} channels make"] = _CHANNEL_STATES + channels
    for cause, length in lengths.items():
        if length > protocol.max_telegram:
            node.report(
                f"{element.name}: {cause} a telegram of {length} bytes, "
                f"and link {link.name} carries {protocol.max_telegram}"
            )
    unwatched = isinstance(protocol, FramedSettings) and protocol.heartbeat is None
    if unwatched and isinstance(design, SignalDesign):
        node.warn(
            f"signal {element.name} is on link {link.name}, which has no heartbeat, so it would "
            "stay clear if the interlocking hung; set `heartbeat` at both ends"
        )
