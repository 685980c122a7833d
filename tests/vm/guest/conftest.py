"""Fixtures of the guest's tests. Each test leaves the service stopped, and may run alone."""

import shutil
import socket
import time

import pytest

from tests.vm.guest import cabinets, service
from tests.vm.guest.bench import ServiceBench
from tests.vm.guest.machine import Usb, sh

FIGURES = []
FAILED = set()


def pytest_configure():
    if socket.gethostname() != "guest" or not service.WHEELS.is_dir():
        raise pytest.UsageError("these tests reshape their machine: run them with `make test-vm`")


def pytest_collection_modifyitems(items):
    """An installation takes long, so all share the first one before any test replaces it."""
    items.sort(key=lambda x: ("first_installation" not in x.name, "installation" in x.path.name))


def pytest_runtest_logreport(report):
    """Failures are told at once, since the run is long and may not reach its summary."""
    if report.failed:
        FAILED.add(report.nodeid)
        print(f"\n{report.longreprtext}", flush=True)
    if report.when == "teardown" and report.nodeid in FAILED:
        print(report.capstdout, flush=True)


def pytest_terminal_summary(terminalreporter):
    terminalreporter.section("figures, by the guest's clock")
    for line in FIGURES:
        terminalreporter.line(line)


@pytest.fixture
def record():
    """Takes a line for the figures at the end of the run."""
    return FIGURES.append


@pytest.fixture(scope="session", autouse=True)
def devices():
    sh("modprobe --all gpiosim vcan can_raw && mountpoint -q /sys/kernel/config")
    sh("ip link add vcan0 up type vcan && udevadm settle")


@pytest.fixture(autouse=True)
def tidy():
    """Also prints the journal, which pytest shows if the test fails."""
    began = time.time()
    yield
    print(sh(f"journalctl --no-hostname -o short-monotonic -n 100 -u fieldgate -S @{began:.3f}"))
    if service.DROP_INS.exists():
        shutil.rmtree(service.DROP_INS)
        sh("systemctl daemon-reload")


@pytest.fixture
def installed():
    if not service.CURRENT.exists():
        service.CONFIG.unlink(missing_ok=True)
        sh(service.install_from(service.WHEELS))


@pytest.fixture
def bench(installed):
    """The service at work on GPIO lines, with its link up."""
    with ServiceBench(cabinets.on_gpio()) as bench:
        bench.start()
        yield bench


@pytest.fixture(scope="session")
def usb():
    return Usb()
