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
        assert any(line.endswith(": ready\n") for line in daemon.stderr)
        return daemon

    with ExitStack() as stack:
        yield start
