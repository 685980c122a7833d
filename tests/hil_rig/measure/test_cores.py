import os

from hil_rig.measure.children import cores_apart, python, stopwatch_first


def test_the_daemon_gets_a_core_that_the_bench_leaves_until_the_end():
    cores = os.sched_getaffinity(0)
    with cores_apart() as set_apart, python("-c", "input()") as daemon:
        set_apart(daemon.pid)
        assert os.sched_getaffinity(daemon.pid) == {max(cores)}
        assert os.sched_getaffinity(0) == (cores - {max(cores)} or cores)
    assert os.sched_getaffinity(0) == cores


def test_the_report_says_which_priority_the_stopwatch_had():
    with stopwatch_first() as manner:
        assert (os.sched_getscheduler(0) == os.SCHED_FIFO) is ("at real-time" in manner)
    assert os.sched_getscheduler(0) == os.SCHED_OTHER


def test_a_user_who_may_not_have_real_time_priority_measures_without(monkeypatch):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(os, "sched_setscheduler", refuse)
    with stopwatch_first() as manner:
        assert "without real-time priority" in manner
