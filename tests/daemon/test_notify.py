import os
import signal
import socket
import subprocess
import sys

import pytest

from tests.sites import element

HANGS_ON_SIGUSR1 = """
import signal, sys, time
from gateway.cli import main
signal.signal(signal.SIGUSR1, lambda *_: time.sleep(600))
sys.exit(main())
"""


@pytest.fixture(params=["path", "abstract"])
def service(request, config, tmp_path):
    """Starts the daemon as systemd would, and gives it with the manager's socket."""
    name = str(tmp_path / "notify") if request.param == "path" else f"@fieldgate-{os.getpid()}"
    command = [sys.executable, "-c", HANGS_ON_SIGUSR1, "run", config(W=element("ns"))]
    environment = {**os.environ, "NOTIFY_SOCKET": name, "WATCHDOG_USEC": "40000"}
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(name.replace("@", "\0"))
        manager.settimeout(30)
        with subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL) as daemon:
            yield daemon, manager
            daemon.kill()


def told(manager):
    return manager.recv(4096).decode().split("\n")


@pytest.mark.slow_except("path")
def test_ready_then_signs_of_life_then_stopping(service):
    daemon, manager = service
    assert "READY=1" in told(manager)
    assert all("WATCHDOG=1" in told(manager) for _ in range(5))
    daemon.terminate()
    assert any("STOPPING=1" in told(manager) for _ in range(1000))
    assert daemon.wait(30) == 0


@pytest.mark.slow_except("abstract")
def test_a_hung_loop_in_a_live_process_shows_no_life(service):
    daemon, manager = service
    told(manager)
    daemon.send_signal(signal.SIGUSR1)
    manager.settimeout(0.3)
    with pytest.raises(TimeoutError):
        [told(manager) for _ in range(1000)]
