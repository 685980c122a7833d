"""One stuck channel, put in at one instant of one operation, and all that then comes of it."""

import re
import tempfile
from dataclasses import dataclass, field
from itertools import pairwise, permutations
from typing import NamedTuple
from unittest import mock

from gateway.config.load import load
from gateway.config.shipped import ETC
from gateway.times import MS, SECOND
from hil_rig.bench import simulated
from hil_rig.plant.faults import DeadRelay, FalseFeed, OpenContact, ShortedContact, Welded
from hil_rig.plant.relays import Position
from tests.carriers import framed
from tests.single_faults.truth import NAME, PointWatch, SignalWatch
from tests.sites import CHANNELS, element, site

POLARITY = "WR"
FAULTS = {
    ("output", "stuck on"): FalseFeed,
    ("output", "welded"): Welded,
    ("output", "stuck off"): DeadRelay,
    ("input", "stuck on"): ShortedContact,
    ("input", "stuck off"): OpenContact,
}
BOUNCE = 8 * MS


class Subject(NamedTuple):
    kind: str
    polarity: bool = False

    @property
    def is_point(self):
        return (ETC / "points" / f"{self.kind}.yaml").exists()


class Stuck(NamedTuple):
    side: str
    channel: str
    how: str


class Operation(NamedTuple):
    """From a state of rest: commands, each with its delay. With none, the element is left alone."""

    start: str
    commands: tuple = ()


@dataclass
class Trial:
    subject: Subject
    stuck: Stuck
    operation: Operation
    mid_stroke: bool = False
    """A machine was between its ends when the fault came."""
    operation_ended: int = 0
    revealed: int | None = None
    """How many further commands it took to raise an alarm."""
    alarms: set = field(default_factory=set)
    """Those that revealed it."""
    symptoms: set = field(default_factory=set)
    spells: list = field(default_factory=list)

    @property
    def naming(self):
        return {text for text in self.alarms if self.stuck.channel in re.findall(r"\w+", text)}


def subjects():
    """Every shipped type, and each point with either way of driving WR."""
    points, signals = (
        sorted(path.stem for path in (ETC / folder).glob("*.yaml"))
        for folder in ("points", "signals")
    )
    return [
        *(Subject(kind, polarity) for polarity in (False, True) for kind in points),
        *map(Subject, signals),
    ]


def _cabinet(subject):
    outputs = CHANNELS[subject.kind][0]
    keys = element(
        subject.kind, outputs.replace("WR_N WR_R", POLARITY) if subject.polarity else outputs
    )
    with tempfile.TemporaryDirectory() as folder:
        return load(site(folder, {"ixl": framed()}, **{NAME: keys}))


class Campaign:
    def __init__(self, subject):
        self.subject, self.is_point = subject, subject.is_point
        self._cabinet = _cabinet(subject)
        settings = self._cabinet.elements[NAME]
        design = settings.design
        self.states = ("normal", "reverse") if self.is_point else [a.name for a in design.aspects]
        self._patience = (design.move_timeout if self.is_point else 2 * SECOND) + 2 * SECOND
        channels = {"output": settings.outputs, "input": settings.inputs}
        self.faults = [
            Stuck(side, channel, how)
            for side in channels
            for channel in channels[side]
            for of, how in FAULTS
            if of == side
        ]

    def trials(self, faults=None):
        plan = [(each, at) for each in self.operations() for at in self.instants(each)]
        return [self.run(stuck, *case) for stuck in faults or self.faults for case in plan]

    def operations(self):
        for state in self.states:
            yield Operation(state)
        for start, goal in permutations(self.states, 2):
            yield Operation(start, ((0, goal),))
            if self.is_point:
                yield Operation(start, ((0, goal), (1500 * MS, start)))

    def instants(self, operation):
        """With the command, and in each gap between two edges of the sound operation."""
        if not operation.commands:
            return [0]
        bench, watch = self._prepare(operation.start)
        began = bench.now
        for delay, goal in operation.commands:
            bench.run_for(began + delay - bench.now)
            watch.command(goal)
        bench.run_for(self._patience)
        last = operation.commands[-1][0]
        times = sorted({last, *(e.time - began for e in bench.trace if e.time - began > last)})
        return [0, *((a + b) // 2 for a, b in pairwise(times) if b - a > BOUNCE)]

    def run(self, stuck, operation, instant):
        bench, watch = self._prepare(operation.start)
        trial, began = Trial(self.subject, stuck, operation), bench.now
        further = 0

        def look():
            watch.look()
            if (alarms := bench.cabinet.alarms) and trial.revealed in (None, further):
                trial.revealed = further
                trial.alarms.update(alarm.text for alarm in alarms.values())

        def run_to(time):
            bench.run_until(lambda: look() or bench.now >= time, time - bench.now)

        def finish():
            run_to(bench.now + self._patience)
            trial.symptoms.update(watch.symptoms())

        events = [(instant, None), *operation.commands]
        for delay, goal in sorted(events, key=lambda event: event[0]):
            run_to(began + delay)
            if goal:
                watch.command(goal)
            else:
                trial.mid_stroke = self.is_point and any(
                    each.position is Position.BETWEEN for each in watch.plant.machines.values()
                )
                self._inject(bench, stuck)
        finish()
        trial.operation_ended = bench.now
        for goal in self._afterwards(watch.commanded):
            further += 1
            watch.command(goal)
            finish()
        trial.spells = watch.spells
        return trial

    def _afterwards(self, state):
        """The commands that work every channel both ways, so that a fault must show if it can."""
        if self.is_point:
            return [next(each for each in self.states if each != state), state] * 2
        return ["stop", *self.states[1:], "stop"]

    def _prepare(self, start):
        # Reading the files anew would take longer than the trial.
        with mock.patch.object(simulated, "load", return_value=self._cabinet):
            bench = simulated.SimulatedBench(None).__enter__()
        bench.connect()
        watch = (PointWatch if self.is_point else SignalWatch)(bench, start)
        if start != self.states[0]:
            watch.send(start)
            bench.run_for(self._patience)
        watch.look()
        assert (watch.reported(), watch.spells, bench.cabinet.alarms) == (start, [], {})
        return bench, watch

    @staticmethod
    def _inject(bench, stuck):
        fault = FAULTS[stuck.side, stuck.how](stuck.channel)
        if fault == DeadRelay(POLARITY):
            # To the plant that is an open coil, which leaves WR alone. A polarity output that is
            # stuck off is worse: it pulls WR to normal.
            point = bench.point(NAME)
            settle = point.settle
            point.settle = lambda fed, faults, now: settle(fed, faults - {fault}, now)
        bench.inject(NAME, fault)
