"""Whether an element's link can carry it."""

from gateway.elements.readers.common import VERSION_ANSWER
from gateway.reading.nodes import Node
from gateway.settings.cabinet import ElementSettings
from gateway.settings.links import LinkSettings


def check_fit(node: Node, element: ElementSettings, link: LinkSettings | None) -> None:
    if link is None or link.protocol.kind == "rasta":
        return
    protocol = link.protocol
    if (length := VERSION_ANSWER + len(element.checksum)) > protocol.max_telegram:
        node.report(
            f"{element.name}: its checksum makes a telegram of {length} bytes, "
            f"and link {link.name} carries {protocol.max_telegram}"
        )
    unwatched = protocol.kind == "framed" and protocol.heartbeat is None
    if unwatched and element.kind == "signals":
        node.warn(
            f"signal {element.name} is on link {link.name}, which has no heartbeat, so it would "
            "stay clear if the interlocking hung; set `heartbeat` at both ends"
        )
