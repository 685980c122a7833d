"""Generic I/O in the wiring table and in `status`."""

from collections.abc import Iterator
from typing import Any

from gateway.elements.generic_io.behaviour import GenericIo
from gateway.elements.generic_io.design import GenericIoDesign, OutputDesign
from gateway.elements.generic_io.output_channel import Demand
from gateway.elements.logic import Contacts
from gateway.elements.pairing import InputDesign
from gateway.settings.cabinet import ElementSettings
from gateway.times import spoken


def heading(design: GenericIoDesign, io: ElementSettings) -> Iterator[str]:
    yield (
        f"Generic I/O {io.name}: on link {io.link}"
        + "".join(f", for {system}" for system in io.parts)
        + ", a disturbed output switches all off" * design.switch_all_off
    )
    for number, output in enumerate(design.output_channels, 1):
        yield f"  output channel {number}: {output.name}, {', '.join(_output(output))}"
    for number, each in enumerate(design.input_channels, 1):
        yield f"  input channel {number}: {each.name}, {', '.join(_input(each))}"


def _output(channel: OutputDesign) -> Iterator[str]:
    yield channel.pairing.value if channel.coils else "no wire"
    if channel.monitors:
        yield "monitored"
    if flash := channel.flash:
        yield f"flashes {spoken(flash.on)} on and {spoken(flash.off)} off"


def _input(channel: InputDesign) -> Iterator[str]:
    yield channel.pairing.value
    for value, delay in ("on", channel.on_delay), ("off", channel.off_delay):
        if delay:
            yield f"{value} after {spoken(delay)}"


def view(io: GenericIo, _: Contacts) -> dict[str, Any]:
    words = {True: "on", False: "off", None: "disturbed"}
    outputs = [
        (name, "disturbed" if each.disturbed else (each.commanded or Demand.OFF).name.lower())
        for name, each in io.output_channels.items()
    ]
    inputs = [(name, words[each.value]) for name, each in io.input_channels.items()]
    return {
        "kind": "generic I/O",
        "channels": [
            {"name": name, "direction": direction, "state": state}
            for direction, channels in (("output", outputs), ("input", inputs))
            for name, state in channels
        ],
    }
