"""The unit as systemd sees it, and the daemon's dealings with the journal."""

import os
import socket
from pathlib import Path

import pytest

from gateway.times import SECOND
from hil_rig.kinds.signal.plant import DeadLamp
from hil_rig.kinds.signal.verbs import aspect_of
from tests.vm.guest import cabinets, service
from tests.vm.guest.bench import ServiceBench
from tests.vm.guest.machine import sh

pytestmark = pytest.mark.usefixtures("installed")


def test_systemd_analyze_finds_no_fault(record):
    units = sorted(service.UNITS.glob("fieldgate*.service"))
    assert service.UNITS / "fieldgate.service" in units
    for unit in units:
        assert sh(f"systemd-analyze verify {unit} 2>&1") == ""
        verdict = sh(f"systemd-analyze security --offline=true --threshold=20 {unit}")
        record(verdict[verdict.index("Overall exposure") :])


def test_the_daemon_has_no_privilege_and_keeps_its_state_for_its_group(bench):
    process = Path("/proc", bench.show_unit("MainPID"))
    assert process.owner() == "fieldgate"
    assert "CapBnd:\t0000000000000000" in (process / "status").read_text()
    assert bench.show_unit("StatusText")
    kept = [service.STATE, *service.STATE.iterdir()]
    assert len(kept) > 1
    for path in kept:
        assert (path.group(), path.stat().st_mode & 0o047) == ("fieldgate", 0o040), path


def test_the_drop_in_gives_real_time_priority():
    service.drop_in((service.CURRENT / "systemd/realtime.conf").read_text())
    with ServiceBench(cabinets.on_gpio()) as bench:
        bench.start()
        assert os.sched_getscheduler(int(bench.show_unit("MainPID"))) == os.SCHED_FIFO
        bench.throw("reverse")


def test_the_sandbox_lets_it_listen_and_read_a_key_beside_the_configuration():
    key = service.CONFIG.with_name("tls") / "cabinet.key"
    sh(f"umask 027 && mkdir -p {key.parent} && echo secret >{key}")
    service.drop_in(f"""[Service]
        ExecStartPre=grep -qx secret {key}
        CapabilityBoundingSet=CAP_NET_BIND_SERVICE
        AmbientCapabilities=CAP_NET_BIND_SERVICE
    """)
    link = {"type": "framed", "interlocking": "IXL", "listen": "127.0.0.1:1000"}
    cab_bus = {"port": "/dev/ttyUSB9", "role": "atp1", "socket": "cabinet.state/cab.sock"}
    links = {"ixl": link | {"allow": ["127.0.0.1"]}}
    service.CONFIG.write_text(cabinets.on_gpio(links=links, cab_bus=cab_bus))
    sh("systemctl start fieldgate")
    try:
        socket.create_connection(("127.0.0.1", 1000)).close()
        connect = f"from socket import *; socket(AF_UNIX).connect('{service.STATE}/cab.sock')"
        sh(f'setpriv --reuid nobody --regid fieldgate --clear-groups python3 -c "{connect}"')
    finally:
        sh("systemctl stop fieldgate")


def lose_the_green_lamp(bench):
    bench.clear()
    bench.inject("S1", DeadLamp("green"))
    bench.run_until(lambda: aspect_of(bench, "S1") == "caution")


def alarms_of_the_signal(bench):
    entries = service.journal(bench.show_unit("InvocationID"), bench.sh)
    return [entry for entry in entries if entry.get("ELEMENT") == "S1" and "ALARM" in entry]


def test_an_alarm_reaches_the_journal_with_its_fields(bench):
    lose_the_green_lamp(bench)
    bench.run_until(lambda: alarms_of_the_signal(bench))
    alarm = alarms_of_the_signal(bench)[-1]
    assert "green" in alarm["MESSAGE"]
    assert str(bench.settings.elements["S1"].inputs["green"]) in alarm["CHANNEL"]
    assert int(alarm["PRIORITY"]) <= 4


def test_a_stalled_journal_neither_stalls_the_loop_nor_loses_an_alarm(bench):
    invocation = bench.show_unit("InvocationID")
    with service.stalled_journal(bench.sh):
        bench.throw("reverse")
        lose_the_green_lamp(bench)
        bench.run_for(3 * SECOND)
        assert aspect_of(bench, "S1") == "caution"
    bench.run_until(lambda: alarms_of_the_signal(bench))
    assert bench.show_unit("InvocationID") == invocation
