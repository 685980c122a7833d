"""Real daemons on the cab bus. Recovery is counted in frames, which a busy machine cannot stretch.

With `-s`, the times that the pair saw are printed.
"""

import os
from contextlib import ExitStack, closing
from pathlib import Path
from time import monotonic_ns

import pytest

from gateway.protocols.cab_bus import records
from gateway.protocols.cab_bus.frames import Kind, Record, Role, decode
from gateway.protocols.cab_bus.line import Received
from gateway.protocols.cab_bus.records import SignalState
from gateway.protocols.cab_bus.settings import CYCLE, ENVELOPE
from gateway.protocols.cab_bus.station import MAX_QUEUE
from gateway.protocols.envelope import Frame, Framer
from gateway.times import MS, SECOND
from hil_rig.bench.daemon.bench import DaemonBench
from hil_rig.bench.daemon.process import DaemonProcess
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.kinds.signal.verbs import aspect_of, show
from hil_rig.peers.cab_bus.local_program import LocalProgram
from hil_rig.peers.cab_bus.pair import Pair
from hil_rig.peers.cab_bus.pty_pair import PtyPair
from tests.probes import logged, process_of
from tests.sites import element

PATIENCE = 60 * SECOND
ATP = {"role": "atp1", "socket": "cab.sock", "signals": {"S": {"proceed": 150}}, "points": ["W"]}


class Program(LocalProgram):
    """Keeps all that it is told."""

    def __init__(self, path):
        super().__init__(path)
        self._told = []

    @property
    def told(self):
        self._told += self.read()
        return self._told

    def events(self, *kinds):
        return [each for each in self.told if each.get("event") in kinds]

    @property
    def replies(self):
        return [each for each in self.told if "event" not in each]

    @property
    def peer(self):
        return [{}, *self.events("connected", "disconnected")][-1].get("peer")


class Train:
    """Daemons on one pair, each with a local program."""

    def __init__(self, folder, stack):
        self.ptys = stack.enter_context(closing(PtyPair(Pair(115200))))
        self.daemons, self.programs = {}, {}
        self._folder, self._stack = folder, stack
        for role in Role:
            self.ptys.pair.attach(str(role), (0, 2 * MS), echo=role.is_atp)
            self.ptys.plug(str(role), folder / f"{role}.tty")

    def start(self, *roles):
        for role in roles:
            config = self._folder / f"{role}.yaml"
            bus = f"{{port: {role}.tty, role: {role}, socket: {role}.sock}}"
            config.write_text(f"version: 1\ncabinet: {role}\ncab_bus: {bus}\n")
            daemon = DaemonProcess(config, self.ptys.selector)
            self.daemons[role] = self._stack.enter_context(closing(daemon))
        self.run_until(lambda: all(self.daemons[role].ready for role in roles))
        for role in roles:
            program = Program(self._folder / f"{role}.sock")
            self.programs[role] = self._stack.enter_context(closing(program))

    def kill(self, role):
        self.daemons[role].child.kill()
        return monotonic_ns()

    def run_until(self, condition):
        deadline = monotonic_ns() + PATIENCE
        while not condition():
            assert monotonic_ns() < deadline, [list(each.log) for each in self.daemons.values()]
            self.ptys.serve(20 * MS)

    def logged(self, role, text):
        return any(text in line for line in self.daemons[role].log)

    def frames(self, since, source, kind=None):
        """Each frame that `source` has written, after the time at which its write ended."""
        frames = [
            (each.end, decode(found.body))
            for each in self.ptys.pair.transmissions
            if each.start >= since and each.name == str(source)
            for found in Framer(ENVELOPE).feed(each.data)
            if isinstance(found, Frame)
        ]
        return [(end, frame) for end, frame in frames if kind in (None, frame.kind)]

    def exchange(self, atp, mmi):
        """A record each way. The bus repeats nothing, so the programs do."""
        for sender, receiver in (atp, mmi), (mmi, atp):
            self._deliver(self.programs[sender], self.programs[receiver], bytes([sender, receiver]))
        self.run_until(
            lambda: (self.programs[atp].peer, self.programs[mmi].peer) == (str(mmi), str(atp))
        )

    def _deliver(self, sender, receiver, value):
        record, again = {"event": "record", "tag": 0x80, "value": value.hex()}, 0

        def arrived():
            nonlocal again
            if monotonic_ns() >= again:
                sender.send(0x80, value)
                again = monotonic_ns() + CYCLE
            return record in receiver.told

        self.run_until(arrived)

    def recovery(self, killed_at, atp, mmi):
        """Until the end of the first cycle's DATA from the MMI, which answers the ATP's BP."""
        ends = (end for end, to in self.frames(killed_at, mmi, Kind.DATA) if to.destination is atp)
        return next(ends) - killed_at


@pytest.fixture
def train(tmp_path):
    with ExitStack() as stack:
        yield Train(tmp_path, stack)


@pytest.fixture
def program():
    """Connects to the socket of a bench's daemon."""
    with ExitStack() as stack:
        yield lambda bench: stack.enter_context(closing(Program(bench.settings.cab.socket)))


@pytest.mark.slow
def test_traffic_returns_after_the_mmi_and_then_the_master_are_killed(train):
    atp1, atp2, mmi1, mmi2 = Role
    train.start(mmi1, mmi2, atp1)
    train.exchange(atp1, mmi1)
    train.start(atp2)
    train.run_until(lambda: train.logged(atp2, "stands by") and train.logged(mmi2, "stands by"))
    assert not train.frames(0, atp2) + train.frames(0, mmi2)
    assert not train.programs[atp2].events("record") + train.programs[mmi2].events("record")

    killed_at = train.kill(mmi1)
    train.exchange(atp1, mmi2)
    to_the_dead = [f.kind for _, f in train.frames(killed_at, atp1) if f.destination is mmi1]
    # Three silent slots, and one that its last DATA may still have filled: 1.1 s at the most.
    assert to_the_dead.count(Kind.BP) <= 4
    assert train.frames(killed_at, atp1, Kind.CR)[0][1].destination is mmi2
    print(f"\nMMI killed: {train.recovery(killed_at, atp1, mmi2) / MS:.0f} ms")

    killed_at = train.kill(atp1)
    train.exchange(atp2, mmi2)
    # Its very first frame goes to the MMI that works, so only the 800 ms of silence are lost.
    assert train.frames(0, atp2)[0][1][:2] == (Kind.CR, mmi2)
    print(f"ATP killed: {train.recovery(killed_at, atp2, mmi2) / MS:.0f} ms")

    returned_at = monotonic_ns()
    train.start(atp1)
    train.run_until(lambda: train.logged(atp1, "atp1 stands by for atp2"))
    since = monotonic_ns()
    train.run_until(lambda: len(train.frames(since, atp2, Kind.BP)) >= 8)
    assert not train.frames(returned_at, atp1)
    assert train.programs[atp1].peer is None


def effort(process):
    """The seconds of CPU that it has used, and how often it has gone to sleep."""
    folder = Path("/proc", str(process.pid))
    ticks = (folder / "stat").read_text().rpartition(")")[2].split()[11:13]
    sleeps = (folder / "status").read_text().split("\nvoluntary_ctxt_switches:")[1].split()[0]
    return sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK"), int(sleeps)


@pytest.mark.slow
def test_an_unplugged_adapter_raises_an_alarm_and_disturbs_nothing(running):
    bench = running(cab_bus=ATP, W=element("ns", move_timeout="3s"), S=element("three-aspect"))
    heard = bench.bus.player("mmi1").heard
    show(bench, "S", "proceed")
    bench.run_until(lambda: heard.get("S") == SignalState("S", 0x04, 150))

    since = bench.now
    bench.unplug("cab_bus")
    bench.run_until(lambda: logged(bench, "ALARM cab_bus: adapter lost") and not bench.bus.peer)
    before = effort(process_of(bench))
    bench.run_for(2 * SECOND)
    cpu, sleeps = (now - then for now, then in zip(effort(process_of(bench)), before, strict=True))
    # The link's heartbeats and four tries a second need a tenth of either; a spin takes all.
    assert cpu < 0.2
    assert sleeps < 500
    assert not [edge for edge in bench.trace if edge.time > since]
    assert (position_of(bench, "W"), aspect_of(bench, "S")) == ("normal", "proceed")

    move(bench, "W", "reverse")
    bench.run_until(lambda: bench.plant["W"].moving)
    bench.replug("cab_bus")
    bench.run_until(lambda: "W" in heard and heard["W"].position == "left")
    assert heard["S"] == SignalState("S", 0x04, 150)
    assert not [edge for edge in bench.trace if edge.time > since and edge.element == "S"]
    assert logged(bench, "cab_bus: cleared: adapter lost")
    assert not logged(bench, "ALARM W") + logged(bench, "ALARM S")


def local_records_to(station):
    """A list that grows by each record which is no word on a signal, point or button."""
    arrived, drain = [], station.drain

    def overhear():
        events = drain()
        for event in events:
            match event:
                case Received(received):
                    arrived.extend(each for each in received if not records.decode(each))
        return events

    station.drain = overhear
    return arrived


@pytest.mark.slow  # the bus repeats nothing, so a rig that is late for one slot loses records
def test_a_full_queue_is_refused_and_what_was_taken_arrives(running, program):
    bench = running(cab_bus=ATP, W=element("ns"), S=element("three-aspect"))
    sender, arrived = program(bench), local_records_to(bench.bus.player("mmi1").station)
    bench.run_until(lambda: sender.peer == "mmi1")
    offered = [Record(0x80, number.to_bytes(2, "little")) for number in range(4 * MAX_QUEUE)]
    for first in range(0, len(offered), 128):
        for record in offered[first : first + 128]:
            sender.send(*record)
        bench.run_until(lambda first=first: len(sender.replies) == first + 128)

    replies = dict(zip(offered, sender.replies, strict=True))
    taken = [record for record, reply in replies.items() if reply == {"queued": True}]
    assert taken[:MAX_QUEUE] == offered[:MAX_QUEUE]
    assert {"error": "the queue is full, with 256 records"} in sender.replies
    bench.run_until(lambda: taken[-1] in arrived)
    assert arrived == taken


def test_the_socket_may_lie_in_a_state_folder_that_this_start_makes(config, program):
    path = config(cab_bus={"role": "mmi1", "socket": "cab.sock"})
    path.write_text(path.read_text().replace("cab.sock", "cabinet.state/cab.sock"))
    with DaemonBench(path) as bench:
        assert bench.settings.cab.socket.parent == bench.settings.state
        display = program(bench)
        bench.run_until(lambda: display.events("hello"))


def test_as_mmi_data_goes_stale_visibly_and_comes_back(running, program):
    bench = running(cab_bus={"role": "mmi1", "socket": "cab.sock"}, S=element("three-aspect"))
    display = program(bench)
    fresh = {"event": "signal", "name": "S9", "aspect": 0x04, "speed": 150, "stale": False}
    stale = fresh | {"aspect": None, "speed": None, "stale": True}
    for atp in bench.bus.players.values():
        atp.tell(SignalState("S9", 0x04, 150))
    bench.run_until(lambda: display.events("signal")[-1:] == [fresh])

    bench.bus.pair.cut("mmi1")
    bench.run_until(lambda: display.events("signal")[-1] == stale and display.peer is None)
    bench.run_until(lambda: logged(bench, "its data is stale"))
    latecomer = program(bench)
    bench.run_until(lambda: latecomer.events("signal"))
    assert latecomer.told[:2] == [{"event": "hello", "version": 1, "role": "mmi1"}, stale]

    bench.bus.pair.mend("mmi1")
    bench.run_until(lambda: display.events("signal")[-1] == fresh)


@pytest.mark.slow
def test_a_display_can_tell_a_quiet_daemon_from_a_hung_one(train):
    train.start(Role.MMI1)
    display, since = train.programs[Role.MMI1], monotonic_ns() / SECOND
    train.run_until(lambda: len(display.events("alive")) >= 4)
    times = [each["time"] for each in display.events("alive")]
    assert times == sorted(set(times))
    assert since < times[-1] < monotonic_ns() / SECOND + 0.001
