import multiprocessing
import os
import time

import pytest

from hil_rig.bench.harness import BenchError
from hil_rig.safety.workers import shared_out


@pytest.mark.parametrize("jobs", [1, 3])
def test_results_come_in_the_order_of_the_tasks(jobs):
    def slowest_first(number):
        time.sleep(0.05 * (number == 0))
        return number * number, os.getpid()

    squares, processes = zip(*shared_out(slowest_first, range(7), jobs), strict=True)
    assert squares == (0, 1, 4, 9, 16, 25, 36)
    assert len(set(processes)) == jobs


def test_closing_ends_workers_that_are_busy():
    results = shared_out(time.sleep, [0, 600, 600], 2)
    next(results)
    results.close()
    assert multiprocessing.active_children() == []


def test_a_worker_that_dies_is_an_error_and_no_hang():
    with pytest.raises(BenchError, match="ended before its work was done"):
        list(shared_out(os._exit, [1], 2))
    assert multiprocessing.active_children() == []


def test_a_stray_stop_iteration_does_not_pass_for_the_end_of_the_tasks():
    with pytest.raises(RuntimeError):
        list(shared_out(next, [iter([1]), iter([]), iter([3])], 1))
