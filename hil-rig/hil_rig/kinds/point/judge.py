"""A point's blades and coils, held against its commands."""

from collections.abc import Iterator
from math import inf

from gateway.elements.point.design import End, PointDesign, Polarity
from hil_rig.kinds.point.claims import Claims
from hil_rig.kinds.point.machine import Machine, Position
from hil_rig.kinds.point.plant import Point
from hil_rig.kinds.point.sequence import Sequence
from hil_rig.safety.judge.ledger import MARGIN, Wrong
from hil_rig.safety.judge.telegrams import Telegram
from hil_rig.safety.judge.watch import Watch
from hil_rig.safety.limits import Limit
from hil_rig.safety.rules import Rule

MOVE, POSITION = (0x40, 0x01), (0x40, 0x0B)
DITHERING = 4
"""Started and stopped so often, a machine that is still locked cannot be told from a short."""


class PointWatch(Watch[PointDesign, Point]):
    takes = (MOVE,)
    gives = (POSITION,)

    def prepare(self) -> None:
        design, wr = self.design, self.plant.control
        self._claims, self._sequence = Claims(self), Sequence(self)
        self._relays = [relay.coil for relay in (*design.directions, *design.unlock)]
        wr_time = wr.wiring.release + wr.wiring.transit if wr else 0
        self._turning = design.changeover + 2 * self.relay_time + wr_time + self.make_time
        self._waiting = design.prove_time + 2 * design.changeover + MARGIN
        self._target: End | None = None
        self._asked: tuple[int, int] | None = None  # when, until a throw begins on it
        self._overtaken_at = -1  # when a command last had an opposite one in the same instant
        self._asked_in_throw = self._turned = False
        self._restarts = bool(design.stagger or design.directions)  # its motors, at each turn
        self._turns = 0  # since it last had an end position, with some machine still locked
        self._aims = 0  # each starts the time-out again
        self._aimed_at = 0
        self._began = -1
        self._polarity = False
        self._let_fall: int | None = None  # when the gateway dropped it under a lock that was up
        self._driven = self._throwing = False
        self._idle_since: float = -inf

    def commanded(self, command: Telegram) -> None:
        if self.design.drive and (end := self._claims.ends.get(command.payload[0])):
            pending = self._is_asked()
            if self._restarts:
                self._turned = (self._driven or pending) and (
                    self._turned or end is not self._target
                )
            turning = self._asked_in_throw and pending
            self._asked_in_throw = turning or (self._driven and end is not self._target)
            if end is not self._target:
                self._aim()
                self._count_turn()
                if self._asked and self._asked[0] == self.clock.now:
                    self._overtaken_at = self.clock.now
            self._target, self._asked = end, (self.clock.now, self.clock.worked)
            self._claims.commanded(end)

    def reported(self, report: Telegram) -> None:
        self._claims.reported(report)
        if report.payload[0] in self._claims.ends:
            self._turns = 0

    def _count_turn(self) -> None:
        """Motors that are cut off at each turn may never run for long enough to unlock."""
        if self._asked_in_throw and self._restarts:
            machines = self.plant.machines.values()
            self._turns += any(each.position is not Position.BETWEEN for each in machines)
            self.may_be_held |= self._turns >= DITHERING

    def forget(self) -> None:
        # A command that came together with the end of its connection may be obeyed or not.
        if self._asked and self.clock.worked == self._asked[1]:
            self._target = None

    def upset(self) -> None:
        super().upset()
        self._claims.lies.overlook()

    def wrongs(self) -> Iterator[Wrong]:
        driven = any(self.apparatus.coils[coil] for coil in self._relays)
        if driven and not self._driven:
            self._begin()
        self._driven = driven
        yield from self._sequence.wrongs()
        self._follow_polarity()
        self._claims.lies.follow(self._target if driven else None, turned=self._turned)
        yield from self._claims.wrongs(self.said(POSITION))
        if self.design.drive:
            yield from self._coils()
            yield from self._motion()
            yield from self._service()

    def _follow_polarity(self) -> None:
        """Under a lock relay that is seen to be up, the output must be held."""
        drive, lock = self.design.drive, self.design.lock
        if not (isinstance(drive, Polarity) and lock):
            return
        on, seen = self.apparatus.coils[drive.coil], self._sequence.up_for(lock.coil)
        # A daemon's outputs may be seen to fall just before it is known to have died.
        if on or seen < 0 or self._driven or (not self.able and self._let_fall == self.clock.now):
            self._let_fall = None
        elif self._polarity and self.able and self.settled and seen > self.make_time:
            self._let_fall = self.clock.now
        self._polarity = on

    def _begin(self) -> None:
        # Coils are seen only after every telegram of the same instant.
        if self._began != self.clock.now and not self._is_asked():
            self.ledger.happened(Rule.COMMAND, "began a throw that no command stood for")
        for coil in filter(self._sequence.still_up, self._relays):
            self.ledger.happened(Rule.WELDED, f"began a throw with {coil} still up")
        if self._overtaken_at != self.clock.now:  # or this throw may be an earlier command's
            self._asked = None
        self._throwing, self._idle_since = True, inf
        self._began = self.clock.now
        self._aim()

    def _aim(self) -> None:
        self._aims, self._aimed_at = self._aims + 1, self.clock.worked

    def _is_asked(self) -> bool:
        if self._asked is None:
            return False
        # A throw that is turned round may have every coil off for a moment, and still finishes.
        if self.mail.open or (self._asked_in_throw and not self.mail.halted):
            return self.clock.worked - self._asked[1] <= self._waiting
        # The command came first, and its coil is seen only now.
        return self.mail.closed_at == self._asked[0] == self.clock.now

    def _coils(self) -> Iterator[Wrong]:
        design, coils = self.design, self.apparatus.coils
        if not (self._driven or any(coils[coil] for coil in self._sequence.directions)):
            return
        longest = design.move_timeout + MARGIN
        yield Wrong(Rule.TIME_OUT, "was driven past move_timeout", longest, occasion=self._aims)
        if self.mail.halted:
            yield Wrong(Rule.LINK, "was driven after it had been halted", MARGIN)
        for machine in design.machines:
            if all(self.made(machine.detection.of(end)) for end in End):
                text = f"ran the {machine.name}, which detects both ends"
                yield Wrong(Rule.BOTH_ENDS, text, self.make_time)

    def _motion(self) -> Iterator[Wrong]:
        plant, worked = self.plant, self.clock.worked
        self._throwing &= worked - self._idle_since <= self._turning
        self._idle_since = inf if self._driven or plant.moving else min(self._idle_since, worked)
        # A motor moves no blade until it has withdrawn the lock.
        moving = [x for x in plant.machines.values() if x.moving and x.position is Position.BETWEEN]
        if not moving:
            return
        towards = plant.set_for.value
        if self._throwing and (self._target is None or self._target.value == towards):
            return
        text = f"ran towards {towards} {'against the command' if self._throwing else 'unasked'}"
        limit, bound = None, inf
        if not self._driven and any(map(self._is_held, moving)):
            if not isinstance(self.design.drive, Polarity) or towards != "normal":
                limit = Limit.MOTOR_HELD
            elif self._let_fall is None:
                limit = Limit.RUNAWAY
        elif self.lately(self._waiting):
            limit, bound = Limit.RUNS_ON, self.relay_time + MARGIN
            bound += self._driven * (2 * self.design.prove_time + self._turning)
        grace = max(self._aimed_at + self._turning - worked, 0) if self._throwing else 0
        yield Wrong(Rule.COMMAND, text, grace, limit, bound, self._aims)

    def _is_held(self, machine: Machine) -> bool:
        """Whether no relay in its motor's feed can be dropped."""
        return all(self.stuck_up([relay.coil]) for relay in self.plant.feed_of(machine))

    def _service(self) -> Iterator[Wrong]:
        unseen = not (self.settled or self._driven)
        if unseen and self.plant.position != self.plant.set_for:
            self.may_be_held = True  # a throw was cut short unseen, so its detection is in doubt
        report = self.said(POSITION)
        end = self._claims.ends.get(report.payload[0]) if report else None
        if self.sound and self.owed and self._target and end is not self._target:
            text = f"was not thrown {self._target.value} as commanded"
            yield Wrong(Rule.SERVES, text, self.design.move_timeout, occasion=self._aims)
