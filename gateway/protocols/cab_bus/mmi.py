"""The MMI: it speaks only when asked, and only in the second half of the asking ATP's cycle."""

from enum import Enum

from gateway.protocols.cab_bus.frames import BusFrame, Kind, Role
from gateway.protocols.cab_bus.line import Duty, Line
from gateway.protocols.cab_bus.settings import CYCLE, SLOT
from gateway.times import due, earliest, spoken


class State(Enum):
    WAITING = "waiting"
    ASLEEP = "asleep"  # waiting, while the other MMI is seen to be served
    ASKED = "asked"
    CONFIRMED = "confirmed"
    CONNECTED = "connected"


class Mmi:
    def __init__(self, line: Line) -> None:
        self.state = State.WAITING
        self._line = line
        self._settings = line.settings
        self._atp = Role.ATP1  # the one that asked last
        self._cycle = 0  # when its last BP came, as well as that can be told
        self._speak_at: int | None = None
        self._give_up_at: int | None = None

    @property
    def wake(self) -> int | None:
        return earliest(self._speak_at, self._give_up_at)

    def hear(self, frame: BusFrame, now: int) -> None:
        if self.state is State.CONNECTED and due(self._give_up_at, now):
            # This station was held up, and what it reads now may be as old as its patience.
            self._give_up()
        mine = frame.destination is self._settings.role
        if frame.kind is Kind.CR and mine:
            self._leave(State.ASKED, f"{frame.source} has asked to connect anew")
            self._atp, self._speak_at = frame.source, now
        elif frame.kind is Kind.CR:
            self._leave(State.WAITING, f"{frame.source} has turned to {frame.destination}")
        elif self.state is State.ASKED:
            # The CR was read late: the bus has moved on, and a CC would run into its traffic.
            self._leave(State.WAITING, "")
        elif frame.kind is Kind.BP and not mine and self.state is State.WAITING:
            self.state = State.ASLEEP
            self._line.events.append(Duty(active=False))
        elif mine and frame.source is self._atp:
            if frame.kind is Kind.BP:
                self._begin_cycle(now)
            elif self.state is State.CONFIRMED:
                self._give_up_at = now + self._patience()

    def tick(self, now: int) -> None:
        if due(self._give_up_at, now):
            self._give_up()
        elif self.state is State.ASKED:
            self._line.send(Kind.CC, self._atp)
            self.state, self._speak_at, self._give_up_at = State.CONFIRMED, None, now + SLOT
            # The first BP follows CC at once, which gives the beat even if that BP is read late.
            self._cycle = now + 2 * self._settings.wire_time(self._settings.empty_frame)
        else:
            self._speak_at = None
            self._line.fill_slot(self._atp, self._cycle + CYCLE - self._settings.guard - now)

    def _begin_cycle(self, now: int) -> None:
        if self.state is State.CONFIRMED:
            self.state = State.CONNECTED
            self._line.connect(self._atp)
        elif self.state is not State.CONNECTED:
            return
        # A BP that is read late must not move the end of the slot, so the beat is kept.
        cycles = (now - self._cycle + SLOT // 2) // CYCLE
        self._cycle = min(now, self._cycle + cycles * CYCLE + self._settings.lateness)
        self._speak_at, self._give_up_at = now + SLOT, now + self._patience()

    def _patience(self) -> int:
        return self._settings.missed_cycles * CYCLE + SLOT

    def _give_up(self) -> None:
        self._leave(State.WAITING, f"no BP from {self._atp} for {spoken(self._patience())}")

    def _leave(self, state: State, cause: str) -> None:
        self._line.disconnect(cause)
        self.state, self._speak_at, self._give_up_at = state, None, None
