import signal
import threading
from contextlib import closing
from dataclasses import replace

import pytest

from hil_rig.interrupts import interrupts_held
from hil_rig.measure import cab_bus
from hil_rig.scenario.benches import SIMULATED
from hil_rig.scenario.files import read_scenarios
from hil_rig.scenario.runner import run_all
from tests.hil_rig.scenario.writing import write


@pytest.fixture(autouse=True)
def _as_at_a_terminal():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.fixture
def interrupt_next_wait(monkeypatch):
    """Ctrl-C just as the main thread has let go of a condition's lock in order to wait."""
    wait = threading.Condition.wait

    def interrupted(condition, timeout=None):
        if threading.current_thread() is threading.main_thread():
            monkeypatch.setattr(threading.Condition, "wait", wait)
            release = condition._release_save

            def release_and_interrupt():
                state = release()
                signal.raise_signal(signal.SIGINT)
                return state

            condition._release_save = release_and_interrupt
        return wait(condition, timeout)

    return lambda: monkeypatch.setattr(threading.Condition, "wait", interrupted)


def test_an_interrupt_is_seen_at_once_and_raised_at_the_end():
    seen = []

    def work():
        with interrupts_held() as held:
            seen.append(len(held))
            signal.raise_signal(signal.SIGINT)
            seen.append(len(held))

    with pytest.raises(KeyboardInterrupt):
        work()
    assert seen == [0, 1]
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_scenarios_that_run_at_once_end_on_an_interrupt_in_a_wait(tmp_path, interrupt_next_wait):
    opened = []

    def open_bench(config):
        opened.append(config)
        return SIMULATED.open(config)

    scenarios = read_scenarios([write(tmp_path, "wait 10min", "expect aspect S1 stop")]) * 20
    interrupt_next_wait()
    running = run_all(scenarios, replace(SIMULATED, open=open_bench, jobs=2))
    with pytest.raises(KeyboardInterrupt), closing(running):
        next(running)
    assert len(opened) <= 2


@pytest.mark.slow
def test_a_measurement_ends_on_an_interrupt_in_a_wait(tmp_path, interrupt_next_wait):
    with pytest.raises(KeyboardInterrupt):
        cab_bus.measure(tmp_path, lambda _: interrupt_next_wait(), 15, 5)
