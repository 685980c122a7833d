"""Feeds for a recorder in the test's own process: made up, or from the simulated cabinet."""

from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from unittest.mock import patch

from gateway.config.load import load
from gateway.daemon.local.flashes import Flashes
from gateway.daemon.local.history import Event, History
from gateway.monitor.follower import Batch
from gateway.monitor.recording.reader import Recording
from gateway.monitor.recording.recorder import Recorder
from gateway.monitor.recording.schema import recording_path
from gateway.times import MS, SECOND
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.point.verbs import move
from tests.sites import element, site

EPOCH = 1_772_366_400 * SECOND  # 2026-03-01 12:00 UTC


def note(number, text=None, subject="W21", **keys):
    times = {"mono": number * MS, "wall": EPOCH + number * MS}
    return {**times, "kind": "note", "subject": subject, "text": text or str(number), **keys}


def contact(number, name, level):
    about = {"kind": "contact", "name": name, "channel": f"plant/{name}", "level": level}
    return {key: x for key, x in note(number, **about).items() if key != "text"}


class Site:
    """A cabinet's file, with a recorder that can be restarted."""

    def __init__(self, folder, config=None, **elements):
        self.config = config or site(folder, **elements or {"W21": element("mj81-parallel")})
        self.settings = load(self.config)
        self.path = recording_path(self.settings.state)
        self.path.parent.mkdir(parents=True)
        self.recording = Recording(self.settings.state)
        self.said = []
        self.recorder = Recorder(lambda: self.settings, self.said.append)

    def restart(self, **monitor):
        self.recorder.close()
        self.settings = replace(self.settings, monitor=replace(self.settings.monitor, **monitor))
        self.recorder = Recorder(lambda: self.settings, self.said.append)

    def feed(self, events, first=0, run="a"):
        for at in range(0, len(events), 16):
            self.recorder.take(Batch(run, first + at, events[at : at + 16]))
        self.recorder.commit()

    def notes(self, first, end, run="a"):
        self.feed([note(number) for number in range(first, end)], first, run)

    def story(self):
        """Each note's text, each gap's count, and the kind of any other event."""
        events = self.recording.events()
        return [x.detail.get("text", x.detail.get("missed", x.kind)) for x in events]

    @contextmanager
    def simulated(self):
        """The bench, whose `record` passes on all that the daemon's history has."""
        bench, history = SimulatedBench(self.config), History(self.settings)
        take, sieve = bench._simulation._take, cache(lambda cabinet: Flashes(cabinet.controllers))

        def overhear(effects):
            for effect in filter(lambda each: isinstance(each, Event), effects):
                for kept in sieve(bench.cabinet).sift(effect):
                    history.add(kept)
            take(effects)

        bench._simulation._take = overhear
        bench.record = lambda: self.feed(*reversed(history.since(0, history.count)))
        clocks = {"monotonic_ns": lambda: bench.now, "time_ns": lambda: EPOCH + bench.now}
        with patch.multiple("gateway.daemon.local.history", **clocks), bench:
            bench.connect()
            yield bench


def throw(bench, end):
    move(bench, "W21", end)
    bench.run_for(15 * SECOND)
