"""What every test may count on, however pytest was started."""

import gc
import signal

import pytest

from gateway.daemon.daemon import STOP_SIGNALS


def pytest_configure():
    """A child must heed the signals that a test sends it.

    Under nohup, or as a script's background job, some are ignored, and a child would inherit that.
    A handler is not inherited, so with one that does nothing only pytest goes on ignoring them.
    """
    for number in STOP_SIGNALS:
        if signal.getsignal(number) is signal.SIG_IGN:
            signal.signal(number, lambda *_: None)


@pytest.hookimpl(wrapper=True)
def pytest_pycollect_makeitem():
    """Carries out `slow_except`, which leaves a sample of a test's cases in `make test`."""
    made = yield
    cases = made if isinstance(made, list) else []
    if cases and (sample := cases[0].get_closest_marker("slow_except")):
        if unknown := set(sample.args) - {case.callspec.id for case in cases}:
            pytest.fail(f"{cases[0].originalname} has no case {unknown}", pytrace=False)
        for case in cases:
            if case.callspec.id not in sample.args:
                case.add_marker(pytest.mark.slow)
    return made


def pytest_sessionstart():
    """By default, the collector would take a twentieth of the tests' time."""
    gc.set_threshold(20_000)


@pytest.fixture(scope="module", autouse=True)
def _no_garbage_of_other_modules():
    """Collecting it can take seconds, and would stop a rig that is playing in real time."""
    gc.collect()
    gc.freeze()


@pytest.fixture
def filmed(monkeypatch):
    """Gives the plant of each signal its `pictures`."""
    from tests.probes import FilmedSignal

    monkeypatch.setattr("hil_rig.kinds.signal.plant.Signal", FilmedSignal)
