"""Work that is shared among processes, none of which outlives an interrupt."""

import multiprocessing
import os
import signal
from collections import deque
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from itertools import count
from multiprocessing.connection import Connection, wait
from typing import TypeVar, cast

from hil_rig.bench.harness import BenchError
from hil_rig.interrupts import interrupts_held

Task = TypeVar("Task")
Result = TypeVar("Result")


def shared_out(
    work: Callable[[Task], Result], tasks: Iterable[Task], jobs: int | None
) -> Generator[Result, None, None]:
    """The results, in the order of the tasks. To end early, close the generator.

    Tasks and results are pickled, but `work` is not. No `jobs` means one for each core.
    """
    jobs = jobs or len(os.sched_getaffinity(0))
    if jobs == 1:
        # Not `map`, which would take a StopIteration in the work for the end of the tasks.
        yield from (work(task) for task in tasks)
        return
    forks = multiprocessing.get_context("fork")
    pipes, workers = [], []
    try:
        with interrupts_held():
            for _ in range(jobs):
                ours, theirs = forks.Pipe()
                pipes.append(ours)
                worker = forks.Process(target=_serve, args=(work, theirs, pipes), daemon=True)
                worker.start()
                workers.append(worker)
                theirs.close()
        for result in _in_order(pipes, tasks):
            yield cast(Result, result)
    finally:
        with interrupts_held():
            for worker in workers:
                worker.kill()
                worker.join()
            for pipe in pipes:
                pipe.close()


def _in_order(pipes: list[Connection], tasks: Iterable[object]) -> Generator[object, None, None]:
    waiting, idle = enumerate(tasks), deque(pipes)
    busy: dict[Connection, int] = {}
    done: dict[int, object] = {}
    for number in count():
        while number not in done:
            try:
                while idle and (task := next(waiting, None)):
                    busy[idle[0]] = task[0]
                    idle.popleft().send(task[1])
                if not busy:
                    return
                for pipe in cast(list[Connection], wait(list(busy))):
                    done[busy.pop(pipe)] = pipe.recv()
                    idle.append(pipe)
            except (EOFError, ConnectionError):
                raise BenchError("a worker process ended before its work was done") from None
        yield done.pop(number)


def _serve(work: Callable[[Task], object], pipe: Connection, others: list[Connection]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    # With only the parent holding the far ends, its death ends the worker too.
    for other in others:
        other.close()
    with suppress(EOFError, ConnectionError):
        while True:
            pipe.send(work(pipe.recv()))
