import subprocess
import sys
from contextlib import ExitStack

import pytest


@pytest.fixture
def gateway():
    """Starts a daemon that runs by itself, and waits until it is ready."""

    def start(config):
        command = [sys.executable, "-m", "gateway", "run", config]
        daemon = stack.enter_context(subprocess.Popen(command, stderr=subprocess.PIPE, text=True))
        stack.callback(daemon.kill)
        log = ""
        while not log.endswith(": ready\n"):
            line = daemon.stderr.readline()
            assert line, f"the daemon ended before it was ready:\n{log}"
            log += line
        return daemon

    with ExitStack() as stack:
        yield start
