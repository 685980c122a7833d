"""Work done in a child, which starts with all that its parent has imported, and spoils nothing."""

import os
import pickle
import signal
import sys
import traceback
from contextlib import ExitStack, contextmanager

import pytest

PYTEST = (
    *("-o", "addopts=", "--import-mode=importlib", "--assert=plain", "--capture=no"),
    *("-p", "no:cacheprovider", "-p", "no:terminal", "-p", "no:logging"),
)


def forked(work):
    """What `work` passes to its one argument, which ends the child. None if it never does."""
    return side_by_side([work])[0]


def side_by_side(works):
    with ExitStack() as children:
        answers = [children.enter_context(_child(work)) for work in works]
        return [pickle.loads(data) if (data := pipe.read()) else None for pipe in answers]


@contextmanager
def _child(work):
    sys.stdout.flush()
    read, write = os.pipe()
    if (child := os.fork()) == 0:

        def answer(result):
            with os.fdopen(write, "wb") as pipe:
                pickle.dump(result, pipe)
            sys.stdout.flush()
            os._exit(0)

        signal.signal(signal.SIGINT, signal.SIG_DFL)
        try:
            work(answer)
        except BaseException:
            traceback.print_exc()
        os._exit(1)
    os.close(write)
    try:
        with os.fdopen(read, "rb") as pipe:
            yield pipe
    finally:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)


class Collected:
    """The tests of some files, to be run one at a time and in any order."""

    def __init__(self, paths, then, folder):
        """Calls `then` with itself, unless a file cannot be imported."""
        self.errors = []
        self.ran = False
        self._then = then
        pytest.main([*PYTEST, f"--basetemp=tmp/{folder}", *paths], plugins=[self])

    def run(self, name, following=None):
        """Returns the exception that failed the test, if one did."""
        self._failure = None
        item = self.items[name]
        item.ihook.pytest_runtest_protocol(item=item, nextitem=self.items.get(following))
        return self._failure

    def pytest_collectreport(self, report):
        if report.failed:
            self.errors.append(report.longreprtext)

    def pytest_runtestloop(self, session):
        self.items = {each.nodeid: each for each in session.items}
        if not self.errors:
            self._then(self)
            self.ran = True
        return True

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call):
        if call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            self._failure = self._failure or call.excinfo.value
            call.excinfo = None  # putting it into words would take longer than the test did
