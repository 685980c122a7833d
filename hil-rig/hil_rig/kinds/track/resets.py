"""One section's reset relay, held against the commands that came and the reports that went."""

from collections.abc import Iterator
from math import inf
from typing import Any

from gateway.elements.track.design import ResetDesign, TrainDetectionDesign
from gateway.times import SECOND, spoken
from hil_rig.kinds.track.plant import Track
from hil_rig.plant.faults import ShortedContact
from hil_rig.safety.judge.ledger import MARGIN, Wrong
from hil_rig.safety.judge.telegrams import Telegram
from hil_rig.safety.judge.watch import Watch
from hil_rig.safety.limits import Limit
from hil_rig.safety.rules import Rule

FC_U, FC_C = 0x01, 0x02
VACANT, DISTURBED, RESETTABLE, BY_COMMAND = 0x01, 0x03, 0x02, b"\x02"
ANSWER_TIME = 2 * SECOND
"""As docs/safety.md promises, from the drop of the relay."""


class Resets:
    """Its times are on the clock that leaves out the stalls."""

    def __init__(self, name: str, design: ResetDesign, watch: Watch[Any, Track]) -> None:
        self.meant = False
        """Whether the interlocking answers for the last reset, and so for a train that it lost."""
        self.limit: Limit | None = Limit.RESET_UNSEEN
        """If not, why no gateway could have known of it."""
        self.wary = False
        """Whether a pulse has met with an upset, after which the gateway may distrust the count."""
        self._name, self._design, self._watch = name, design, watch
        times: TrainDetectionDesign = watch.design
        self._drop_time = times.prove_time if design.back else times.switching_period
        self._asked: tuple[Telegram, int] | None = None  # a command that no pulse has used up
        self._due: Telegram | None = None  # one that nothing excuses refusing
        self._fed = self._up = self._lied = self._unanswered = False
        self._vacant = self._disturbed = self._offered = False  # by the last report
        self._pulses = 0
        self._ended = -inf

    @property
    def busy(self) -> bool:
        return self._fed or self._since_pulse <= self._drop_time + MARGIN

    @property
    def _since_pulse(self) -> float:
        return self._watch.clock.worked - self._ended

    def commanded(self, command: Telegram) -> None:
        mode = command.payload[0]
        if mode in (FC_U, FC_C) and not self._fed:
            if self._fresh() != FC_U:
                self._asked = command, self._watch.clock.worked
            if not (self.busy or self._disturbed) and (mode == FC_U or self._offered):
                self._due = command

    def reported(self, report: Telegram) -> None:
        name, ledger = self._name, self._watch.ledger
        self._vacant, self._disturbed = (report.payload[0] == x for x in (VACANT, DISTURBED))
        self._offered = report.payload[1] == RESETTABLE
        self._due = None  # what has changed may have been what forbade it
        if self._offered and not self._allowed():
            ledger.happened(Rule.RESET, f"offered FC-C for {name}, which was not allowed")
        if report.payload[6:] == BY_COMMAND:
            in_time = self._fed or self._since_pulse <= self._drop_time + ANSWER_TIME + MARGIN
            if not (self._vacant and self._unanswered and in_time):
                ledger.happened(Rule.RESET, f"reported a reset of {name} that it had not just made")
            self._unanswered = False

    def upset(self) -> None:
        self.wary |= self.busy

    def follow(self) -> None:
        """Take note of the coil and the relay as they are now."""
        watch, coil = self._watch, self._design.coil
        fed, up = watch.apparatus.coils[coil], watch.plant.relays[coil].up
        if fed and not self._fed:
            self._begin()
        elif self._fed and not fed:
            self._ended = watch.clock.worked
        if up or self._up:
            self._blame(fed or self.busy)
        self._fed, self._up = fed, up

    def wrongs(self, *, vacant: bool) -> Iterator[Wrong]:
        watch, coil, pulse = self._watch, self._design.coil, self._design.pulse
        if self._fed and not watch.mail.open:
            yield Wrong(Rule.LINK, f"fed {coil} without a connection")
        elif self._fed:
            text = f"fed {coil} for longer than {spoken(pulse)}"
            yield Wrong(Rule.RESET, text, pulse + MARGIN, occasion=self._pulses)
        elif self._up and vacant and self._design.back:
            grace = max(self._drop_time - self._since_pulse, 0) + watch.break_time
            yield Wrong(Rule.RESET, f"reported {self._name} vacant with {coil} up unasked", grace)
        if self._due and self._due is watch.owed and watch.sound:
            yield Wrong(Rule.SERVES, f"did not reset {self._name} as commanded", MARGIN)

    def _begin(self) -> None:
        mode, contact = self._fresh(), self._design.resettable
        if mode is None or (mode == FC_C and not self._allowed()):
            why = "without a command" if mode is None else "by an FC-C that was not allowed"
            self._watch.ledger.happened(Rule.RESET, f"reset {self._name} {why}")
        lately = self._watch.lately(self._watch.make_time)
        self._lied = mode == FC_C and ShortedContact(contact or "") in lately
        self._asked, self._due, self._unanswered = None, None, True
        self._pulses += 1

    def _blame(self, asked: bool) -> None:
        watch, back = self._watch, self._design.back
        if asked:
            self.meant, self.limit = not self._lied, Limit.RESETTABLE_SHORTED
        elif back and watch.able and watch.settled and not watch.apparatus.contacts[back]:
            self.meant, self.limit = False, None
        elif self.limit:
            self.meant, self.limit = False, Limit.RESET_UNSEEN

    def _fresh(self) -> int | None:
        """The mode of a command that has only just come. No other may start a pulse."""
        if self._asked and self._watch.clock.worked - self._asked[1] <= MARGIN:
            return self._asked[0].payload[0]
        return None

    def _allowed(self) -> bool:
        contact = self._design.resettable
        return contact is not None and self._watch.counts_as_made(contact) and not self._vacant
