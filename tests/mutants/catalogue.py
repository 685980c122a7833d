"""Deliberate wrong-side faults. Each must make `hil-rig explore` report the invariant beside it."""

from typing import NamedTuple

from hil_rig.safety.rules import Rule
from tests.sites import element

ELEMENTS = {
    "ns": element("ns"),
    "ns by polarity": element("ns", "WR WLR"),
    "mj81-separate": element("mj81-separate"),
    "mj81-parallel": element("mj81-parallel"),
    "three-aspect": element("three-aspect"),
    "four-aspect": element("four-aspect"),
    "five-aspect": element("five-aspect"),
    "ns-checked": element("ns-checked"),
    "three-aspect-checked": element("three-aspect-checked"),
    "four-aspect-checked": element("four-aspect-checked"),
    "with dark": element("three-aspect", "yellow green dark"),
}


class Mutant(NamedTuple):
    name: str
    element: str
    rule: Rule
    file: str
    old: str
    new: str


POINT, SIGNAL = "gateway/elements/point/behaviour.py", "gateway/elements/signal/behaviour.py"
CONTAINMENT, ISOLATOR = (
    "gateway/elements/signal/containment.py",
    "gateway/elements/signal/isolator.py",
)
DETECTION = "gateway/elements/point/detection.py"
NS, PARALLEL = "etc/points/ns.yaml", "etc/points/mj81-parallel.yaml"
THREE, FIVE = "etc/signals/three-aspect.yaml", "etc/signals/five-aspect.yaml"

# fmt: off
MUTANTS = (
    # The code of a point
    Mutant("OR for AND: one machine's detection is enough", "mj81-parallel", Rule.POSITION,
           DETECTION, "in lies if end is None]", "in lies if not any(x for _, x in lies)]"),
    Mutant("WR agreement dropped", "ns", Rule.POSITION, DETECTION,
           "control = detected(design.control, contacts)\n    if control is None or",
           "control = detected(design.machines[0].detection, contacts)\n    if control is None or"),
    Mutant("NKR and RKR both up is taken as normal", "ns", Rule.POSITION, DETECTION,
           "if normal is True and reverse is False:", "if normal is True:"),
    Mutant("an unknown input does not spoil the position", "ns", Rule.POSITION, DETECTION,
           "if control is None or None in contacts.values():", "if control is None:"),
    Mutant("both WR coils are driven", "ns", Rule.COILS, POINT,
           "coils.append(drive.normal if self.target is End.NORMAL else drive.reverse)",
           "coils += [drive.normal, drive.reverse]"),
    Mutant("WR's coils are crossed", "ns", Rule.COMMAND, POINT,
           "drive.normal if self.target is End.NORMAL",
           "drive.normal if self.target is End.REVERSE"),
    Mutant("OR for AND: one unlock relay is enough", "mj81-separate", Rule.UNLOCK, POINT,
           "return [relay for relay in self._fed() if not made(relay.up, self._contacts)]",
           "return [] if any(made(r.up, self._contacts) for r in self._fed()) else self._fed()"),
    Mutant("WR is driven while unlocking", "ns", Rule.UNLOCK, POINT,
           "elif self.phase in (Phase.SETTING, Phase.MOVING):", "elif self.phase in UNLOCKED:"),
    Mutant("a lock relay that drops is not noticed", "ns", Rule.UNLOCK, POINT,
           "(dropped := self._not_up())", "(dropped := [])"),
    Mutant("no time-out", "ns", Rule.TIME_OUT, POINT,
           "self._throw_ends = now + self.design.move_timeout", "self._throw_ends = None"),
    Mutant("the time-out never wakes the point", "ns", Rule.TIME_OUT, POINT,
           "earliest(self._step_ends, self._throw_ends, ", "earliest(self._step_ends, "),
    Mutant("a repeated command restarts the time-out", "ns", Rule.TIME_OUT, POINT,
           "            self._reverse(end, now)\n",
           "            self._reverse(end, now)\n"
           "        else:\n            self._aim(end, now)\n"),
    Mutant("a refused command is kept until the fault clears", "ns", Rule.COMMAND, POINT,
           "            self._next = None\n            self._failures += (Failure(inability",
           "            self._failures += (Failure(inability"),
    Mutant("a failed throw is tried again", "ns", Rule.COMMAND, POINT,
           "        self._report(cause, unable=unable)\n",
           "        self._report(cause, unable=unable)\n        self._next = self.target\n"),
    Mutant("a waiting command outlives the link", "ns", Rule.LINK, POINT,
           'greater danger."""\n        self._next = None', 'greater danger."""'),
    Mutant("a halt lets the throw run on", "ns", Rule.LINK, POINT,
           "        if self.phase in THROWING:\n            self._release(now)\n", ""),
    Mutant("the polarity falls under a welded WLR", "ns by polarity", Rule.COMMAND, POINT,
           "released(lock, self._contacts) or made(lock, self._contacts) is None", "lock"),
    Mutant("WLR picks with the polarity", "ns by polarity", Rule.UNLOCK, POINT,
           "        self._aim(end, now)\n        if isinstance(self.design.drive, Polarity):",
           "        self._aim(end, now)\n        if False:"),
    Mutant("a machine that detects both ends is run", "ns", Rule.BOTH_ENDS, POINT,
           "        return contradiction(self.design, self._contacts)", "        return None"),
    Mutant("a welded contactor is overlooked", "mj81-separate", Rule.WELDED, POINT,
           "relay in self.design.unlock if not released(",
           "relay in [self.design.lock] if not released("),
    Mutant("a relay that picks while the polarity settles is overlooked", "ns by polarity",
           Rule.WELDED, POINT, "(Phase.REST, Phase.POLARISING) and", "(Phase.REST,) and"),
    Mutant("a welded isolator is overlooked", "ns-checked", Rule.WELDED, POINT,
           "relay in self.design.unlock if not released(",
           "relay in [self.design.lock] if not released("),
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
           "settle=SETTLE * stepping", "settle=0"),
    Mutant("no fall-back when a lamp fails", "four-aspect", Rule.ASPECT, SIGNAL,
           "elif self._needs(failed):", "elif False:"),
    Mutant("the commanded aspect is reported", "three-aspect", Rule.REPORT, SIGNAL,
           "self.picture, self._picture_ends = self._sensed(), None",
           "self.picture, self._picture_ends = Picture(self.target), None"),
    # Type files, all of which `fieldgate check` accepts
    Mutant("OR for AND in the frog's detection", "mj81-parallel", Rule.POSITION, PARALLEL,
           "normal: fNKR", "normal: {any: [pNKR, fNKR]}"),
    Mutant("OR for AND in the unlock proof", "mj81-parallel", Rule.UNLOCK, PARALLEL,
           "up: fMCR", "up: {any: [pMCR, fMCR]}"),
    Mutant("WR agreement dropped: detection stands in for it", "ns", Rule.POSITION, NS,
           "  normal: WR_N              # the inputs that prove each position of WR\n",
           "  normal: {any: [WR_N, NKR]}\n"),
    Mutant("the frog borrows the tongue's contact", "mj81-parallel", Rule.POSITION, PARALLEL,
           "    normal: fNKR\n    reverse: fRKR",
           "    normal: {all: [pNKR, {not: fRKR}]}\n    reverse: {all: [fRKR, {not: fNKR}]}"),
    Mutant("the frog's ends are crossed", "mj81-parallel", Rule.POSITION, PARALLEL,
           "    normal: fNKR\n    reverse: fRKR", "    normal: fRKR\n    reverse: fNKR"),
    Mutant("WR's coils are crossed in the file", "ns", Rule.COMMAND, NS,
           "{normal: WR_N, reverse: WR_R,", "{normal: WR_R, reverse: WR_N,"),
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
