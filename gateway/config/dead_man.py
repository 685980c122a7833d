"""The `dead_man` section: the output that holds up an external watchdog relay."""

from gateway.config import values
from gateway.config.devices import Terminals
from gateway.config.nodes import Node
from gateway.config.settings import DeadManSettings
from gateway.times import MS, SECOND

_PERIOD = values.between(values.duration, 20 * MS, 10 * SECOND, "20ms and 10s")


def read_dead_man(node: Node, terminals: Terminals) -> DeadManSettings | None:
    section = node.section(("output", "period"))
    output = terminals.claim(section["output"], "the dead-man", output=True)
    given = section.given({"period": _PERIOD})
    return None if output is None else DeadManSettings(output, **given)
