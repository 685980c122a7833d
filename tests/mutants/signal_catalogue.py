"""Deliberate wrong-side faults in a signal's code and type files, and what must come of each."""

from hil_rig.safety.rules import Rule
from tests.mutants.mutant import Mutant
from tests.sites import element

ELEMENTS = {
    "three-aspect": element("three-aspect"),
    "four-aspect": element("four-aspect"),
    "five-aspect": element("five-aspect"),
    "three-aspect-checked": element("three-aspect-checked"),
    "four-aspect-checked": element("four-aspect-checked"),
    "with dark": element("three-aspect", "yellow green dark"),
}

SIGNAL = "gateway/elements/signal/behaviour.py"
CONTAINMENT = "gateway/elements/signal/containment.py"
ISOLATOR = "gateway/elements/signal/isolator.py"
THREE, FIVE = "etc/signals/three-aspect.yaml", "etc/signals/five-aspect.yaml"

# fmt: off
MUTANTS = (
    # The code of a signal
    Mutant("a stray lamp is ignored", "four-aspect", Rule.STRAY, SIGNAL,
           "if not self._fed(lamp)]:\n            self._go_to_stop()",
           "if not self._fed(lamp)]:\n            pass"),
    Mutant("the yellow is put out beside a stray green", "four-aspect", Rule.STRAY, CONTAINMENT,
           "if not lit or any(", "if True or any("),
    Mutant("no yellow is lit beside a welded green", "four-aspect", Rule.STRAY, CONTAINMENT,
           "        if self.burning:\n", "        if False:\n"),
    Mutant("a green is lit beside a stray yellow", "four-aspect", Rule.LINK, CONTAINMENT,
           "return self._strictest(stricter, is_dead)",
           "return tuple(x for x in order[-1].lamps if x not in self.strays)"),
    Mutant("the dark relay is not used", "with dark", Rule.STRAY, CONTAINMENT,
           "elif design.dark_coil and self.cut", "elif False and self.cut"),
    Mutant("any command lifts the darkness", "with dark", Rule.STRAY, CONTAINMENT,
           "if order.index(aspect) < order", "if 99 < order"),
    Mutant("a signal clears with its isolator up", "three-aspect-checked", Rule.WELDED, ISOLATOR,
           "self.wake is None and released(self.relay.up, contacts)", "self.wake is None"),
    Mutant("a green without its yellow waits for the isolator", "four-aspect-checked", Rule.ASPECT,
           SIGNAL, "if self._waits_for_cut() or", "if self._being_cut() or"),
    Mutant("the aspect outlives the link", "three-aspect", Rule.LINK, SIGNAL,
           "now)\n        self._forget_command()\n", "now)\n"),
    Mutant("the aspect returns with its device", "three-aspect", Rule.ASPECT, SIGNAL,
           "        self._forget_command()\n        self._picked", "        self._picked"),
    Mutant("a command clears a signal that is held", "three-aspect", Rule.ASPECT, SIGNAL,
           "if self.held is None and not", "if not"),
    Mutant("green is lit without waiting for yellow", "four-aspect", Rule.ASPECT, SIGNAL,
           "elif self._picked != wanted and not stepping:", "elif self._picked != wanted:"),
    Mutant("yellow is put out without waiting for green", "four-aspect", Rule.ASPECT, SIGNAL,
           "if stepping and any(lamp.coil not in self._picked for lamp in self._changing):",
           "if False:"),
    Mutant("a green in flight is taken as dark", "four-aspect", Rule.ASPECT, SIGNAL,
           "settle=self.settle", "settle=0"),
    Mutant("no fall-back when a lamp fails", "four-aspect", Rule.ASPECT, SIGNAL,
           "elif self._needs(failed):", "elif False:"),
    Mutant("the commanded aspect is reported", "three-aspect", Rule.REPORT, SIGNAL,
           "self.picture, self._picture_ends = self._sensed(), None",
           "self.picture, self._picture_ends = Picture(self.target), None"),
    # Type files
    Mutant("the codes of caution and proceed are crossed", "three-aspect", Rule.REPORT, THREE,
           "0x07, lamps: [yellow], fallback: stop}\n  proceed: {code: 0x04",
           "0x04, lamps: [yellow], fallback: stop}\n  proceed: {code: 0x07"),
    Mutant("the coils of yellow and green are crossed", "three-aspect", Rule.ASPECT, THREE,
           "{coil: yellow, proof: yellow}\n  green: {coil: green,",
           "{coil: green, proof: yellow}\n  green: {coil: yellow,"),
    Mutant("alert is listed after caution and falls back to it", "five-aspect", Rule.ASPECT, FIVE,
           "  alert: {code: 0x08, lamps: [yellow2, yellow], fallback: stop}\n"
           "  caution: {code: 0x07, lamps: [yellow], fallback: stop}\n",
           "  caution: {code: 0x07, lamps: [yellow], fallback: stop}\n"
           "  alert: {code: 0x08, lamps: [yellow2, yellow], fallback: caution}\n"),
)
# fmt: on
