"""The plant of a signal, taken from the wiring alone."""

from gateway.elements.signal.design import SignalDesign
from hil_rig.kinds.circuits import front_of, relay_of
from hil_rig.kinds.signal.plant import LampWiring, SignalWiring
from hil_rig.kinds.signal.readings import only_leads
from hil_rig.plant.relays import RelayWiring


def wiring_of(design: SignalDesign) -> SignalWiring:
    lamps = tuple(
        LampWiring(
            lamp.name,
            lamp.proof,
            RelayWiring(lamp.coil, front_of(lamp.up)) if lamp.coil else None,
            cuts_stop=not only_leads(lamp, design),
            back=lamp.back,
        )
        for lamp in design.lamps
    )
    dark = RelayWiring(design.dark_coil) if design.dark_coil else None
    dimmer = (
        RelayWiring(design.dimmer.coil, front_of(design.dimmer.proof)) if design.dimmer else None
    )
    isolator = relay_of(design.isolator) if design.isolator else None
    return SignalWiring(lamps, dark, dimmer, isolator=isolator)
