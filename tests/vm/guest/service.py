"""The installed service: its files, and what systemd and the journal say of it."""

import json
from pathlib import Path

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
