"""Deliberate faults in the cabinet. Each must make `hil-rig storm` report a rule beside it."""

from typing import NamedTuple

from hil_rig.safety.rules import Rule
from tests.sites import element, with_indications
from tests.storm.cabinets import COUNTERS


class Mutant(NamedTuple):
    name: str
    link: str
    """Of `tests.storm.cabinets`."""
    rules: tuple[Rule, ...]
    file: str
    old: str
    new: str
    elements: dict | None = None
    """Of the cabinet, if the ordinary ones will not do."""


POINT, SIGNAL = "gateway/elements/point/behaviour.py", "gateway/elements/signal/behaviour.py"
THROW, EVIDENCE = "gateway/elements/point/throw.py", "gateway/elements/point/evidence.py"
HEAD = "gateway/elements/signal/head/behaviour.py"
CONTROLLER, DIALECTS = "gateway/cabinet/controller.py", "gateway/protocols/sci/dialects.py"
SECTION, RESET = "gateway/elements/track/behaviour.py", "gateway/elements/track/reset.py"
AXLES = {"TDS": COUNTERS}
DETECTION, TRUST = "gateway/elements/point/detection.py", "gateway/elements/point/trust.py"
FOUR_WIRE, NWR, FIVE, HAND = (
    {"W1": element(kind)} for kind in ("four-wire", "uk-nwr", "high-speed-5", "hand-point")
)
FLASHING = "gateway/elements/signal/head/flashing.py"
PROVING = "gateway/elements/signal/head/proving.py"
INTERLOCK = "gateway/elements/signal/interlock.py"
KS, UK = {"S1": element("de-ks")}, {"S1": element("uk-four-aspect")}
SPEEDS, HOME = {"S1": with_indications("de-ks")}, {"S1": element("kr-home")}
R = Rule

# fmt: off
FIXES_UNDONE = [
    Mutant(
        "a contact that was caught lying is believed", "rasta-udp", (R.POSITION,),
        "gateway/elements/point/detection.py",
        "return bool(suspects) and any(", "return False and any(",
    ),
    Mutant(
        "nothing is done against a stray lamp", "rasta-udp", (R.STRAY, R.ASPECT), HEAD,
        "                self._contain(lit, now)", "                pass",
    ),
    Mutant(
        "a report may grow old on ktcs", "ktcs", (R.FRESH,), CONTROLLER,
        "self._link.send(data, now, news)", "self._link.send(data, now)",
    ),
    Mutant(
        "after a stall, timers run before input is read", "rasta-udp", (R.VACANT, R.POSITION),
        "gateway/cabinet/attendant.py",
        "else 1) and self._backlog.unread():", "else 1) and False:",
    ),
    Mutant(
        "after a stall, a command of a dead link is obeyed", "ktcs", (R.COMMAND, R.ASPECT, R.LINK),
        "gateway/cabinet/cabinet.py", "self.lapse.reading = True", "return",
    ),
]
MUTANTS = [
    *FIXES_UNDONE,
    Mutant(
        "a signal stays clear when released for maintenance", "rasta-udp", (R.ASPECT,), SIGNAL,
        "def halt(self, now: int) -> None:\n        self.link_lost(now)",
        "def halt(self, now: int) -> None:\n        self.tick(now)",
    ),
    Mutant(
        "a throw goes on when released for maintenance", "rasta-udp", (R.LINK,),
        "gateway/protocols/sci/pdi.py",
        "suspended = trigger in (Trigger.RELEASE, Trigger.NOT_READY)", "suspended = False",
    ),
    Mutant(
        "the codec swaps left and right", "rasta-udp", (R.POSITION,),
        "gateway/protocols/sci/messages.py",
        "class Position(Enum):\n    RIGHT = 1\n    LEFT = 2",
        "class Position(Enum):\n    RIGHT = 2\n    LEFT = 1",
    ),
    Mutant(
        "the codec swaps dark and lit", "rasta-udp", (R.REPORT,), DIALECTS,
        "_DARK = {0x01: False, 0x0F: True,", "_DARK = {0x0F: False, 0x01: True,",
    ),
    Mutant(
        "a closed PDI leaves the connection established", "rasta-udp", (R.ASPECT, R.LINK),
        "gateway/protocols/sci/pdi_table.py",
        "    (ACTIVE,             T.CLOSE,         (),                            S.READY),",
        "    (ACTIVE,             T.CLOSE,         (),                            S.ESTABLISHED),",
    ),
    Mutant(
        "generic outputs stay on without a link", "rasta-udp", (R.LINK,),
        "gateway/elements/generic_io/behaviour.py",
        "        for channel in self.output_channels.values():\n            channel.release(now)",
        "        pass",
    ),
    Mutant(
        "a lost device's contacts are still believed", "rasta-udp",
        (R.POSITION, R.VACANT, R.REPORT, R.INPUT), "gateway/cabinet/cabinet.py",
        "        self._sense(device, dict.fromkeys(self._on_line[device]), now)\n", "",
    ),
    Mutant(
        "a contact counts as made too soon", "rasta-udp", (R.VACANT, R.POSITION),
        "gateway/elements/debounce.py",
        "self._debounce = debounce", "self._debounce = debounce // 3",
    ),
    Mutant(
        "a throw begins under a welded relay", "rasta-udp", (R.WELDED,), EVIDENCE,
        "if at_rest and not self.are_down(design.relays):", "if False:",
    ),
    Mutant(
        "a machine that detects both ends is run", "rasta-udp", (R.BOTH_ENDS,), EVIDENCE,
        "        return diagnosis.contradiction(design, contacts)", "        return None",
    ),
    Mutant(
        "a throw has no time-out", "rasta-udp", (R.TIME_OUT,), THROW,
        "self._throw_ends = now + self.design.move_timeout", "self._throw_ends = None",
    ),
    Mutant(
        "a command back in mid-throw is ignored", "rasta-udp", (R.COMMAND, R.SERVES), POINT,
        "            self._throw.reverse(end, self._seen, now)", "            pass",
    ),
    Mutant(
        "direction: the last end is not remembered", "rasta-udp", (R.POSITION,), DETECTION,
        "remembered or agreed(design, contacts)", "agreed(design, contacts)", NWR,
    ),
    Mutant(
        "direction: a throw is not remembered", "rasta-udp", (R.SERVES,), EVIDENCE,
        "detection.fed_towards(self._design, contacts) or self.remembered", "self.remembered", NWR,
    ),
    Mutant(
        "direction: an end is reported under the other contactor", "rasta-udp", (R.POSITION,),
        DETECTION, "if isinstance(drive, Contactors) and not is_down(", "if False and not is_down(",
        NWR,
    ),
    Mutant(
        "direction: a contactor is picked before the other is down", "rasta-udp", (R.WELDED,),
        THROW, "self.design.directions + self._waiting", "self._waiting", FOUR_WIRE,
    ),
    Mutant(
        "direction: the isolator is not proven first", "rasta-udp", (R.PROVEN_UP, R.SERVES), THROW,
        "return self._direction() if self.phase is Phase.SETTING else ()",
        "return self._direction() if self.phase in (Phase.SETTING, Phase.UNLOCKING) else ()", NWR,
    ),
    Mutant(
        "direction: a detection that never broke is believed", "rasta-udp", (R.POSITION,), TRUST,
        "if is_called(self._design, end.opposite, contacts) and", "if False and", FOUR_WIRE,
    ),
    Mutant(
        "stagger: the next contactor does not wait", "rasta-udp", (R.STAGGER,), THROW,
        "now + self.design.stagger", "now + self.design.stagger // 2", FIVE,
    ),
    Mutant(
        "stagger: WR goes over under running motors", "rasta-udp", (R.STAGGER,), THROW,
        "self._waiting, self._cut_off = self.design.staggered, frozenset()",
        "self._waiting = self.design.staggered if self.phase is Phase.REST else ()", FIVE,
    ),
    Mutant(
        "stagger: the motors start before WR has proven", "rasta-udp", (R.COMMAND,), THROW,
        "return self.design.control is None or seen.proves(", "return True or seen.proves(", FIVE,
    ),
    Mutant(
        "stagger: min_travel counts from the command", "rasta-udp", (R.POSITION,),
        "gateway/elements/point/stroke.py",
        "if self._design.min_travel and self._early_ends is None:", "if not self.start.switched:",
        {"W1": element("mj81-parallel", stagger="1s", min_travel="2500ms")},
    ),
    Mutant(
        "trailed: the contact is ignored", "rasta-udp", (R.POSITION, R.SERVES), DETECTION,
        "for circuit in design.trailing):", "for circuit in ()):", FOUR_WIRE,
    ),
    Mutant(
        "trailed: it does not count in a throw", "rasta-udp", (R.POSITION, R.SERVES), DETECTION,
        "if any(made(circuit, contacts)", "if at_rest and any(made(circuit, contacts)", FOUR_WIRE,
    ),
    Mutant(
        "by hand: the first end is remembered", "rasta-udp", (R.SERVES,), EVIDENCE,
        "is None and self._design.directions:", "is None and not self._design.control:", HAND,
    ),
    Mutant(
        "by hand: the contact that was there first is believed", "rasta-udp", (R.POSITION,), TRUST,
        "            if design.drive:", "            if True:", HAND,
    ),
    Mutant(
        "no command is obeyed", "rasta-udp", (R.SERVES,), CONTROLLER,
        "self._interpreter.obey(command, now)", "pass",
    ),
    Mutant(
        "a section is vacant whatever its back contact says", "rasta-udp", (R.VACANT,),
        "gateway/elements/track/behaviour.py",
        "contacts = tuple(filter(None, (design.front, design.back)))\n"
        "            pairing = Pairing.ANTIVALENT if design.back else Pairing.SINGLE",
        "contacts, pairing = (design.front,), Pairing.SINGLE",
    ),
    Mutant(
        "a further command lengthens a reset", "rasta-udp", (R.RESET,), SECTION,
        "        if self.reset.busy:", "        if False:", AXLES,
    ),
    Mutant(
        "a reset is repeated until it is answered", "rasta-udp", (R.RESET,), RESET,
        "self._enter(_Phase.AWAITING, now + ANSWER_TIME)",
        "self._enter(_Phase.PULSE if self.unanswered else _Phase.AWAITING, now + SECOND // 2)",
        AXLES,
    ),
    Mutant(
        "a conditional reset is carried out as an unconditional one", "rasta-udp", (R.RESET,),
        "gateway/elements/track/sci.py",
        "conditional = mode is m.ClearMode.FC_C", "conditional = False", AXLES,
    ),
    Mutant(
        "a conditional reset is offered without its input", "rasta-udp", (R.RESET,), SECTION,
        "None if self.reset.allowed else Refusal.NOT_ALLOWED", "None", AXLES,
    ),
    Mutant(
        "a reset goes on without its connection", "rasta-udp", (R.LINK,), SECTION,
        "        for reset in self._resets:\n            reset.abandon(now)\n", "", AXLES,
    ),
    Mutant(
        "a reset makes its section vacant by itself", "rasta-udp", (R.VACANT,), SECTION,
        "VACANT if self.relay_up else",
        "VACANT if self.relay_up or (self.reset and self.reset.fed) else", AXLES,
    ),
    Mutant(
        "a reset is reported with every vacancy that follows", "rasta-udp", (R.RESET,), SECTION,
        "self.cleared, reset.unanswered = True, False", "self.cleared = True", AXLES,
    ),
    Mutant(
        "a reset relay that is up unasked is ignored", "rasta-udp", (R.RESET, R.VACANT), RESET,
        "return self._down is False and not self.busy", "return False", AXLES,
    ),
    Mutant(
        "a reset relay that was up unasked is forgiven", "rasta-udp", (R.VACANT,), RESET,
        "return self._miscounted or (", "return self.stuck_up or (", AXLES,
    ),
    Mutant(
        "no reset is carried out", "rasta-udp", (R.SERVES,), SECTION,
        "        self.reset.pulse(now)\n", "", AXLES,
    ),
    Mutant(
        "a signal's flashing green burns steadily", "rasta-udp", (R.ASPECT,), FLASHING,
        "if self.wake is not None or feed.changing or not feed.picked:", "if True:", KS,
    ),
    Mutant(
        "a signal's flashes are too long to be seen as such", "rasta-udp", (R.ASPECT,), FLASHING,
        "if self.out else self._design.flash_lit)", "if self.out else 2 * self._design.flash_lit)",
        KS,
    ),
    Mutant(
        "a signal's dark phase is taken on trust", "rasta-udp", (R.REPORT,), FLASHING,
        "if feed.proofs.blanked(self.out, contacts):", "if True:", UK,
    ),
    Mutant(
        "a signal's flashing report comes and goes", "rasta-udp", (R.SERVES,), SIGNAL,
        "return (self.report or self.head).picture",
        "return Picture(None) if self.head.out else (self.report or self.head).picture", UK,
    ),
    Mutant(
        "a signal's shared proving relay is never found down", "rasta-udp", (R.REPORT,), PROVING,
        "    def lit(self, contacts: Contacts) -> frozenset[Lamp]:\n"
        "        if not contacts[self._proof]:",
        "    def lit(self, contacts: Contacts) -> frozenset[Lamp]:\n        if False:", UK,
    ),
    Mutant(
        "a signal's pivot lamp need not burn", "rasta-udp", (R.REPORT,), PROVING,
        "for x in self._design.lamps if made(x.lit, contacts)]",
        "for x in self._design.lamps if made(x.lit, contacts) or x.cut_by == frozenset()]",
        {"S1": element("shunt")},
    ),
    Mutant(
        "a signal clears before its route has proven", "rasta-udp", (R.ASPECT,), INTERLOCK,
        "if not part.settled or part.target is not (wanted if first else None):", "if False:", HOME,
    ),
    Mutant(
        "a signal's route changes under a clear head", "rasta-udp", (R.ASPECT,), INTERLOCK,
        "wanted) if head.arrived else part.target", "wanted)", HOME,
    ),
    Mutant(
        "a signal stays clear when its route has failed", "rasta-udp", (R.ASPECT,), INTERLOCK,
        "                if not failed.fallback:\n", "                if False:\n", HOME,
    ),
    Mutant(
        "a signal's failed speed gives way to the highest", "rasta-udp", (R.ASPECT,), INTERLOCK,
        "wanted[n] = failed.fallback\n",
        "wanted[n] = failed.fallback and part.design.indications[-1]\n", SPEEDS,
    ),
    Mutant(
        "a signal stays clear beside a stray route", "rasta-udp", (R.STRAY, R.ASPECT), INTERLOCK,
        "head.obstructed or any(x.stray for x in parts):", "head.obstructed:", HOME,
    ),
    Mutant(
        "a signal's call-on does not wait for stop", "rasta-udp", (R.ASPECT,), INTERLOCK,
        "if wanted and not self._dark and self._shown(head) else None", "if wanted else None", HOME,
    ),
    Mutant(
        "a signal's call-on outlasts the link", "rasta-udp", (R.ASPECT,), INTERLOCK,
        "self.take(self._design.stop, (), dark=False)",
        "self.take(self._design.stop, self.indications, dark=False)", HOME,
    ),
    Mutant(
        "a signal falls back for a main filament", "rasta-udp", (R.SERVES,),
        "gateway/elements/signal/design.py",
        "return AllOf((self.proof, Not(self.back))) if self.back else self.proof",
        "return AllOf((self.proof, self.main)) if self.main else self.proof", HOME,
    ),
]
# fmt: on
