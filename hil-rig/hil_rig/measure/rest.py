"""What a cabinet costs while nothing happens but the heartbeats of its link."""

from pathlib import Path

from gateway.cabinet.effects import Send
from gateway.protocols.link import Transmit
from gateway.times import SECOND
from hil_rig.bench.daemon.bench import PATIENCE
from hil_rig.measure import cabinets
from hil_rig.measure.ends import relay
from hil_rig.measure.load import Throws
from hil_rig.measure.report import Progress, Report, Row
from hil_rig.measure.usage import MB, usage_of

SECONDS = 15
BURSTS = 10


def measure(
    folder: Path, progress: Progress, seconds: int = SECONDS, bursts: int = BURSTS
) -> Report:
    config = cabinets.write(folder, "rest", cabinets.points(cabinets.USUAL))
    with relay(folder) as (bare, bare_pid), cabinets.QuickBench(config) as bench:
        bench.connect(PATIENCE)
        # A daemon that has only just started is smaller, as its record of events is still empty.
        throws = Throws(bench)
        for _ in range(bursts):
            throws.command()
            bench.run_until(throws.done, 2 * PATIENCE)
        bench.run_for(SECOND)
        datagrams = 0

        def count(link: str, passing: Transmit | Send) -> bytes:
            nonlocal datagrams
            datagrams += 1
            bare.link.send(passing.data)
            return passing.data

        progress(f"{seconds} s")
        bench.network.tap = count
        before = [usage_of(pid) for pid in (bench.pid, bare_pid)]
        bench.run_for(seconds * SECOND)
        after = [usage_of(pid) for pid in (bench.pid, bare_pid)]
    spans = list(zip(before, after, strict=True))
    woken = [last.wake_ups - first.wake_ups for first, last in spans]
    unexplained = [max(each - datagrams, 0) / seconds for each in woken]
    return Report(
        f"rest: {cabinets.USUAL} points with their link up, for {seconds} s, "
        f"after {throws.completed} throws",
        ["fieldgate", "bare relay"],
        [
            Row("Share of a core", [last.percent_since(x) for x, last in spans], "%", most=1),
            Row("Resident memory", [each.resident / MB for each in after], "MB", most=28),
            Row("Wake-ups", [each / seconds for each in woken], "/s"),
            Row("Wake-ups beyond one a heartbeat", unexplained, "/s", most=1),
            Row("Heartbeats, in and out", [datagrams], least=1),
            Row("Links dropped", [bench.links_dropped], most=0),
        ],
    )
