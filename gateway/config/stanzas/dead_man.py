"""The `dead_man` stanza: the output that holds up an external watchdog relay."""

from gateway.reading import values
from gateway.reading.nodes import Node
from gateway.reading.terminals import Terminals
from gateway.settings.cabinet import DeadManSettings
from gateway.times import MS, SECOND

_PERIOD = values.between(values.duration, 20 * MS, 10 * SECOND, "20ms and 10s")


def read_dead_man(node: Node, terminals: Terminals) -> DeadManSettings | None:
    stanza = node.stanza(("output", "period"))
    output = terminals.claim(stanza["output"], "the dead-man", output=True)
    given = stanza.given({"period": _PERIOD})
    return None if output is None else DeadManSettings(output, **given)
