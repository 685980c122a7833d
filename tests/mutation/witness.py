"""What a test makes the gateway do to its coils and telegrams, whatever the test then asserts.

With a cabinet, that is every coil and every byte sent. An element or a PDI that is tested alone
has neither, so what the cabinet would make them from is taken in their place.
"""

from dataclasses import astuple
from functools import wraps
from inspect import isfunction, signature
from zlib import crc32

from gateway.cabinet.cabinet import Cabinet
from gateway.cabinet.effects import BusWrite, Drive, HangUp, Send
from gateway.cabinet.outbox import Outbox
from gateway.elements.generic_io.behaviour import GenericIo
from gateway.elements.point.behaviour import Point
from gateway.elements.signal.behaviour import Signal
from gateway.elements.track.behaviour import TrainDetection
from gateway.protocols.sci.pdi import Outgoing, Pdi

REPORTED = {
    Point: lambda point: [getattr(x, "name", x) for x in astuple(point.indication)],
    Signal: lambda signal: (
        signal.picture.aspect and signal.picture.aspect.code,
        signal.picture.dark,
        *(each and each.code for each in signal.picture.indications),
        signal.luminosity.name,
    ),
    GenericIo: lambda io: (
        [each.disturbed for each in io.output_channels.values()],
        [each.value for each in io.input_channels.values()],
    ),
    TrainDetection: lambda detection: [
        (x.occupancy.name, x.resettable) for x in detection.sections.values()
    ],
}


class Witness:
    def __init__(self):
        self.begin()
        for kind in Cabinet, Pdi, *REPORTED:
            for name, method in list(vars(kind).items()):
                if isfunction(method) and name[0] != "_" and "now" in signature(method).parameters:
                    setattr(kind, name, self._timed(kind, method))
        Outbox.put = self._put(Outbox.put)
        Pdi.drain = self._drain(Pdi.drain)

    def begin(self):
        self.record = []
        """For each thing done: the number of the call that did it, the time, and a checksum."""
        self._calls = self._now = self._depth = 0
        self._shown = None

    def differs(self, usual, *, finished):
        """A test that failed has stopped early, so only what was due by then is missed."""
        if [each[1:] for each in self.record] != [each[1:] for each in usual[: len(self.record)]]:
            return True
        if len(self.record) == len(usual):
            return False
        call, now, _ = usual[len(self.record)]
        return finished or now < self._now or (now == self._now and call <= self._calls)

    def _saw(self, thing):
        self.record.append((self._calls, self._now, crc32(repr(thing).encode())))

    def _timed(self, kind, method):
        place = list(signature(method).parameters).index("now")

        @wraps(method)
        def timed(*arguments, **keywords):
            if self._depth:
                return method(*arguments, **keywords)
            self._calls += 1
            now = arguments[place] if place < len(arguments) else keywords["now"]
            if now is not None:  # a test may tick at a `wake` that the mutant has taken away
                self._now = now
            self._depth += 1
            try:
                result = method(*arguments, **keywords)
            finally:
                self._depth -= 1
            if kind in REPORTED:
                shown = sorted(arguments[0].outputs), REPORTED[kind](arguments[0])
                if shown != self._shown:
                    self._shown = shown
                    self._saw(shown)
            return result

        return timed

    def _put(self, method):
        def put(outbox, effect):
            if isinstance(effect, Drive | Send | HangUp | BusWrite):
                self._saw(effect)
            method(outbox, effect)

        return put

    def _drain(self, method):
        def drain(pdi):
            events = method(pdi)
            if not self._depth:
                self._calls += 1
                for each in events:
                    if isinstance(each, Outgoing):
                        self._saw(each)
            return events

        return drain
