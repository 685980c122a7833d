"""The monitor's unit, beside the daemon's."""

from pathlib import Path

from gateway.times import SECOND
from tests.vm.guest.service import CONFIG, STATE


def test_the_monitor_comes_with_the_daemon_records_and_can_write_nothing_else(bench):
    log = f"setpriv --reuid nobody --regid fieldgate --clear-groups fieldgate log {CONFIG}"
    bench.throw("reverse")
    for _ in range(30):
        if "W21: detected reverse" in bench.attempt(f"{log} --element W21 | tail -n 20")[1]:
            break
        bench.run_for(2 * SECOND)
    else:
        raise AssertionError(bench.sh("journalctl -n 30 -u fieldgate-monitor"))
    fetch = "import urllib.request as r; print(r.urlopen('http://127.0.0.1:9470/metrics').read())"
    metrics = bench.sh(f'python3 -c "{fetch}"')
    for name in "daemon_up", "recorder_up":
        assert f'fieldgate_{name}{{cabinet="guest"}} 1' in metrics

    pid = bench.sh("systemctl show fieldgate-monitor --value --property MainPID")
    process = Path("/proc", pid)
    assert process.owner() == "fieldgate-monitor"
    assert (process / "stat").read_text().split()[18] == "10", "its nice value"
    assert list(Path("/dev").glob("gpiochip*"))
    assert not list((process / "root/dev").glob("gpiochip*"))
    as_monitor = "setpriv --reuid fieldgate-monitor --regid fieldgate --clear-groups"
    for path, writable in (STATE / "recording", 0), (STATE, 1), (STATE / "outputs.json", 1):
        assert path.exists()
        assert bench.attempt(f"{as_monitor} test -w {path}")[0] == writable, path

    invocation = bench.show_unit("InvocationID")
    bench.sh("systemctl kill --signal KILL fieldgate-monitor")
    bench.throw("normal")
    assert bench.show_unit("InvocationID") == invocation
