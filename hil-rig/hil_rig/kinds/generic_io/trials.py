"""Generic I/O under `hil-rig faults`, one channel at a time."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from gateway.elements.generic_io.design import GenericIoDesign
from gateway.elements.pairing import Pairing
from gateway.settings.cabinet import ElementSettings
from hil_rig.kinds.generic_io.verbs import input_state, output_state, set_input, set_outputs
from hil_rig.plant.apparatus import Wiring
from hil_rig.safety.faults.timings import (
    Timing,
    each_slowest,
    slowest_relay,
)
from hil_rig.safety.faults.workings import Piece, Working, among, described, rebuilt, slack


def pieces_of(element: ElementSettings, design: GenericIoDesign) -> Iterator[Piece]:
    bare = replace(design, output_channels=(), input_channels=())
    for output in design.output_channels:
        extras = {"a monitor": output.monitors, "flashing": output.flash}
        words = described(f"{_paired(output.pairing)} output", extras)
        alone = rebuilt(element, replace(bare, output_channels=(output,)))
        yield Piece(f"{element.name} {output.name}", words, alone, (words, output.flash, bare))
    for switch in design.input_channels:
        words = f"{_paired(switch.pairing)} input"
        alone = rebuilt(element, replace(bare, input_channels=(switch,)))
        shape = words, switch.on_delay, switch.off_delay, bare
        yield Piece(f"{element.name} {switch.name}", words, alone, shape)


def _paired(pairing: Pairing) -> str:
    return "one-wire" if pairing is Pairing.SINGLE else pairing.value


def working_of(element: ElementSettings, design: GenericIoDesign) -> Working:
    return (_output if design.output_channels else _input)(element.name, design, slack(element))


def _output(name: str, design: GenericIoDesign, settles: int) -> Working:
    channel, flash = design.output_channels[0].name, design.output_channels[0].flash
    words = "off", "on", *["flashing"] * bool(flash)
    gives = {x: partial(set_outputs, element=name, states={channel: x}) for x in words}
    settles += design.prove_time + (flash.on + flash.off if flash else 0)
    return among(gives, lambda bench: output_state(bench, name, channel), settles)


def _input(name: str, design: GenericIoDesign, settles: int) -> Working:
    (channel,) = design.input_channels
    switch = partial(set_input, element=name, channel=channel.name)
    gives = {"off": partial(switch, on=False), "on": partial(switch, on=True)}
    settles += design.switching_period + channel.on_delay + channel.off_delay
    return among(gives, lambda bench: input_state(bench, name, channel.name), settles)


def timings_of(element: ElementSettings, design: GenericIoDesign, own: Wiring) -> list[Timing]:
    flashes = (each.flash for each in design.output_channels if each.flash)
    allowed = min([design.prove_time, *(min(each.on, each.off) for each in flashes)])
    return each_slowest(own, slowest_relay(element, allowed))
