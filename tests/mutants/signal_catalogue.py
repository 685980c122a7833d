"""Deliberate wrong-side faults in a signal's code and type files, and what must come of each."""

from pathlib import Path

from hil_rig.safety.rules import Rule
from tests.mutants.mutant import Mutant, Refused
from tests.sites import element


def _own(file, outputs, inputs):
    return element("de-ks", outputs, inputs, type=str(Path(__file__).with_name(file)))


ELEMENTS = {
    "three-aspect": element("three-aspect"),
    "four-aspect": element("four-aspect"),
    "five-aspect": element("five-aspect"),
    "three-aspect-checked": element("three-aspect-checked"),
    "four-aspect-checked": element("four-aspect-checked"),
    "de-ks": element("de-ks"),
    "one flash": _own("one-flash.yaml", "green", "red green"),
    "one flash, dark": _own("one-flash.yaml", "green dark", "red green"),
    "uk-four-aspect": element("uk-four-aspect"),
    "one proof": _own("one-proof.yaml", "yellow flasher", "ECR yellow_relay"),
    "shunt": element("shunt"),
    "shunt with dark": element("shunt", "white dark"),
    "with dark": element("three-aspect", "yellow green dark"),
}

SIGNAL, FEED, FLASHING, PROVING, CONTAINMENT, ISOLATOR = (
    f"gateway/elements/signal/head/{name}.py"
    for name in ("behaviour", "feed", "flashing", "proving", "containment", "isolator")
)
DESIGN, TOP = "gateway/elements/signal/design.py", "gateway/elements/signal/behaviour.py"
KS, UK, SHUNT = (f"etc/signals/{name}.yaml" for name in ("de-ks", "uk-four-aspect", "shunt"))
THREE, FIVE = "etc/signals/three-aspect.yaml", "etc/signals/five-aspect.yaml"

# fmt: off
MUTANTS = (
    # The code of a signal
    Mutant("a stray lamp is ignored", "four-aspect", Rule.STRAY, SIGNAL,
           "if lamp not in failed]:\n            self._go_to_stop()",
           "if lamp not in failed]:\n            pass"),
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
           SIGNAL, "if self._waits_for_cut(lit) or", "if self._being_cut() or"),
    Mutant("the aspect outlives the link", "three-aspect", Rule.LINK, SIGNAL,
           "now)\n        self._forget_command()\n", "now)\n"),
    Mutant("the aspect returns with its device", "three-aspect", Rule.ASPECT, SIGNAL,
           "        self._forget_command()\n        self._beside", "        self._beside"),
    Mutant("a command clears a signal that is held", "three-aspect", Rule.ASPECT, SIGNAL,
           "if self.held is None and not self.blind:\n            self.target",
           "if not self.blind:\n            self.target"),
    Mutant("green is lit without waiting for yellow", "four-aspect", Rule.ASPECT, FEED,
           "!= wanted and not self.step.running and", "!= wanted and"),
    Mutant("yellow is put out without waiting for green", "four-aspect", Rule.ASPECT, FEED,
           "if any(lamp.coil not in self.picked for lamp in self.step.lamps):", "if False:"),
    Mutant("a green in flight is taken as dark", "four-aspect", Rule.ASPECT, FEED,
           "lamps + relighting, now, settle=self.settle", "lamps + relighting, now"),
    Mutant("no fall-back when a lamp fails", "four-aspect", Rule.ASPECT, SIGNAL,
           "elif any(lamp in failed for lamp in target.lamps):", "elif False:"),
    Mutant("the commanded aspect is reported", "three-aspect", Rule.REPORT, SIGNAL,
           "self.picture, self._picture_ends = self._sensed(lit), None",
           "self.picture, self._picture_ends = Picture(self.target), None"),
    # The top, over a head alone
    Mutant("the top keeps the lost link from the head", "shunt", Rule.LINK, TOP,
           "self.head.link_lost(now)", "self.order and self.head.link_lost(now)"),
    Mutant("the top gives the head another aspect", "shunt", Rule.ASPECT, TOP,
           "self.head.show(aspect,", "self.head.show(self.design.aspects[-1],"),
    Mutant("the top keeps dead outputs from the head", "shunt", Rule.ASPECT, TOP,
           "self.head.sense(contacts, dead_coils,", "self.head.sense(contacts, frozenset(),"),
    Mutant("the top never wakes the head", "shunt", Rule.ASPECT, TOP,
           "return self.head.wake", "return None"),
    Mutant("the top reports stop whatever is lit", "shunt", Rule.REPORT, TOP,
           "return (self.report or self.head).picture",
           "return self.report.picture if self.report else Picture(self.design.stop)"),
    # Flashing
    Mutant("a flashing green never goes out", "de-ks", Rule.ASPECT, FLASHING,
           "if self.wake is not None or feed.changing", "if True or feed.changing"),
    Mutant("the rhythm never wakes the head", "de-ks", Rule.ASPECT, SIGNAL,
           "            self._flashing.wake if self._flashing else None,\n", ""),
    Mutant("a flashing aspect is reported before its dark phase proves", "de-ks", Rule.REPORT,
           FLASHING, "        feed.step.begin(aspect.flashing, now)\n",
           "        feed.step.begin(aspect.flashing, now)\n        self.proven = True\n"),
    Mutant("a dark phase ends as soon as it proves", "de-ks", Rule.REPORT, FLASHING,
           "self.proven, self.fault = True, None",
           "self.proven, self.fault, self.wake = True, None, None"),
    Mutant("steady green is reported in the first flash", "de-ks", Rule.REPORT, SIGNAL,
           "            return not self._flashing.proven\n", "            pass\n",
           also=((SIGNAL, "(self.target.flashing and not self.dark) or ", ""),)),
    Mutant("a stuck flasher is not noticed", "one proof", Rule.REPORT, FLASHING,
           "if feed.proofs.blanked(self.out, contacts):", "if True:"),
    Mutant("the flasher works on under steady yellow", "one proof", Rule.ASPECT, SIGNAL,
           "self._flashing, self._feed, self.target\n",
           "self._flashing, self._feed, self.target\n"
           "        if target is self.design.aspects[1]:\n"
           "            target = self.design.aspects[2]\n"),
    Mutant("a last flash is reported as steady green", "one flash", Rule.REPORT, SIGNAL,
           " or self._may_be_a_flash(lit):", ":"),
    Mutant("a last flash is reported as steady green on going dark", "one flash, dark", Rule.REPORT,
           SIGNAL, "self.target.lamps if lamp in self._feed.fed)", "self.target.lamps)"),
    # A shared proving relay
    Mutant("the shared relay is believed at once", "uk-four-aspect", Rule.REPORT, PROVING,
           "self.wake = now + (self._design.proof_release + self._design.proof_lag)", "pass"),
    Mutant("the shared relay's time counts from the coil, not the relay", "uk-four-aspect",
           Rule.REPORT, PROVING, "moved(contacts):\n            self.switched(now)",
           "moved(contacts):\n            pass"),
    Mutant("a relay's contact alone proves its lamp", "uk-four-aspect", Rule.REPORT, PROVING,
           "        if not contacts[self._proof]:\n            return frozenset()\n", ""),
    Mutant("a lamp relay that is up unfed is ignored", "uk-four-aspect", Rule.STRAY, PROVING,
           "if x.up and not judge(", "if x.up and x in fed and not judge("),
    # A lamp that no relay cuts
    Mutant("the pivot lamp is taken for a witness", "shunt with dark", Rule.STRAY, DESIGN,
           "return frozenset(x for x in cut if any(map(x.is_cut_by, strays))) if strays else cut",
           "return frozenset(self.stop.lamps)"),
    Mutant("an aspect is reported without its pivot lamp", "shunt", Rule.REPORT, SIGNAL,
           "steady.get(lit)", "steady.get(lit | {self.design.lamps[-1]})"),
    # Type files
    Mutant("flashing green falls back to steady green", "de-ks",
           Refused("must be more restrictive"), KS,
           "[flashing green], fallback: caution", "[flashing green], fallback: proceed"),
    Mutant("flashing and steady green are crossed", "de-ks", Refused("allows only flashing-green"),
           KS, "[flashing green], fallback: caution}\n  proceed: {code: 0x04, lamps: [green]",
           "[green], fallback: caution}\n  proceed: {code: 0x04, lamps: [flashing green]"),
    Mutant("the coils of yellow and green are crossed behind one proving relay", "uk-four-aspect",
           Rule.ASPECT, UK, "{coil: green, up: green_relay}\n  yellow: {coil: yellow,",
           "{coil: yellow, up: green_relay}\n  yellow: {coil: green,"),
    Mutant("the shared relay may stay up through a dark phase", "uk-four-aspect",
           Refused("no dark phase could be proven"), UK,
           "flash_dark: 500ms", "flash_dark: 200ms", also=((UK, "release: 150", "release: 250"),)),
    Mutant("the proofs of red and white are crossed", "shunt", Rule.REPORT, SHUNT,
           "proof: white, place: [1, 1]}\n  red: {proof: red,",
           "proof: red, place: [1, 1]}\n  red: {proof: white,"),
    Mutant("no relay cuts the shunt signal's red", "shunt", Refused("leaves red burning"), SHUNT,
           "{proof: red,", "{proof: red, cut_by: [],"),
    Mutant("the codes of caution and proceed are crossed", "three-aspect",
           Refused("but its code allows only caution"), THREE,
           "0x07, lamps: [yellow], fallback: stop}\n  proceed: {code: 0x04",
           "0x04, lamps: [yellow], fallback: stop}\n  proceed: {code: 0x07"),
    Mutant("the coils of yellow and green are crossed", "three-aspect", Rule.ASPECT, THREE,
           "{coil: yellow, proof: yellow}\n  green: {coil: green,",
           "{coil: green, proof: yellow}\n  green: {coil: yellow,"),
    Mutant("alert is listed after caution and falls back to it", "five-aspect",
           Refused("list it earlier"), FIVE,
           "  alert: {code: 0x08, lamps: [yellow2, yellow], fallback: stop}\n"
           "  caution: {code: 0x07, lamps: [yellow], fallback: stop}\n",
           "  caution: {code: 0x07, lamps: [yellow], fallback: stop}\n"
           "  alert: {code: 0x08, lamps: [yellow2, yellow], fallback: caution}\n"),
)
# fmt: on
