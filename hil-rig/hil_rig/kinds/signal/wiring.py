"""The plant of a signal, taken from the wiring alone."""

from gateway.elements.signal.design import Lamp, SignalDesign
from gateway.times import MS
from hil_rig.kinds.circuits import contacts_of, front_of, relay_of
from hil_rig.kinds.signal.plant import FilamentWiring, LampWiring, SignalWiring
from hil_rig.kinds.signal.readings import only_leads
from hil_rig.kinds.signal.sight import Rhythm
from hil_rig.plant.relays import Contact, RelayWiring

_REPEATER_MARGIN = 100 * MS


def wiring_of(design: SignalDesign) -> SignalWiring:
    dimmer = design.dimmer
    flashing = frozenset(lamp.name for aspect in design.aspects for lamp in aspect.flashing)
    repeated = flashing and not design.flasher
    return SignalWiring(
        tuple(_lamp(lamp, design) for lamp in design.lamps),
        dark=RelayWiring(design.dark_coil) if design.dark_coil else None,
        dimmer=RelayWiring(dimmer.coil, front_of(dimmer.proof)) if dimmer else None,
        isolator=relay_of(design.isolator) if design.isolator else None,
        indications=tuple(_lamp(x, design) for x in design.every_lamp if x not in design.lamps),
        filaments=_filaments(design),
        head_proof=design.head_proof,
        head_release=design.proof_release * 2 // 3,
        rhythm=Rhythm(flashing, design.flash_lit, design.flash_dark) if flashing else None,
        flasher=RelayWiring(design.flasher) if design.flasher else None,
        stop_delay=design.flash_dark + _REPEATER_MARGIN if repeated else 0,
    )


def _lamp(lamp: Lamp, design: SignalDesign) -> LampWiring:
    return LampWiring(
        lamp.name,
        None if lamp.proof == design.head_proof else lamp.proof,
        RelayWiring(lamp.coil, front_of(lamp.up)) if lamp.coil else None,
        cuts_stop=not only_leads(lamp, design),
        back=lamp.back,
        cut_by=lamp.cut_by,
    )


def _filaments(design: SignalDesign) -> tuple[FilamentWiring, ...]:
    watched: dict[Contact, set[str]] = {}
    for lamp in design.every_lamp:
        for contact in contacts_of(lamp.main) if lamp.main else ():
            watched.setdefault(contact, set()).add(lamp.name)
    return tuple(FilamentWiring(contact, frozenset(lamps)) for contact, lamps in watched.items())
