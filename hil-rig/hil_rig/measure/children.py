"""The other processes of a measurement, and who runs on which core while it is timed."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from subprocess import PIPE, Popen

APART = "cores kept awake, and the last for the daemon alone if there are several"
_IDLE_LOOP = """
import os, select
while not select.select([0], [], [], 0)[0]:
    os.sched_yield()
"""


@contextmanager
def python(*arguments: object, **variables: str) -> Iterator[Popen[bytes]]:
    """The interpreter that runs the daemon too. It is killed at the end of the block."""
    command = [sys.executable, *map(str, arguments)]
    # A group of its own, since Ctrl-C is for the bench.
    with Popen(
        command, stdin=PIPE, stdout=PIPE, env=os.environ | variables, process_group=0
    ) as child:
        try:
            yield child
        finally:
            child.kill()


@contextmanager
def cores_apart() -> Iterator[Callable[[int], None]]:
    """Gives a function that moves a process to a core which the bench and its children leave.

    The bench stands for other machines, which take no core from a cabinet. And no core may fall
    asleep: a hypervisor can take milliseconds to wake one, whatever the program.
    """
    cores = sorted(os.sched_getaffinity(0))
    with ExitStack() as stack:
        for core in cores:
            idler = stack.enter_context(python("-c", _IDLE_LOOP))
            os.sched_setaffinity(idler.pid, [core])
            if core == cores[-1]:
                # The kernel then takes this core for busy, and does its own chores on another.
                os.setpriority(os.PRIO_PROCESS, idler.pid, 19)
            else:
                give_way(idler.pid)
        stack.callback(os.sched_setaffinity, 0, cores)
        os.sched_setaffinity(0, cores[:-1] or cores)
        yield lambda pid: os.sched_setaffinity(pid, cores[-1:])


@contextmanager
def stopwatch_first(pid: int = 0) -> Iterator[str]:
    """Real-time priority, if it is allowed, for what reads the clock. Gives words for a report."""
    before = os.sched_getscheduler(pid), os.sched_getparam(pid)
    try:
        os.sched_setscheduler(pid, os.SCHED_FIFO, os.sched_param(1))
    except PermissionError:
        yield "timed without real-time priority, which lengthens the tails"
        return
    try:
        yield "timed at real-time priority"
    finally:
        with suppress(ProcessLookupError):
            os.sched_setscheduler(pid, *before)


def give_way(pid: int = 0) -> None:
    """Run a process, or this thread, only when no other wants the core. Only root can undo it."""
    os.sched_setscheduler(pid, os.SCHED_IDLE, os.sched_param(0))
