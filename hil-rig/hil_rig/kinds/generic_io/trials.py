"""Generic I/O under `hil-rig faults`, one channel at a time, and under `hil-rig storm`."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from functools import partial

from gateway.elements.generic_io.design import GenericIoDesign
from gateway.elements.pairing import Pairing
from gateway.settings.cabinet import ElementSettings
from hil_rig.kinds.generic_io.plant import Panel
from hil_rig.kinds.generic_io.verbs import input_state, output_state, set_input, set_outputs
from hil_rig.kinds.generic_io.wiring import wiring_of
from hil_rig.safety.faults.timings import Variations
from hil_rig.safety.faults.workings import Piece, Working, among, described, rebuilt, slack
from hil_rig.safety.storm.work import Turns, Work, toggles
from hil_rig.scenario.tokens import written


def pieces_of(element: ElementSettings, design: GenericIoDesign) -> Iterator[Piece]:
    name, bare = element.name, replace(design, output_channels=(), input_channels=())
    for output in design.output_channels:
        extras = {"a monitor": output.monitors, "flashing": output.flash}
        words = described(f"{_paired(output.pairing)} output", extras)
        alone = replace(bare, output_channels=(output,))
        shape: Hashable = words, output.flash, bare
        working = partial(_output, element, alone)
        yield Piece(f"{name} {output.name}", words, rebuilt(element, alone), shape, working)
    for switch in design.input_channels:
        words, alone = f"{_paired(switch.pairing)} input", replace(bare, input_channels=(switch,))
        shape = words, switch.on_delay, switch.off_delay, bare
        working = partial(_input, element, alone)
        yield Piece(f"{name} {switch.name}", words, rebuilt(element, alone), shape, working)


def _paired(pairing: Pairing) -> str:
    return "one-wire" if pairing is Pairing.SINGLE else pairing.value


def _output(element: ElementSettings, design: GenericIoDesign) -> Working:
    name, (channel,) = element.name, design.output_channels
    phases = (channel.flash.on, channel.flash.off) if channel.flash else ()
    words = "off", "on", *["flashing"] * bool(phases)
    gives = {x: partial(set_outputs, element=name, states={channel.name: x}) for x in words}
    settles = slack(element) + design.prove_time + sum(phases)
    allowed = min([design.prove_time, *phases])
    timings = Variations(element, wiring_of(design), allowed).each_slowest()
    return among(gives, lambda bench: output_state(bench, name, channel.name), settles, timings)


def _input(element: ElementSettings, design: GenericIoDesign) -> Working:
    name, (channel,) = element.name, design.input_channels
    switch = partial(set_input, element=name, channel=channel.name)
    gives = {"off": partial(switch, on=False), "on": partial(switch, on=True)}
    settles = slack(element) + design.switching_period + channel.on_delay + channel.off_delay
    timings = Variations(element, wiring_of(design), design.prove_time).each_slowest()
    return among(gives, lambda bench: input_state(bench, name, channel.name), settles, timings)


class PanelWork(Work[GenericIoDesign, Panel]):
    size = 0.5

    def prepare(self) -> None:
        self.times += self.design.prove_time, self.design.switching_period

    def turns(self) -> Turns:
        switches = [x.name for x in self.design.input_channels if set(x.contacts) - self.buttons]
        if not (switches and (self.dice.chance(0.5) or not self.plant.relays)):
            return super().turns()
        switch = self.part_of(switches)
        texts = [f"switch {self.name} {written(switch)} {state}" for state in ("on", "off")]
        return toggles(texts, self.plant.switches[switch], "switch movements")

    def order(self) -> str:
        states = [
            f"{written(each.name)} {self.dice.choice(('on', 'on', 'off', 'flashing'))}"
            for each in self.design.output_channels
        ]
        return f"set {self.name} {' '.join(states)}" if states else ""
