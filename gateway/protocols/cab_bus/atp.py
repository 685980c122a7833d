"""The ATP: it listens as standby, or as master searches for an MMI and then beats the cycle."""

from enum import Enum

from gateway.protocols.cab_bus.frames import BusFrame, Kind, Role
from gateway.protocols.cab_bus.line import Duty, Line
from gateway.protocols.cab_bus.settings import CYCLE, SLOT
from gateway.times import MS

TAKEOVER = {Role.ATP1: 500 * MS, Role.ATP2: 800 * MS}
"""The silence of the other ATP after which this one becomes master."""
COLD_START = 400 * MS
"""More listening for an ATP that has only just joined, and cannot tell how long the silence is.

Without it, an ATP 1 that restarts in 300 ms speaks at the very moment at which ATP 2 takes over.
"""
SILENT_SLOTS = 3


class State(Enum):
    STANDBY = "standby"
    SEARCHING = "searching"
    CONNECTED = "connected"


class Atp:
    def __init__(self, line: Line, now: int) -> None:
        self.state = State.STANDBY
        self._line = line
        self._settings = line.settings
        self._role = line.settings.role
        self.wake: int | None = now + TAKEOVER[self._role] + COLD_START
        self._mmi = Role.MMI1  # the one last asked or connected
        self._heard_twin = False
        self._in_turn_from = now
        self._cycle = now  # when the present one began or, before its BP, begins
        self._data_due = False
        self._silent_slots = 0

    def hear(self, frame: BusFrame, now: int) -> None:
        if frame.source is self._role.twin:
            # If both find themselves master, ATP 2 yields.
            if self.state is State.STANDBY or self._role is Role.ATP2:
                self._stand_by(now)
            return
        self._line.last_mmi = frame.source
        if frame.source is self._mmi and frame.destination is self._role:
            if self.state is State.SEARCHING and frame.kind is Kind.CC:
                self.state = State.CONNECTED
                self._line.connect(self._mmi)
                self.wake = self._cycle = now
                self._data_due = False
            self._silent_slots = 0

    def tick(self, now: int) -> None:
        match self.state:
            case State.STANDBY:
                self._line.events.append(Duty(active=True))
                # The long search waits for MMI 1 to boot. Later it would only blank MMI 2.
                booting = not self._heard_twin and self._line.last_mmi is None
                first_search = self._settings.first_search if booting else 0
                self._search(self._line.last_mmi or Role.MMI1, now, first_search)
            case State.SEARCHING:
                self._ask(self._mmi.twin if now >= self._in_turn_from else self._mmi, now)
            case State.CONNECTED if self._data_due:
                self._line.fill_slot(self._mmi, self._cycle + SLOT - self._settings.guard - now)
                self._end_slot()
            case State.CONNECTED:
                self._begin_cycle(now)

    def _stand_by(self, now: int) -> None:
        if self.state is not State.STANDBY or not self._heard_twin:
            self._line.disconnect(f"{self._role.twin} is master")
            self._line.events.append(Duty(active=False))
        self.state, self._heard_twin = State.STANDBY, True
        self.wake = now + TAKEOVER[self._role]

    def _search(self, mmi: Role, now: int, only_this_for: int = 0) -> None:
        self.state, self._in_turn_from = State.SEARCHING, now + only_this_for
        self._ask(mmi, now)

    def _ask(self, mmi: Role, now: int) -> None:
        self._mmi = mmi
        self._line.send(Kind.CR, mmi)
        # Two masters in step would drown each other for ever, so ATP 2 drifts by a frame a turn.
        self.wake = now + SLOT + (self._role is Role.ATP2) * self._frame_time()

    def _begin_cycle(self, now: int) -> None:
        if self._silent_slots >= SILENT_SLOTS:
            self._line.disconnect(f"{self._mmi} was silent for {SILENT_SLOTS} slots")
            self._search(self._mmi.twin, now)
        elif now - self._cycle > self._settings.lateness:
            # A late BP would push the MMI's slot into the next cycle.
            self._line.counters["skipped_slots"] += 1
            self._end_slot()
        else:
            self._line.send(Kind.BP, self._mmi)
            self._silent_slots += 1
            self._data_due = True
            self.wake = now + self._frame_time()

    def _end_slot(self) -> None:
        self._data_due = False
        self.wake = self._cycle = self._cycle + CYCLE

    def _frame_time(self) -> int:
        return self._settings.wire_time(self._settings.empty_frame)
