"""What `inject` puts in, and `repair` takes out when given the same words."""

import re
from collections.abc import Callable
from functools import partial

from gateway.problems import quoted
from gateway.protocols.broken_rail import BROKEN, CRACK, MAX_POSITION, Finding
from gateway.reading import values
from gateway.settings.cabinet import CAB_BUS
from hil_rig.bench.core import Bench
from hil_rig.bench.harness import Need
from hil_rig.bench.network import Network
from hil_rig.kinds.table import kind_of, of_every_kind
from hil_rig.plant import faults as plant
from hil_rig.scenario.meanings import Action, Injection, in_plant
from hil_rig.scenario.phrase import Phrase


def read_fault(phrase: Phrase, *, inject: bool) -> Action:
    kind = phrase.fixed("fault", FAULTS)
    fault = FAULTS[kind](phrase)
    key = kind, fault.place
    begins, ends = (key, None) if inject else (None, key)
    return Action(lambda bench: fault.put(bench, inject), fault.need, begins, ends)


def _of_relay(kind: Callable[[str], plant.Fault], phrase: Phrase) -> Injection:
    element = phrase.element()
    relay = phrase.name(f"relay of {element.name}", kind_of(element).relays(element))
    return in_plant(element.name, kind(relay))


def _of_contact(kind: Callable[[str], plant.Fault], phrase: Phrase) -> Injection:
    element = phrase.element()
    return in_plant(element.name, kind(phrase.contact(element)))


def _dead_device(phrase: Phrase) -> Injection:
    devices = dict.fromkeys(phrase.settings.devices, Need.UNPLUG_DEVICE)
    if phrase.settings.cab:
        devices[CAB_BUS] = Need.UNPLUG_ADAPTER
    name = phrase.name("device", devices)
    return Injection(
        name, lambda bench, on: (bench.unplug if on else bench.replug)(name), devices[name]
    )


def _on_link(
    phrase: Phrase, link: str, put: Callable[[Network, bool, int | None], None]
) -> Injection:
    at = phrase.bearer(link)
    return Injection((link, at), lambda bench, on: put(bench.network, on, at), Need.LINK_FAULTS)


def _cut(phrase: Phrase) -> Injection:
    link = phrase.link()
    return _on_link(phrase, link, lambda net, on, at: (net.cut if on else net.restore)(link, at))


def _delay(phrase: Phrase) -> Injection:
    link, by = phrase.link(), phrase.duration()
    return _on_link(phrase, link, lambda net, on, at: net.delay(link, by * on, at))


def _loss(phrase: Phrase) -> Injection:
    link, share = phrase.link(), phrase.read("share that is lost", _percentage)
    return _on_link(phrase, link, lambda net, on, at: net.lose(link, share * on, at))


def _bus_cut(phrase: Phrase) -> Injection:
    stations = [str(phrase.cab.bus.role), *phrase.stations]
    station = phrase.fixed("station", stations) if phrase.more else None
    return Injection(
        station, lambda b, on: (b.bus.pair.cut if on else b.bus.pair.mend)(station), Need.BUS_FAULTS
    )


def _bus_noise(phrase: Phrase) -> Injection:
    role, share = phrase.cab.bus.role, phrase.read("share of damaged bytes", _percentage)

    def put(bench: Bench, on: bool) -> None:
        bench.bus.pair.noise = share * on

    return Injection(role, put, Need.BUS_FAULTS)


def _percentage(text: str) -> float:
    if not re.fullmatch(r"[0-9]{1,3}(\.[0-9]{1,6})?%", text) or float(text[:-1]) > 100:
        raise ValueError(f"{quoted(text)} is not a share from 0% to 100%, such as 0.5%")
    return float(text[:-1]) / 100


def _dead_station(phrase: Phrase) -> Injection:
    station = phrase.fixed("station of the rig", phrase.stations)
    return Injection(
        station, lambda b, on: (b.bus.kill if on else b.bus.revive)(station), Need.CAB_BUS
    )


def _of_rail(kind: int, phrase: Phrase) -> Injection:
    name, block = phrase.name("detector", phrase.rail.detectors), phrase.block()
    metres = values.between(values.integer, 0, MAX_POSITION)
    finding = Finding(kind, block, phrase.read("position", metres) if phrase.more else None)

    def put(bench: Bench, on: bool) -> None:
        others = [each for each in bench.rail.detector(name).faults if each != finding]
        bench.rail.detect(name, *others, *[finding] * on)

    # A closure outlasts the fault, and would spoil the next runs on a bench that cannot clear it.
    closes = kind == BROKEN or phrase.rail.close_on_crack
    return Injection((name, finding), put, Need.CLEAR if closes else None)


_READERS: dict[str, Callable[[Phrase], Injection]] = {
    "welded-relay": partial(_of_relay, plant.Welded),
    "dead-relay": partial(_of_relay, plant.DeadRelay),
    "false-feed": partial(_of_relay, plant.FalseFeed),
    "open-contact": partial(_of_contact, plant.OpenContact),
    "shorted-contact": partial(_of_contact, plant.ShortedContact),
    "bounce": partial(_of_contact, plant.Bounce),
    **of_every_kind(lambda steps: steps.faults),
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
_LISTED_FIRST = "obstruction trailing run-through no-motor-power welded-relay dead-relay stuck-off"
FAULTS = {name: _READERS[name] for name in (*_LISTED_FIRST.split(), *_READERS)}
"""In the order in which messages and the console's help list them."""
