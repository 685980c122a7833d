"""Track sections under `hil-rig faults`, one at a time, and under `hil-rig storm`."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import astuple, replace
from functools import partial
from typing import Any

from gateway.elements.track.design import ResetDesign, TrainDetectionDesign
from gateway.protocols.sci.messages import OccupancyStatus
from gateway.settings.cabinet import ElementSettings
from hil_rig.bench.core import Bench
from hil_rig.kinds.track.evaluator import Miscount
from hil_rig.kinds.track.plant import NoTrackPower, Track
from hil_rig.kinds.track.resets import ANSWER_TIME
from hil_rig.kinds.track.verbs import MODES, force_clear, occupancy_of, occupy, vacate
from hil_rig.kinds.track.wiring import wiring_of
from hil_rig.plant.faults import Fault
from hil_rig.safety.faults.timings import Variations
from hil_rig.safety.faults.workings import (
    Change,
    Order,
    Piece,
    Working,
    among,
    described,
    rebuilt,
    slack,
)
from hil_rig.safety.storm.draws import Draw
from hil_rig.safety.storm.work import Turns, Work, toggles
from hil_rig.scenario.tokens import written

FAULT_WORDS: dict[type, Callable[[Any], str]] = {
    NoTrackPower: "supply of {0.section} lost".format,
    Miscount: "miscount in {0.section}".format,
}


def pieces_of(element: ElementSettings, design: TrainDetectionDesign) -> Iterator[Piece]:
    for own in design.sections:
        extras = {"a back contact": own.back, "a supply contact": own.power}
        noun = "axle counter" if own.reset else "track section"
        if reset := own.reset:
            extras |= {"reset_back": reset.back, "resettable": reset.resettable}
        words, alone = described(noun, extras), replace(design, sections=(own,))
        piece = replace(rebuilt(element, alone), parts=(own.name,))
        shape = words, design.switching_period, reset and (reset.pulse, design.prove_time)
        yield Piece(own.name, words, piece, shape, partial(_working, piece, alone))


def _working(element: ElementSettings, design: TrainDetectionDesign) -> Working:
    name, settles = design.sections[0].name, slack(element) + design.switching_period
    gives = {"vacant": partial(vacate, section=name), "occupied": partial(occupy, section=name)}
    reset, allowed = design.sections[0].reset, design.switching_period
    if reset:
        settles += reset.pulse + design.prove_time + ANSWER_TIME
        allowed = min(allowed, reset.pulse + element.debounce, design.prove_time)
    timings = Variations(element, wiring_of(design), allowed).each_slowest()
    working = among(gives, partial(_report, name), settles, timings)
    return _with_resets(working, name, reset) if reset else working


def _with_resets(working: Working, name: str, reset: ResetDesign) -> Working:
    (vacant,), (occupied,) = working.states
    miscount = Order("miscounted", partial(_miscount, name))
    fc_u = Order("FC-U", partial(force_clear, section=name, mode="unconditional"))
    fc_c = Order("FC-C", partial(force_clear, section=name, mode="conditional"))
    resets = [fc_u, fc_c] if reset.resettable else [fc_u]
    # No FC-U is sent under a train: whoever sends one answers for what it does.
    cycle = [occupied, fc_c, vacant, *(x for each in resets for x in (miscount, each))]
    return replace(
        working,
        states=[*working.states, (vacant, miscount)],
        changes=[
            *working.changes,
            Change((vacant,), fc_u),
            *(Change((vacant, miscount), each) for each in resets),
        ],
        cycle=lambda _: [*cycle, occupied, vacant],
        truth=_counts,
    )


def _miscount(name: str, bench: Bench) -> None:
    fault, acts = Miscount(name), (bench.inject, bench.repair)
    is_in = fault in bench.apparatus[bench.element(name).name].faults
    for act in reversed(acts) if is_in else acts:
        act(name, fault)


def _report(name: str, bench: Bench) -> str:
    report = bench.latest(name, OccupancyStatus)
    return f"{occupancy_of(bench, name)}{', resettable' * bool(report and report.can_be_cleared)}"


def _counts(track: Track) -> Hashable:
    return tuple((each.astray, each.forgotten) for each in track.evaluators.values())


class SectionWork(Work[TrainDetectionDesign, Track]):
    def prepare(self) -> None:
        self.times.append(self.design.switching_period)
        if pulses := [each.reset.pulse for each in self.design.sections if each.reset]:
            self.times += *pulses, self.design.prove_time

    def turns(self) -> Turns:
        section = self.part_of(list(self.plant.sections))
        if section in self.plant.evaluators and self.dice.chance(0.5):
            return lambda count: [self._force_clear(section) for _ in range(count)]
        texts = [f"{verb} {written(section)}" for verb in ("occupy", "vacate")]
        return toggles(texts, section in self.plant.trains, "train movements")

    def words(self, fault: Fault) -> str:
        if isinstance(fault, NoTrackPower):
            return f"no-track-power {written(fault.section)}"
        if isinstance(fault, Miscount):
            return f"miscount {written(fault.section)}"
        return super().words(fault)

    def place(self, fault: Fault) -> str:
        (part,) = astuple(fault)
        sections = self.design.sections
        return next(
            x.name for x in sections if part in (x.name, *x.inputs, x.reset and x.reset.coil)
        )

    def _force_clear(self, section: str) -> Draw:
        text = f"force-clear {written(section)} {self.dice.choice(list(MODES))}"
        return Draw(text, "commands", commands=self.element.name)
