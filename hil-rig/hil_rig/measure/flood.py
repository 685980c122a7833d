"""A cabinet at work under junk datagrams and idle connections, beside itself left in peace."""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from itertools import cycle
from pathlib import Path

from gateway.cabinet.effects import Send
from gateway.protocols.link import Transmit
from gateway.protocols.rasta.codec import FRAME
from gateway.protocols.rasta.pdu import U32
from gateway.settings.links import Listen, UdpBearer
from gateway.times import MS, SECOND
from hil_rig.bench.harness import BenchError
from hil_rig.measure import cabinets, strangers
from hil_rig.measure.children import python
from hil_rig.measure.report import Progress, Report, Row
from hil_rig.measure.slots import beat_of
from hil_rig.measure.train import Train
from hil_rig.measure.usage import MB, usage_of

SECONDS = 60
RATE = 20_000
INSIDE_RATE = RATE - strangers.RATE + 200
"""From the interlocking's own address. The surplus makes up for the strangers' time to start."""
TCP_LINK = "tcp"
_MOST_AT_ONCE = 100


def measure(folder: Path, progress: Progress, seconds: int = SECONDS) -> Report:
    with ExitStack() as stack:
        train = Train(folder, _stanzas(), stack)
        (udp,), (tcp,) = (train.bench.settings.bearers[x] for x in (cabinets.LINK, TCP_LINK))
        assert isinstance(udp, UdpBearer)
        assert isinstance(tcp, Listen)
        progress("in peace")
        calm = _spell(train, max(seconds // 6, 1), lambda: None)
        progress(f"{seconds} s of flood")
        with python("-m", strangers.__name__, udp.local.port, tcp.local.port) as outsiders:
            forger = _Forger(train.bench)
            flooded = _spell(train, seconds, forger.keep_up)
            duration = (train.bench.now - forger.began) / SECOND
            told = outsiders.communicate()[0].split()
    if len(told) != 2:
        raise BenchError("the process that floods has failed")
    sent, called = map(int, told)
    both = zip(flooded, calm, strict=True)
    return Report(
        f"flood: {cabinets.USUAL} points thrown at once, over and over, and a cab bus, "
        f"for {seconds} s",
        ["flooded", "in peace"],
        [
            Row("Junk datagrams a second", [int((sent + forger.sent) / duration)], least=RATE),
            Row("Idle connections, at the end", [called], least=strangers.CONNECTIONS),
            *(replace(row, values=(*row.values, *beside.values)) for row, beside in both),
        ],
    )


def _stanzas() -> cabinets.Stanzas:
    """The last point is on a link of its own, so that there is a TCP port to call."""
    stanzas = cabinets.points(cabinets.USUAL)
    listening = {"listen": "127.0.0.1:5000", "allow": ["127.0.0.1"]}
    stanzas["links"][TCP_LINK] = {"type": "framed", "interlocking": "IXL2", **listening}
    stanzas["points"][f"W{cabinets.USUAL}"]["link"] = TCP_LINK
    return stanzas


def _spell(train: Train, seconds: int, each_step: Callable[[], None]) -> list[Row]:
    bench, throws = train.bench, train.throws
    train.begin()
    throws.completed = throws.lost = lines = 0
    dropped, before, ends = bench.links_dropped, usage_of(bench.pid), bench.now + seconds * SECOND
    while bench.now < ends or len(train.slots.beats) < 3 or not throws.done():
        each_step()
        logged = bench.log.total
        train.step(commanding=bench.now < ends)
        lines += sum(x.split(":")[0] not in bench.plant for x in bench.log.after(logged))
    after, beat = usage_of(bench.pid), beat_of(train.slots.beats)
    broken = train.observer.collisions + train.slots.requests
    return [
        Row("Links dropped", [bench.links_dropped - dropped], most=0),
        Row("Throws completed", [throws.completed], least=1),
        Row("Throws lost", [throws.lost], most=0),
        Row("Frames outside their slot", [train.slots.outside], most=0),
        Row("Collisions and reconnections", [broken], most=0),
        Row("Skipped BPs", [beat.skipped], most=0),
        Row("BP period error, p99", [beat.p99 / MS], "ms"),
        Row("Log lines, other than of throws", [lines], most=100),
        Row("Share of a core", [after.percent_since(before)], "%"),
        Row("Resident memory", [after.resident / MB], "MB"),
    ]


class _Forger:
    """Sends from the interlocking's socket: noise and, by turns, the next PDU with a wrong code."""

    def __init__(self, bench: cabinets.QuickBench) -> None:
        self.began, self.sent = bench.now, 0
        self._bench = bench
        self._noise = cycle(strangers.junk(1))
        self._forgery = next(self._noise)
        bench.network.tap = self._overhear

    def keep_up(self) -> None:
        due = (self._bench.now - self.began) * INSIDE_RATE // SECOND
        for _ in range(min(due - self.sent, _MOST_AT_ONCE)):
            self.sent += 1
            junk = self._forgery if self.sent % 2 else next(self._noise)
            self._bench.harness.send(cabinets.LINK, 0, junk)

    def _overhear(self, link: str, passing: Transmit | Send) -> bytes:
        if link == cabinets.LINK and isinstance(passing, Transmit):
            size, seq = FRAME.unpack_from(passing.data)
            covered = passing.data[FRAME.size : -1] + bytes([passing.data[-1] ^ 1])
            self._forgery = FRAME.pack(size, (seq + 1) & U32) + covered
        return passing.data
