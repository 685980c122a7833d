"""Deliberate wrong-side faults in a point's code and type files, each with what must come of it."""

from hil_rig.safety.rules import Rule
from tests.mutants.mutant import Mutant, Refused, Warned
from tests.sites import element

ELEMENTS = {
    "ns": element("ns"),
    "ns by polarity": element("ns", "WR WLR"),
    "mj81-separate": element("mj81-separate"),
    "mj81-parallel": element("mj81-parallel"),
    "ns-checked": element("ns-checked"),
}

POINT, THROW, EVIDENCE, DETECTION, DIAGNOSIS = (
    f"gateway/elements/point/{name}.py"
    for name in ("behaviour", "throw", "evidence", "detection", "diagnosis")
)
ARE_UP = "all(made(relay.up, contacts) for relay in relays)"
ARE_DOWN = "all(is_down(design, relay, contacts) for relay in relays)"
NS, PARALLEL = "etc/points/ns.yaml", "etc/points/mj81-parallel.yaml"
FROG_CROSSED = PARALLEL, "normal: fNKR\n    reverse: fRKR", "normal: fRKR\n    reverse: fNKR"
COILS_CROSSED = NS, "{normal: WR_N, reverse: WR_R,", "{normal: WR_R, reverse: WR_N,"

# fmt: off
MUTANTS = (
    # The code of a point
    Mutant("OR for AND: one machine's detection is enough", "mj81-parallel", Rule.POSITION,
           DETECTION, "    if all(proves(", "    if any(proves("),
    Mutant("WR agreement dropped", "ns", Rule.POSITION, DETECTION,
           "control = detected(wr, contacts) if wr else", "control ="),
    Mutant("NKR and RKR both up is taken as normal", "ns", Rule.POSITION, DETECTION,
           "and made(detection.of(end.opposite), contacts) is False",
           "and (end is End.NORMAL or made(detection.normal, contacts) is False)"),
    Mutant("WR_N and WR_R both made is taken as normal", "ns", Rule.POSITION, DETECTION,
           "if normal is True and reverse is False:", "if normal is True:"),
    Mutant("an unknown input does not spoil the position", "ns", Rule.POSITION, DETECTION,
           "if control is None or None in contacts.values():", "if control is None:"),
    Mutant("both WR coils are driven", "ns", Rule.COILS, THROW,
           "coils.append(drive.normal if self.target is End.NORMAL else drive.reverse)",
           "coils += [drive.normal, drive.reverse]"),
    Mutant("WR's coils are crossed", "ns", Rule.COMMAND, THROW,
           "drive.normal if self.target is End.NORMAL",
           "drive.normal if self.target is End.REVERSE"),
    Mutant("OR for AND: one unlock relay is enough", "mj81-separate", Rule.UNLOCK, DETECTION,
           ARE_UP, "not relays or " + ARE_UP.replace("all", "any")),
    Mutant("WR is driven while unlocking", "ns", Rule.UNLOCK, THROW,
           "TwoCoils) and self.phase in DRIVEN:", "TwoCoils) and self.phase in UNLOCKED:"),
    Mutant("a lock relay that drops is not noticed", "ns", Rule.UNLOCK, THROW,
           "not seen.are_up(held := self._held())", "(held := ())"),
    Mutant("no time-out", "ns", Rule.TIME_OUT, THROW,
           "self._throw_ends = now + self.design.move_timeout", "self._throw_ends = None"),
    Mutant("the time-out never wakes the point", "ns", Rule.TIME_OUT, THROW,
           "earliest(self._step_ends, self._throw_ends", "earliest(self._step_ends"),
    Mutant("a repeated command restarts the time-out", "ns", Rule.TIME_OUT, POINT,
           "            self._throw.reverse(end, self._seen, now)\n",
           "            self._throw.reverse(end, self._seen, now)\n"
           "        else:\n            self._throw._aim(end, now)\n"),
    Mutant("a refused command is kept until the fault clears", "ns", Rule.COMMAND, POINT,
           "inability := self.inability:\n            self._next = None\n",
           "inability := self.inability:\n"),
    Mutant("a failed throw is tried again", "ns", Rule.COMMAND, POINT,
           "                throw.supervise(seen, now)\n",
           "                throw.supervise(seen, now)\n"
           "                if throw.phase not in THROWING:\n"
           "                    self._next = throw.target\n"),
    Mutant("a waiting command outlives the link", "ns", Rule.LINK, POINT,
           'greater danger."""\n        self._next = None', 'greater danger."""'),
    Mutant("a halt lets the throw run on", "ns", Rule.LINK, POINT,
           "        if self.phase in THROWING:\n            self._throw.release(self._seen, now)\n",
           ""),
    Mutant("the polarity falls under a welded WLR", "ns by polarity", Rule.COMMAND, THROW,
           "released(lock.up, contacts) or made(lock.up, contacts) is None", "lock"),
    Mutant("WLR picks with the polarity", "ns by polarity", Rule.UNLOCK, THROW,
           "        if isinstance(self.design.drive, Polarity):\n            self._polarise(now)",
           "        if self._set_polarity():\n            pass"),
    Mutant("a machine that detects both ends is run", "ns", Rule.BOTH_ENDS, EVIDENCE,
           "        return diagnosis.contradiction(design, contacts)", "        return None"),
    Mutant("a welded contactor is overlooked", "mj81-separate", Rule.WELDED, DETECTION,
           ARE_DOWN, ARE_DOWN.replace("relays", "relays[:1]")),
    Mutant("a relay that picks while the polarity settles is overlooked", "ns by polarity",
           Rule.WELDED, THROW, "at_rest=phase is Phase.POLARISING", "at_rest=False"),
    Mutant("a welded isolator is overlooked", "ns-checked", Rule.WELDED, DETECTION,
           ARE_DOWN, ARE_DOWN.replace("relays", "relays[:1]")),
    # Type files that `fieldgate check` accepts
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
    # Crossed ends. The search has only the file to go by, so it is the reader that must tell
    Mutant("the frog's ends are crossed", "mj81-parallel",
           Refused("fRKR is used for normal, but line"), *FROG_CROSSED),
    Mutant("WR's coils are crossed in the file", "ns",
           Refused("WR_R is used for normal, but line"), *COILS_CROSSED),
    Mutant("the frog's ends are crossed, and the file does not say what they serve",
           "mj81-parallel", Warned("fRKR is used for normal, but its name suggests reverse"),
           *FROG_CROSSED, also=((PARALLEL, ", fNKR]", "]"), (PARALLEL, ", fRKR]", "]"))),
    Mutant("WR's coils are crossed, and the file does not say what they serve", "ns",
           Warned("WR_R is used for normal, but its name suggests reverse"),
           *COILS_CROSSED, also=((NS, "[WR_N, NKR]", "[NKR]"), (NS, "[WR_R, RKR]", "[RKR]"))),
)
# fmt: on
