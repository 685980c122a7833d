"""Deliberate faults in a signal's indicators and filaments, and what must come of each."""

from hil_rig.safety.rules import Rule
from tests.mutants.mutant import Mutant, Refused
from tests.sites import element, with_indications

ELEMENTS = {
    "kr-home": element("kr-home"),
    "de-ks with speeds": with_indications("de-ks", "speed_40 speed_60 speed_80"),
    "de-ks with both": with_indications("de-ks", "speed_40 ahead_40"),
    "de-ks with a speed": with_indications("de-ks", "speed_40"),
}

TOP, RULES, LAMPS, REPORT, FILAMENTS, HEAD = (
    f"gateway/elements/signal/{name}.py"
    for name in ("behaviour", "interlock", "indicator", "report", "filaments", "head/behaviour")
)
HOME, KS = "etc/signals/kr-home.yaml", "etc/signals/de-ks.yaml"

# fmt: off
MUTANTS = (
    # An indicator's lamps
    Mutant("the next indication does not wait for the last", "de-ks with speeds", Rule.INDICATION,
           LAMPS, "not (self._fed or self._step.running or", "not (self._fed or"),
    Mutant("an indication is picked beside a stray one", "kr-home", Rule.INDICATION, LAMPS,
           "self._step.running or self.stray)", "self._step.running)"),
    Mutant("an indication in flight is taken as dark", "kr-home", Rule.REPORT, LAMPS,
           "settle=SETTLE * self._step.running", "settle=0"),
    Mutant("an indication returns with its device", "kr-home", Rule.INDICATOR, LAMPS,
           "self.target = self._fed = None", "self._fed = None"),
    Mutant("an indication counts as proven once it is fed", "kr-home", Rule.REPORT, LAMPS,
           "and not self._step.running and not wrong", "and not wrong"),
    Mutant("an indicator's timer never wakes the signal", "kr-home", Rule.STRAY, TOP,
           "self.filaments, *self.indicators", "self.filaments"),
    # The joining rules
    Mutant("the head clears before its route proves", "kr-home", Rule.INDICATOR, RULES,
           "if not part.settled or part", "if not (wanted and first or part.settled) or part"),
    Mutant("the head stays clear while its route changes", "kr-home", Rule.INDICATOR, RULES,
           "first if wanted else None\n", "None\n"),
    Mutant("the route goes out before the head is down", "kr-home", Rule.INDICATOR, RULES,
           "if head.arrived else part.target", "if True else part.target"),
    Mutant("the head clears without its failed route", "kr-home", Rule.ASPECT, RULES,
           "fallback:\n                    self._go_without(part)",
           "fallback:\n                    pass"),
    Mutant("a stray indication is ignored", "de-ks with speeds", Rule.STRAY, RULES,
           "head.obstructed or any(x.stray for x in parts):", "head.obstructed:"),
    Mutant("the call-on outlives the link", "kr-home", Rule.INDICATION, TOP,
           "self.order.forget()", "pass"),
    Mutant("the call-on is lit during a hold", "kr-home", Rule.INDICATION, RULES,
           "if head.held is not None or head.blind", "if head.blind"),
    Mutant("the call-on is lit before red proves", "kr-home", Rule.INDICATION, RULES,
           "return there and head.picture.aspect is self.aspect", "return there"),
    Mutant("the rules make only one move at a time", "kr-home", Rule.INDICATOR, TOP,
           "while self.order.move(", "if self.order.move("),
    Mutant("a lamp is kept beside a stray one after its route was given up", "kr-home",
           Rule.INDICATOR, RULES, "proven = self._whole and all(", "proven = all("),
    Mutant("a failed speed falls back to a higher one", "de-ks with speeds", Rule.INDICATION, RULES,
           "wanted[n] = failed.fallback", "wanted[n] = part.design.indications[-1]"),
    Mutant("only the first indicator holds the head back", "de-ks with both", Rule.INDICATION,
           RULES, "        return allowed, False",
           "            break\n        return allowed, False"),
    # What the head tells them
    Mutant("the head says that it is down while its lamp goes out", "de-ks with a speed",
           Rule.INDICATOR, HEAD, "return gone or not step.running", "return True"),
    # The top
    Mutant("the top serves no timer of a head with indicators", "de-ks with a speed", Rule.ASPECT,
           TOP, "self.head.tick(now)", "self.order or self.head.tick(now)"),
    Mutant("the top loses a coil of a head with indicators", "de-ks with a speed", Rule.ASPECT, TOP,
           "return self.head.outputs.union(", 'return (self.head.outputs - {"yellow"}).union('),
    # The report
    Mutant("an indication is reported before it proves", "kr-home", Rule.REPORT, REPORT,
           "not head.changing and all(part.settled for part in parts)", "not head.changing",
           also=((REPORT, "part.proven for", "part.target for"),)),
    Mutant("a stray indication is left out of the report", "kr-home", Rule.REPORT, REPORT,
           " or any(part.stray for part in parts)", ""),
    Mutant("plain stop hides a call-on that is lit", "kr-home", Rule.REPORT, REPORT,
           " or self._hides_indication(parts)", ""),
    Mutant("an old report stands for ever", "kr-home", Rule.REPORT, REPORT,
           "elif self.wake is None and self.picture.aspect:", "elif False:"),
    # Filaments
    Mutant("the alarm for a filament never wakes the signal", "kr-home", Rule.FILAMENT, TOP,
           "self.report, self.filaments, ", "self.report, "),
    Mutant("the alarm for a filament ends when its lamp goes out", "kr-home", Rule.FILAMENT,
           FILAMENTS, "            if sound:\n", "            if sound is not False:\n"),
    Mutant("a signal on its reserve filament is not cleared", "kr-home", Rule.FILAMENT, TOP,
           "        else:\n            self.head.show(",
           "        elif not (self.filaments and self.filaments.on_reserve):\n"
           "            self.head.show("),
    Mutant("the head takes an open main filament for a dead lamp", "kr-home", Rule.RUNS, HEAD,
           "return self._feed.proofs.lit(self.contacts)",
           "return frozenset(x for x in self._feed.proofs.lit(self.contacts)"
           " if self.contacts[x.main])"),
    # Type files
    Mutant("a speed falls back to a higher one in the file", "de-ks with speeds",
           Refused("a fallback must be more restrictive"), KS,
           "proof: speed_60, fallback: 40", "proof: speed_60, fallback: 80"),
    Mutant("an indicator that proves first holds nothing back", "de-ks with speeds",
           Refused("would hold nothing back"), KS,
           "fallback: caution       #", "fallback: proceed       #"),
    Mutant("two routes share a proof", "kr-home", Refused("has two jobs"), HOME,
           "proof: route_right", "proof: route_left"),
    Mutant("two routes share a code", "kr-home", Refused("has the same code"), HOME,
           "right: {code: 0x03", "right: {code: 0x01"),
    Mutant("a main filament's contact is a lamp's proof", "kr-home", Refused("has two jobs"), HOME,
           "main: green_main", "main: green"),
)
# fmt: on
