"""An element's coils and contacts, each claimed from its device as it is read."""

from collections.abc import Collection
from typing import Any

from gateway.elements.readers.tuning import CONTACT_TIMES, Tuning
from gateway.reading.nodes import Node, Stanza
from gateway.reading.terminals import Terminals
from gateway.settings.cabinet import Channel, Design, ElementSettings

NO_WIRE = "none"


def unwired(stanza: Stanza, key: str) -> bool:
    """Whether the file says outright that there is no wire, which leaving a key out does not."""
    return key in stanza and str(stanza[key].content).lower() == NO_WIRE


class Wires:
    def __init__(self, element: Node, terminals: Terminals) -> None:
        self.terminals = terminals
        self._element = element
        self._outputs: dict[str, Channel] = {}
        self._inputs: dict[str, Channel] = {}

    def stanza(self, node: Node, keys: Collection[str]) -> Stanza:
        """A mapping that holds wires, which a misspelt key may hide."""
        stanza = node.stanza(keys)
        if node.refused or len(stanza.entries) < len(node.entries()):
            self.terminals.complete = False
        return stanza

    def output(self, name: str, node: Node) -> str:
        if wire := self.terminals.claim(node, f"{self._element.name} output {name}", output=True):
            self._outputs[name] = wire
        return name

    def input(self, name: str, node: Node, *, button: bool = False) -> str:
        user = f"{self._element.name} input {name}"
        if wire := self.terminals.claim(node, user, output=False, button=button):
            self._inputs[name] = wire
        return name

    def element(
        self, type_name: str, design: Design, tuning: Tuning, **keys: Any
    ) -> ElementSettings:
        if tuning["debounce"] is not None:
            self.terminals.check_sampling(self._element, self._inputs.values(), tuning["debounce"])
        return ElementSettings(
            name=self._element.name,
            type_name=type_name,
            design=design,
            outputs=self._outputs,
            inputs=self._inputs,
            **{key: tuning[key] for key in CONTACT_TIMES if key in tuning},
            **keys,
        )
