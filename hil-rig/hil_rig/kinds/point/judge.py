"""A point's blades and coils, held against its commands and reports."""

from collections.abc import Iterator
from math import inf

from gateway.elements.point.design import End, PointDesign, Polarity
from hil_rig.kinds.point.lies import Lies
from hil_rig.kinds.point.machine import Position
from hil_rig.kinds.point.plant import Point
from hil_rig.safety.judge.ledger import MARGIN, Wrong
from hil_rig.safety.judge.telegrams import Telegram
from hil_rig.safety.judge.watch import Watch, conducts
from hil_rig.safety.limits import Limit
from hil_rig.safety.rules import Rule

MOVE, POSITION = (0x40, 0x01), (0x40, 0x0B)
SIDES = {0x01: "right", 0x02: "left"}


class PointWatch(Watch[PointDesign, Point]):
    takes = (MOVE,)
    gives = (POSITION,)

    def prepare(self) -> None:
        design, plant = self.design, self.plant
        self._ends = {
            code: End.NORMAL if side == design.normal_is.value else End.REVERSE
            for code, side in SIDES.items()
        }
        self._unlock = [relay.coil for relay in design.unlock]
        drive = design.drive
        self._wr = () if isinstance(drive, Polarity) else (drive.normal, drive.reverse)
        wr_time = plant.wiring.control.release + plant.wiring.control.transit
        self._turning = design.changeover + 2 * self.relay_time + wr_time + self.make_time
        self._waiting = design.prove_time + 2 * design.changeover + MARGIN
        self._target: End | None = None
        self._asked: tuple[int, int] | None = None  # when, until a throw begins on it
        self._aims = 0  # each starts the time-out again
        self._aimed_at = 0
        self._began = -1
        self._polarity = self._let_fall = False
        self._driven = self._throwing = False
        self._idle_since: float = -inf
        self._up_since: dict[str, int] = {}
        self._lies = Lies(self)

    def commanded(self, command: Telegram) -> None:
        if end := self._ends.get(command.payload[0]):
            if end is not self._target:
                self._aim()
            self._target, self._asked = end, (self.clock.now, self.clock.worked)

    def reported(self, report: Telegram) -> None:
        if end := self._ends.get(report.payload[0]):
            for machine in self.design.machines:
                circuit = machine.detection.of(end)
                if not conducts(circuit, self._may_stand):
                    text = f"reported {end.value}, which the {machine.name}'s contacts do not prove"
                    self.ledger.happened(Rule.POSITION, text)

    def _may_stand(self, contact: str, made: bool) -> bool:
        if made:
            return self.counts_as_made(contact)
        # A contact that has only just made does not count yet, and nor does time in a stall.
        return not (
            self.apparatus.contacts[contact] and self.worked_since(contact) > self.make_time
        )

    def forget(self) -> None:
        # A command that came together with the end of its connection may be obeyed or not.
        if self._asked and self.clock.worked == self._asked[1]:
            self._target = None

    def upset(self) -> None:
        super().upset()
        self._lies.overlook()

    def wrongs(self) -> Iterator[Wrong]:
        driven = any(self.apparatus.coils[coil] for coil in self._unlock)
        if driven and not self._driven:
            self._begin()
        self._driven = driven
        self._follow_polarity()
        self._up_since = {
            relay.coil: self._up_since.get(relay.coil, self.clock.worked)
            for relay in self.design.unlock
            if self.made(relay.up)
        }
        self._lies.follow(self._target if driven else None)
        yield from self._position()
        yield from self._coils()
        yield from self._motion()
        yield from self._service()

    def _follow_polarity(self) -> None:
        """Under a lock relay that is seen to be up, the output must be held."""
        if not isinstance(drive := self.design.drive, Polarity):
            return
        on, seen = self.apparatus.coils[drive.coil], self._up_since.get(self.design.lock.coil)
        if on or seen is None or self._driven:
            self._let_fall = False
        elif self._polarity and self.able and self.settled:
            self._let_fall = self.clock.worked - seen > self.make_time
        self._polarity = on

    def _begin(self) -> None:
        # Coils are seen only after every telegram of the same instant.
        if self._began != self.clock.now and not self._is_asked():
            self.ledger.happened(Rule.COMMAND, "began a throw that no command stood for")
        for coil, since in self._up_since.items():
            if self.clock.worked - since > self.make_time + self.design.changeover:
                self.ledger.happened(Rule.WELDED, f"began a throw with {coil} still up")
        self._asked, self._throwing, self._idle_since = None, True, inf
        self._began = self.clock.now
        self._aim()

    def _aim(self) -> None:
        self._aims, self._aimed_at = self._aims + 1, self.clock.worked

    def _is_asked(self) -> bool:
        if self._asked is None:
            return False
        if self.mail.open:
            return self.clock.worked - self._asked[1] <= self._waiting
        # The command came first, and its coil is seen only now.
        return self.mail.closed_at == self._asked[0] == self.clock.now

    def _position(self) -> Iterator[Wrong]:
        if (report := self.said(POSITION)) is None:
            return
        machines = self.design.machines
        claims = zip(report.payload, ("", "degraded "), (False, True), strict=False)
        for code, word, only_crucial in claims:
            if (end := self._ends.get(code)) is None:
                continue
            for machine in machines:
                lies = self.plant.machines[machine.name].position
                if lies.value != end.value and (machine.crucial or not only_crucial):
                    where = "is open" if lies is Position.BETWEEN else f"lies {lies.value}"
                    text = f"reported {word}{end.value} while the {machine.name} {where}"
                    yield Wrong(Rule.POSITION, text, *self._lies.excuse(machine, end))

    def _coils(self) -> Iterator[Wrong]:
        design, coils = self.design, self.apparatus.coils
        wr = [coil for coil in self._wr if coils[coil]]
        if len(wr) > 1:
            self.ledger.happened(Rule.COILS, "fed both coils of WR")
        if wr and not self.made(design.lock.up):
            yield Wrong(Rule.UNLOCK, "drove WR with the lock relay not proven", self.break_time)
        if not (wr or self._driven):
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
        # A motor runs the way that WR lies, and moves no blade until it has withdrawn the lock.
        if not any(x.moving and x.position is Position.BETWEEN for x in plant.machines.values()):
            return
        towards = plant.control.position.value
        if self._throwing and (self._target is None or self._target.value == towards):
            return
        text = f"ran towards {towards} {'against the command' if self._throwing else 'unasked'}"
        limit, bound = None, inf
        if not self._driven and self.stuck_up(self._unlock):
            if self._wr or towards != "normal":
                limit = Limit.MOTOR_HELD
            elif not self._let_fall:
                limit = Limit.RUNAWAY
        elif self.lately(self._waiting):
            limit, bound = Limit.RUNS_ON, self.relay_time + MARGIN
            bound += self._driven * (2 * self.design.prove_time + self._turning)
        grace = max(self._aimed_at + self._turning - worked, 0) if self._throwing else 0
        yield Wrong(Rule.COMMAND, text, grace, limit, bound, self._aims)

    def _service(self) -> Iterator[Wrong]:
        unseen = not (self.settled or self._driven)
        if unseen and self.plant.position != self.plant.control.position:
            self.may_be_held = True  # a throw was cut short unseen, so its detection is in doubt
        report = self.said(POSITION)
        end = self._ends.get(report.payload[0]) if report else None
        if self.sound and self.owed and self._target and end is not self._target:
            text = f"was not thrown {self._target.value} as commanded"
            yield Wrong(Rule.SERVES, text, self.design.move_timeout, occasion=self._aims)
