"""The installed service: its files, and what systemd and the journal say of it."""

import json
import socket
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

from tests.vm.guest.machine import sh

WHEELS = Path("/share/wheels")
CONFIG = Path("/etc/fieldgate/cabinet.yaml")
STATE = Path("/var/lib/fieldgate")
CURRENT = Path("/opt/fieldgate/current")
UNITS = Path("/usr/local/lib/systemd/system")
DROP_INS = Path("/run/systemd/system/fieldgate.service.d")


def install_from(wheels):
    return f"'{wheels}/systemd/install' --wheels '{wheels}'"


def show(name, run=sh):
    """A property of the unit."""
    return run(f"systemctl show fieldgate --value --property {name}")


def drop_in(text, run=sh):
    DROP_INS.mkdir(exist_ok=True)
    (DROP_INS / "test.conf").write_text(text)
    run("systemctl daemon-reload")


def journal(invocation, run=sh):
    """The entries of one run of the service, its safe-state included."""
    lines = run(f"journalctl --sync && journalctl -o json _SYSTEMD_INVOCATION_ID={invocation}")
    return [json.loads(line) for line in lines.splitlines()]


@contextmanager
def stalled_journal(run):
    with ExitStack() as stall:
        stall.callback(run, "systemctl kill --signal CONT systemd-journald")
        run("systemctl kill --signal STOP systemd-journald")
        _fill_the_journals_queue(stall)
        yield


def _fill_the_journals_queue(stack):
    """A socket's own buffer may fill first, so go on until a new socket is refused at once."""
    for _ in range(100):
        sender = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK)
        stack.enter_context(sender).connect("/run/systemd/journal/socket")
        for sent in range(10_000):
            try:
                sender.send(b"PRIORITY=7\nMESSAGE=filler\n")
            except BlockingIOError:
                if sent == 0:
                    return
                break
    pytest.fail("the journal's queue did not fill")
