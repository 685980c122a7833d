"""Fixtures of the guest's tests. Each test leaves the service stopped, and may run alone."""

import shutil
import socket
import time
import zipfile

import pytest

from tests.vm.guest import cabinets, service
from tests.vm.guest.bench import ServiceBench
from tests.vm.guest.machine import Usb, sh

FIGURES = []


def pytest_configure():
    if socket.gethostname() != "guest" or not service.WHEELS.is_dir():
        raise pytest.UsageError("these tests reshape their machine: run them with `make test-vm`")


def pytest_collection_modifyitems(items):
    """An installation takes long, so the tests between the first and the last share one."""
    items.sort(key=lambda item: ("first_installation" not in item.name, "removal" in item.name))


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
    if service.CURRENT.exists():
        refresh()


def refresh():
    """Bring a kept disk's installation up to date, in far less time than the installer takes."""
    (packages,) = service.CURRENT.glob("lib/python3*/site-packages")
    with zipfile.ZipFile(next(service.WHEELS.glob("fieldgate-*.whl"))) as wheel:
        for name in wheel.namelist():
            file = packages / name
            if ".dist-info" not in name and (
                not file.exists() or file.read_bytes() != wheel.read(name)
            ):
                wheel.extract(name, packages)
    sh(f"python3 -m compileall -q {packages}/gateway {packages}/drivers")
    sh(f"cp {service.WHEELS}/systemd/* {service.CURRENT}/systemd")
    sh(f"cp {service.WHEELS}/systemd/*.service {service.UNITS} && systemctl daemon-reload")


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
