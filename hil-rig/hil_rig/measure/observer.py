"""The pair in a process that does nothing else, so that it is awake when a frame comes."""

import gc
import signal
from collections.abc import Mapping, Set
from contextlib import closing, suppress
from multiprocessing import get_context
from multiprocessing.connection import Connection
from pathlib import Path
from selectors import EVENT_READ

from gateway.times import SECOND
from hil_rig.bench.daemon.bench import PATIENCE
from hil_rig.bench.harness import BenchError
from hil_rig.peers.cab_bus.pair import Pair, Transmission
from hil_rig.peers.cab_bus.pty_pair import PtyPair


class Observer:
    """Makes a pty at each of `ports`. Those named in `apart` are timed alike, but reach nobody."""

    def __init__(self, baud: int, ports: Mapping[str, Path], apart: Set[str]) -> None:
        self.collisions = 0
        context = get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_observe, args=(baud, ports, apart, theirs))
        with theirs:
            self._process.start()
        assert self._process.pid
        self.pid = self._process.pid
        try:
            if not self._pipe.poll(PATIENCE / SECOND):
                raise BenchError("the observer of the cab bus did not start")
            self.collect()
        except BaseException:
            self.close()
            raise

    def collect(self) -> list[Transmission]:
        """Call often: the observer waits while the pipe is full."""
        seen = []
        try:
            while self._pipe.poll():
                batch, collisions = self._pipe.recv()
                self.collisions += collisions
                seen += batch
        except (EOFError, ConnectionError):
            raise BenchError("the observer of the cab bus has ended") from None
        return seen

    def close(self) -> None:
        self._pipe.close()
        self._process.join(PATIENCE / SECOND)
        self._process.kill()


def _observe(baud: int, ports: Mapping[str, Path], apart: Set[str], pipe: Connection) -> None:
    # The closing of the pipe ends this process, after the daemons have let go of the ptys.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.freeze()
    pair = Pair(baud)
    with closing(PtyPair(pair)) as ptys, suppress(EOFError, ConnectionError):
        for name, path in ports.items():
            pair.attach(name)
            ptys.plug(name, path)
        for name in apart:
            pair.cut(name)
        ptys.selector.register(pipe, EVENT_READ, pipe.recv)
        pipe.send(([], 0))
        while True:
            ptys.serve(SECOND)
            # Only when the pair has just gone quiet, which is when no frame is due.
            if pair.wake is None and pair.transmissions:
                pipe.send((list(pair.transmissions), pair.collisions))
                pair.transmissions.clear()
                pair.collisions = 0
