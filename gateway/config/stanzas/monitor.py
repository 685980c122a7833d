"""The `monitor` stanza, which only `fieldgate monitor` acts on."""

import re

from gateway.problems import quoted
from gateway.reading import values
from gateway.reading.nodes import Node
from gateway.settings.links import Address
from gateway.settings.monitor import MB, MonitorSettings

_UNITS = {"mb": MB, "gb": 1000 * MB}
_LABEL = r"[a-z0-9_-]{1,63}"


def read_monitor(node: Node) -> MonitorSettings:
    stanza = node.stanza(("listen", "hosts", "max_size"))
    max_size = values.between(_size, 10 * MB, 100_000 * MB, "10MB and 100GB")
    given = stanza.given({"listen": Address.read, "max_size": max_size})
    if "hosts" in stanza:
        given["hosts"] = tuple(stanza["hosts"].read_each(_host_name) or ())
    return MonitorSettings(**given)


def _size(text: str) -> int:
    match = re.fullmatch(r"([0-9]{1,9}(?:\.[0-9]{1,3})?) *([mg]b)", text.lower())
    if not match:
        raise ValueError(f"{quoted(text)} is not a size, such as 200MB or 1.5GB")
    return round(float(match[1]) * _UNITS[match[2]])


def _host_name(text: str) -> str:
    name = text.lower().removesuffix(".")
    if not re.fullmatch(rf"{_LABEL}(\.{_LABEL})*", name):
        raise ValueError(f"{quoted(text)} is not a host name with no port, such as north.example")
    return name
