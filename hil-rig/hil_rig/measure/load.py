"""Work for the daemon while it is measured."""

from collections.abc import Sequence
from typing import Any

from gateway.protocols.cab_bus.records import LOCAL_TAGS
from gateway.protocols.sci.messages import MovementFailed
from gateway.times import MS
from hil_rig.bench.core import Bench
from hil_rig.bench.harness import BenchError
from hil_rig.cab_bus.local_program import LocalProgram

RECORD = bytes(range(0x40, 0x68))
RECORD_EVERY = 8 * MS
"""A little more than a slot carries at 115200 baud, so that every slot is full."""
MOST_AT_ONCE = 25

_OUTPUTS = ("WR_N", "WR_R", "WLR", "pMCR", "fMCR")
_INPUTS = (*_OUTPUTS, "pNKR", "pRKR", "fNKR", "fRKR")


def busy_cabinet(points: Sequence[str]) -> dict[str, Any]:
    """The sections of a cabinet whose high-speed points take under a second a throw."""
    channel = {"local": "127.0.0.1:8888", "remote": "127.0.0.1:9998"}
    link = {"type": "rasta", "interlocking": "IXL", "local_id": 0x61, "remote_id": 0x60}
    return {
        "io": {"plant": {"driver": "wire", "socket": "plant.sock"}},
        "links": {"ixl": {**link, "channels": [channel]}},
        "points": {
            name: {
                "type": "mj81-parallel",
                "link": "ixl",
                "normal_is": "right",
                "move_timeout": "2s",
                "outputs": {each: f"plant/{name}.{each}" for each in _OUTPUTS},
                "inputs": {each: f"plant/{name}.{each}" for each in _INPUTS},
            }
            for name in points
        },
    }


class Throws:
    """Throws each point back as soon as it has arrived."""

    def __init__(self, bench: Bench, points: Sequence[str]) -> None:
        self.completed = 0
        self._bench = bench
        self._bound_for: dict[str, str | None] = dict.fromkeys(points)

    def keep_up(self) -> None:
        bench = self._bench
        for name, end in self._bound_for.items():
            if not bench.established(name) or bench.latest(name, MovementFailed):
                cause = f"{name} failed, so the load is not the one to be measured; the log ends:"
                raise BenchError("\n  ".join([cause, *list(bench.log)[-10:]]))
            if end is None or (bench.position(name) == end and not bench.coils(name)):
                self.completed += end is not None
                self._bound_for[name] = back = "normal" if end == "reverse" else "reverse"
                bench.move(name, back)


class Records:
    """Keeps the queues of two stations filled, and counts what arrives at each."""

    def __init__(self, programs: Sequence[LocalProgram], now: int) -> None:
        self.delivered = [0] * len(programs)
        self._programs = programs
        self._offered_until = now

    def keep_up(self, now: int) -> None:
        due = (now - self._offered_until) // RECORD_EVERY
        self._offered_until += due * RECORD_EVERY
        for index, program in enumerate(self._programs):
            try:
                for _ in range(min(due, MOST_AT_ONCE)):
                    program.send(LOCAL_TAGS[0], RECORD)
            except OSError as error:
                raise BenchError(f"a daemon takes no more records: {error.strerror}") from error
            self.delivered[index] += sum(each.get("event") == "record" for each in program.read())
