"""The health of the bearers, which redundancy would hide until the last one failed."""

from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass

from gateway.protocols.link import LinkEvent, Notice
from gateway.protocols.rasta.settings import RastaSettings
from gateway.times import MS, spoken

_MAX_AWAITED = 4096


@dataclass(slots=True)
class _Health:
    missed: int = 0  # N_missed: copies that never came, or came more than T_seq late
    drift: int = 0  # T_drift: the sum of the delays behind the first copy
    drift_squared: int = 0  # T_drift2
    missed_before_window: int = 0
    heard: int = 0
    lossy: bool = False
    silent: bool = False


class BearerWatch:
    """Compares the copies of each PDU on one or two bearers. Times are milliseconds."""

    def __init__(
        self, settings: RastaSettings, bearers: int, emit: Callable[[LinkEvent], None]
    ) -> None:
        self._emit = emit
        self._t_seq = settings.t_seq // MS
        self._t_max = settings.t_max // MS
        self._window_size = settings.n_diagnose
        self._in_window = 0
        self._bearers = [_Health() for _ in range(bearers)]
        # By seq: when its first copy came, and the bearer that owes the second.
        self._awaited: OrderedDict[int, tuple[int, int]] = OrderedDict()

    def silent(self) -> list[int]:
        return [number for number, health in enumerate(self._bearers) if health.silent]

    def counters(self) -> dict[str, int]:
        totals = {}
        for number, health in enumerate(self._bearers):
            totals[f"channel_{number}_missed"] = health.missed
            totals[f"channel_{number}_drift_ms"] = health.drift
            totals[f"channel_{number}_drift_ms_squared"] = health.drift_squared
        return totals

    def begin(self, now: int) -> None:
        """A new connection numbers its PDUs afresh, and no bearer is to blame for the pause."""
        self._awaited.clear()
        for health in self._bearers:
            health.heard = now

    def first_copy(self, seq: int, bearer: int, now: int) -> None:
        if len(self._bearers) == 2:
            self._hear(bearer, now)
            self._await(seq, 1 - bearer, now)
        self._advance(1)

    def later_copy(self, seq: int, bearer: int, now: int) -> None:
        first, owing = self._awaited.get(seq, (now, None))
        delay = now - first
        if bearer == owing and delay <= self._t_seq:
            del self._awaited[seq]
            self._bearers[bearer].drift += delay
            self._bearers[bearer].drift_squared += delay * delay
            self._hear(bearer, now)

    def lost(self, count: int) -> None:
        """So many PDUs came on no bearer."""
        for health in self._bearers:
            health.missed += count
        self._advance(count)

    def _hear(self, bearer: int, now: int) -> None:
        health = self._bearers[bearer]
        health.heard = now
        if health.silent:
            health.silent = False
            self._emit(Notice(f"channel {bearer} is back"))

    def _await(self, seq: int, bearer: int, now: int) -> None:
        while self._awaited:
            first, owing = next(iter(self._awaited.values()))
            if now - first <= self._t_seq and len(self._awaited) < _MAX_AWAITED:
                break
            self._awaited.popitem(last=False)
            self._bearers[owing].missed += 1
        self._awaited[seq] = now, bearer
        health = self._bearers[bearer]
        if now - health.heard > self._t_max and not health.silent:
            health.silent = health.lossy = True
            silence = f"nothing has come in time for {spoken(self._t_max * MS)}"
            alone = f"the link hangs on channel {1 - bearer} alone"
            self._emit(Notice(f"channel {bearer} is silent: {silence}, and {alone}"))

    def _advance(self, count: int) -> None:
        """At the end of each window of N_diagnose PDUs, name a bearer that has begun to lose."""
        self._in_window += count
        if self._in_window < self._window_size:
            return
        for number, health in enumerate(self._bearers):
            missed = health.missed - health.missed_before_window
            if missed and not health.lossy:
                self._emit(Notice(f"channel {number} missed {missed} of {self._in_window} PDUs"))
            health.lossy = missed > 0
            health.missed_before_window = health.missed
        self._in_window = 0
