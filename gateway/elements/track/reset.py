"""The reset relay of an axle counter: one pulse for one command, and a watch on it in between."""

from enum import Enum, auto

from gateway.elements.distrust import Suspect, Suspects
from gateway.elements.fault import Fault, Trouble, disobeyed, io_fault
from gateway.elements.logic import Contacts, Not
from gateway.elements.track.design import ResetDesign, TrainDetectionDesign
from gateway.times import SECOND, due

ANSWER_TIME = 2 * SECOND
"""Once the relay has dropped, a vacancy within this time is the evaluator's answer to the reset."""


class _Phase(Enum):
    AT_REST = auto()
    PULSE = auto()
    DROPPING = auto()
    """No pulse begins now, or the relay would run two into one."""
    AWAITING = auto()


class ResetRelay:
    def __init__(self, design: ResetDesign, front: str, times: TrainDetectionDesign) -> None:
        self.design = design
        self.wake: int | None = None
        self.io_fault = io_fault(dict.fromkeys(design.inputs), (design.coil,))
        self.unanswered = False
        """Whether the next vacancy is due to a reset."""
        # How a restart is told. Without `back`, in a form that the track relay's own do not take.
        self._suspect = Suspect(design.back or Not(front), False)
        self._prove_time = times.prove_time
        self._drop_time = times.prove_time if design.back else times.switching_period
        self._contacts: Contacts = dict.fromkeys(design.inputs)
        self._phase = _Phase.AT_REST
        self._picked = False  # in this pulse
        self._not_picked: Fault | None = None
        self._miscounted = False  # the relay has been up unasked, so a train may be forgotten
        self._stranded = False  # the output was on as its device was lost, and may be on still

    @property
    def fed(self) -> bool:
        return self._phase is _Phase.PULSE

    @property
    def busy(self) -> bool:
        return self._phase in (_Phase.PULSE, _Phase.DROPPING)

    @property
    def allowed(self) -> bool:
        """Whether the evaluator is proven to allow a conditional reset."""
        return bool(self.design.resettable and self._contacts[self.design.resettable])

    @property
    def stuck_up(self) -> bool:
        return self._down is False and not self.busy

    @property
    def in_doubt(self) -> bool:
        """Whether the evaluator may have been reset unasked, so that its contact proves nothing."""
        return self._miscounted or (self._down is None if self.design.back else self._stranded)

    @property
    def suspects(self) -> Suspects:
        """A daemon that dies in the pulse cannot say afterwards how long the relay stayed up."""
        return frozenset([self._suspect] if self._miscounted or self.fed else [])

    @property
    def fault(self) -> Fault | None:
        coil, back = self.design.coil, self.design.back
        if self.io_fault:
            return self.io_fault
        if back and self.stuck_up:
            return disobeyed(Trouble.STUCK_UP, coil, self._contacts, back, up=True)
        if self._miscounted:
            wrong = (back,) if back else ()
            return self._not_picked or Fault(Trouble.RESET_UNASKED, (coil,), at_fault=wrong)
        return self._not_picked

    @property
    def _down(self) -> bool | None:
        return self._contacts[self.design.back] if self.design.back else None

    def distrust(self, suspects: Suspects) -> None:
        self._miscounted |= self._suspect in suspects

    def pulse(self, now: int) -> None:
        self._enter(_Phase.PULSE, now + self.design.pulse)
        self.unanswered = True

    def abandon(self, now: int) -> None:
        """End the pulse, and await nothing of it."""
        self.unanswered = False
        if self.fed:
            self._end_pulse(now)

    def allow_until(self, time: int) -> None:
        if self._phase is _Phase.DROPPING and due(self.wake, time):
            self.wake = time

    def sense(self, contacts: Contacts, dead_coils: frozenset[str], now: int) -> None:
        self._contacts = {name: contacts[name] for name in self.design.inputs}
        dead = dead_coils.intersection((self.design.coil,))
        self.io_fault = io_fault(self._contacts, dead)
        self._stranded = bool(dead) and (self.busy or self._stranded)
        if self.busy and self._down is False:
            self._picked, self._not_picked = True, None
        if self.io_fault:
            self.abandon(now)
        self.tick(now)

    def tick(self, now: int) -> None:
        back = self.design.back
        if self.fed and due(self.wake, now):
            if back and not self._picked:
                self.unanswered = False
                self._not_picked = disobeyed(
                    Trouble.NOT_PICKED,
                    self.design.coil,
                    self._contacts,
                    back,
                    up=False,
                    time=self.design.pulse,
                )
            self._end_pulse(now)
        elif self._phase is _Phase.DROPPING:
            over = due(self.wake, now)
            if (self._picked and self._down) if back else (over and not self._stranded):
                # Only a whole reset, proven as far as it can be, makes the count good again.
                self._miscounted &= not self.unanswered
                self._await(now)
            elif over:
                self._miscounted |= not self._down
                self._await(now)
        elif self._phase is _Phase.AWAITING and (due(self.wake, now) or not self.unanswered):
            self.unanswered = False
            self._enter(_Phase.AT_REST, None)
        if self.stuck_up:
            self._miscounted, self.unanswered = True, False

    def _end_pulse(self, now: int) -> None:
        if due(self.wake, now - self._prove_time):
            # A stall has kept the relay fed for longer than a weld would be put up with.
            self._miscounted, self.unanswered = True, False
        self._phase, self.wake = _Phase.DROPPING, now + self._drop_time

    def _await(self, now: int) -> None:
        self._enter(_Phase.AWAITING, now + ANSWER_TIME)

    def _enter(self, phase: _Phase, until: int | None) -> None:
        self._phase, self.wake, self._picked = phase, until, False
