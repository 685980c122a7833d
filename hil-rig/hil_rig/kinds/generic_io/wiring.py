"""The plant of generic I/O, taken from the wiring alone."""

from gateway.elements.generic_io.design import GenericIoDesign
from gateway.elements.pairing import InputDesign, Pairing
from hil_rig.kinds.generic_io.plant import PanelWiring
from hil_rig.plant.relays import Contact, RelayWiring


def wiring_of(design: GenericIoDesign) -> PanelWiring:
    relays = (
        RelayWiring(coil, tuple(map(Contact, channel.monitors[index : index + 1])))
        for channel in design.output_channels
        for index, coil in enumerate(channel.coils)
    )
    return PanelWiring(tuple(relays), {each.name: _switch(each) for each in design.input_channels})


def _switch(channel: InputDesign) -> tuple[Contact, ...]:
    reference, *validation = channel.contacts
    made_in = frozenset({channel.pairing is not Pairing.ANTIVALENT})
    return Contact(reference), *(Contact(name, made_in) for name in validation)
