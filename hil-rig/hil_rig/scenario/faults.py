"""What `inject` puts in, and `repair` takes out when given the same words."""

import re
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial

from gateway.elements.point.design import Polarity
from gateway.elements.track.design import TrainDetectionDesign
from gateway.problems import quoted
from gateway.protocols.broken_rail import BROKEN, CRACK, MAX_POSITION, Finding
from gateway.reading import values
from gateway.settings.cabinet import CAB_BUS, ElementSettings
from hil_rig.bench import terms
from hil_rig.bench.core import Bench
from hil_rig.bench.harness import Need
from hil_rig.kinds.point.machine import Obstruction, Trailing
from hil_rig.kinds.point.plant import NoMotorPower, StuckOff
from hil_rig.kinds.signal.plant import DeadLamp
from hil_rig.kinds.track.plant import NoTrackPower
from hil_rig.plant import faults as plant
from hil_rig.scenario.actions import Action
from hil_rig.scenario.phrase import Phrase


@dataclass(frozen=True, slots=True)
class _Fault:
    place: Hashable
    """Two of one kind cannot be there together."""
    put: Callable[[Bench, bool], None]
    """True puts it in, and False takes it out."""
    need: Need | None = None


def read_fault(phrase: Phrase, *, inject: bool) -> Action:
    kind = phrase.fixed("fault", FAULTS)
    fault = FAULTS[kind](phrase)
    key = kind, fault.place
    begins, ends = (key, None) if inject else (None, key)
    return Action(lambda bench: fault.put(bench, inject), fault.need, begins, ends)


def _in_plant(element: str, fault: plant.Fault) -> _Fault:
    return _Fault(
        (element, fault), lambda bench, on: (bench.inject if on else bench.repair)(element, fault)
    )


def _of_machine(kind: Callable[[str], plant.Fault], phrase: Phrase) -> _Fault:
    point, design = phrase.point()
    machine = phrase.name(f"machine of {point}", [each.name for each in design.machines])
    return _in_plant(point, kind(machine))


def _of_relay(kind: Callable[[str], plant.Fault], phrase: Phrase) -> _Fault:
    element = phrase.element()
    relay = phrase.name(f"relay of {element.name}", _relays(element))
    return _in_plant(element.name, kind(relay))


def _stuck_off(phrase: Phrase) -> _Fault:
    point, design = phrase.point()
    polarity = [design.drive.coil] if isinstance(design.drive, Polarity) else []
    return _in_plant(point, StuckOff(phrase.name(f"polarity output of {point}", polarity)))


def _relays(element: ElementSettings) -> tuple[str, ...]:
    """A track relay has no output, and goes by the name of its section."""
    tracks = isinstance(element.design, TrainDetectionDesign)
    return element.parts if tracks else tuple(element.outputs)


def _of_contact(kind: Callable[[str], plant.Fault], phrase: Phrase) -> _Fault:
    element = phrase.element()
    return _in_plant(element.name, kind(phrase.contact(element)))


def _dead_lamp(phrase: Phrase) -> _Fault:
    signal, design = phrase.signal()
    lamp = phrase.name(f"lamp of {signal}", [each.name for each in design.lamps])
    return _in_plant(signal, DeadLamp(lamp))


def _no_motor_power(phrase: Phrase) -> _Fault:
    return _in_plant(phrase.point()[0], NoMotorPower())


def _no_track_power(phrase: Phrase) -> _Fault:
    section = phrase.section().name
    return _in_plant(terms.owner(section, phrase.settings).name, NoTrackPower(section))


def _dead_device(phrase: Phrase) -> _Fault:
    devices = dict.fromkeys(phrase.settings.devices, Need.UNPLUG_DEVICE)
    if phrase.settings.cab:
        devices[CAB_BUS] = Need.UNPLUG_ADAPTER
    name = phrase.name("device", devices)
    return _Fault(
        name, lambda bench, on: (bench.unplug if on else bench.replug)(name), devices[name]
    )


def _cut(phrase: Phrase) -> _Fault:
    link = phrase.link()
    bearer = phrase.bearer(link)
    return _Fault(
        (link, bearer),
        lambda bench, on: (bench.cut if on else bench.restore)(link, bearer),
        Need.LINK_FAULTS,
    )


def _delay(phrase: Phrase) -> _Fault:
    link, by = phrase.link(), phrase.duration()
    bearer = phrase.bearer(link)
    return _Fault(
        (link, bearer), lambda bench, on: bench.delay(link, by * on, bearer), Need.LINK_FAULTS
    )


def _loss(phrase: Phrase) -> _Fault:
    link, share = phrase.link(), phrase.read("share that is lost", _percentage)
    bearer = phrase.bearer(link)
    return _Fault(
        (link, bearer), lambda bench, on: bench.lose(link, share * on, bearer), Need.LINK_FAULTS
    )


def _bus_cut(phrase: Phrase) -> _Fault:
    stations = [str(phrase.cab.bus.role), *phrase.stations]
    station = phrase.fixed("station", stations) if phrase.more else None
    return _Fault(
        station,
        lambda bench, on: (bench.bus.pair.cut if on else bench.bus.pair.mend)(station),
        Need.BUS_FAULTS,
    )


def _bus_noise(phrase: Phrase) -> _Fault:
    role, share = phrase.cab.bus.role, phrase.read("share of damaged bytes", _percentage)

    def put(bench: Bench, on: bool) -> None:
        bench.bus.pair.noise = share * on

    return _Fault(role, put, Need.BUS_FAULTS)


def _percentage(text: str) -> float:
    if not re.fullmatch(r"[0-9]{1,3}(\.[0-9]{1,6})?%", text) or float(text[:-1]) > 100:
        raise ValueError(f"{quoted(text)} is not a share from 0% to 100%, such as 0.5%")
    return float(text[:-1]) / 100


def _dead_station(phrase: Phrase) -> _Fault:
    station = phrase.fixed("station of the rig", phrase.stations)
    return _Fault(
        station,
        lambda bench, on: (bench.bus.kill if on else bench.bus.revive)(station),
        Need.CAB_BUS,
    )


def _of_rail(kind: int, phrase: Phrase) -> _Fault:
    name, block = phrase.name("detector", phrase.rail.detectors), phrase.block()
    metres = values.between(values.integer, 0, MAX_POSITION)
    finding = Finding(kind, block, phrase.read("position", metres) if phrase.more else None)

    def put(bench: Bench, on: bool) -> None:
        others = [each for each in bench.detector(name).faults if each != finding]
        bench.detect(name, *others, *[finding] * on)

    # A closure outlasts the fault, and would spoil the next runs on a bench that cannot clear it.
    closes = kind == BROKEN or phrase.rail.close_on_crack
    return _Fault((name, finding), put, Need.CLEAR if closes else None)


FAULTS: dict[str, Callable[[Phrase], _Fault]] = {
    "obstruction": partial(_of_machine, Obstruction),
    "trailing": partial(_of_machine, Trailing),
    "run-through": partial(_of_machine, partial(Trailing, through=True)),
    "no-motor-power": _no_motor_power,
    "welded-relay": partial(_of_relay, plant.Welded),
    "dead-relay": partial(_of_relay, plant.DeadRelay),
    "stuck-off": _stuck_off,
    "false-feed": partial(_of_relay, plant.FalseFeed),
    "open-contact": partial(_of_contact, plant.OpenContact),
    "shorted-contact": partial(_of_contact, plant.ShortedContact),
    "bounce": partial(_of_contact, plant.Bounce),
    "dead-lamp": _dead_lamp,
    "no-track-power": _no_track_power,
    "dead-device": _dead_device,
    "link-cut": _cut,
    "link-delay": _delay,
    "link-loss": _loss,
    "bus-cut": _bus_cut,
    "bus-noise": _bus_noise,
    "dead-station": _dead_station,
    "broken-rail": partial(_of_rail, BROKEN),
    "cracked-rail": partial(_of_rail, CRACK),
}
