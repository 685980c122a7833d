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


@pytest.fixture(scope="module", autouse=True)
def _no_garbage_of_other_modules():
    """Collecting it can take seconds, and would stop a rig that is playing in real time."""
    gc.collect()
    gc.freeze()
