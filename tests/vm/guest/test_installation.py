"""Installing, upgrading and removing, with no network."""

import shutil
import zipfile
from pathlib import Path

import pytest

from gateway.times import SECOND
from hil_rig.kinds.signal.plant import DeadLamp
from hil_rig.kinds.signal.verbs import aspect_of
from tests.probes import moved
from tests.vm.guest import cabinets, service
from tests.vm.guest.bench import ServiceBench
from tests.vm.guest.machine import sh
from tests.vm.guest.service import CONFIG, CURRENT, STATE, UNITS, WHEELS, install_from

ANOTHER_UNIT = "[Service]\nExecStart=sleep infinity\n[Install]\nWantedBy=multi-user.target\n"


@pytest.fixture
def release(tmp_path):
    """Makes the wheels of version 99. `edits` maps a file to text to append, or None to drop it."""

    def make(edits):
        folder = Path(shutil.copytree(WHEELS, tmp_path / "new wheels"))
        (old,) = folder.glob("fieldgate-*.whl")
        version = old.name.split("-")[1]
        new = old.with_name(old.name.replace(version, "99"))
        with zipfile.ZipFile(old) as source, zipfile.ZipFile(new, "w") as target:
            assert edits.keys() <= set(source.namelist())
            for name in source.namelist():
                data = source.read(name)
                if ".dist-info" in name:
                    data = data.replace(version.encode(), b"99")
                if (more := edits.get(name, "")) is not None:
                    target.writestr(name.replace(version, "99"), data + more.encode())
        old.unlink()
        return folder

    return make


def installation():
    return [
        CURRENT.resolve(),
        sorted(CURRENT.parent.iterdir()),
        {unit: unit.read_text() for unit in UNITS.iterdir()},
        CONFIG.read_bytes(),
    ]


def assert_refused(bench, wheels, *words):
    bench.clear()
    before, invocation = installation(), bench.show_unit("InvocationID")
    status, said = bench.attempt(install_from(wheels))
    assert status == 1
    assert all(each in said for each in words), said
    assert installation() == before
    assert bench.show_unit("InvocationID") == invocation
    assert aspect_of(bench, "S1") == "proceed"


def test_a_first_installation_starts_the_sites_cabinet():
    sh(f"{WHEELS}/systemd/uninstall --purge")
    CONFIG.parent.mkdir()
    with ServiceBench(cabinets.on_gpio()) as bench:
        said = bench.sh(install_from(WHEELS))
        assert "Dead-man: relays/31" in said
        assert said.endswith(" is running.")
        bench.connect()
        bench.throw("reverse")
    assert sh("systemctl is-enabled fieldgate") == "enabled"
    assert CONFIG.with_suffix(".state").readlink() == STATE
    assert "Dead-man" in sh(f"fieldgate check {CONFIG}")


def test_a_version_that_does_not_accept_the_configuration_is_refused(bench, release):
    wheels = release({"gateway/etc/points/mj81-parallel.yaml": None})
    assert_refused(bench, wheels, f"{CONFIG}:", "mj81-parallel", "version 99 does not accept")


def test_a_folder_that_lacks_a_wheel_is_refused(bench, release):
    wheels = release({})
    next(wheels.glob("gpiod-*")).unlink()
    assert_refused(bench, wheels, "gpiod", "version 99 could not be installed")


def test_a_version_that_does_not_start_gives_way_to_the_former(bench, release):
    wheels = release({"gateway/daemon/daemon.py": "def run(*_, **__): return 1\n"})
    before = installation()
    status, said = bench.attempt(install_from(wheels))
    assert status == 1
    assert "the former one runs again" in said
    assert installation() == before
    bench.connect()
    bench.throw("reverse")


def test_an_upgrade_keeps_the_configuration_and_brings_every_unit(bench, release):
    wheels = release({})
    (wheels / "systemd/fieldgate-another.service").write_text(ANOTHER_UNIT)
    config, former = CONFIG.read_bytes(), CURRENT.resolve()
    assert bench.sh(install_from(wheels)).endswith("fieldgate 99 is running.")
    assert CONFIG.read_bytes() == config
    assert not former.exists()
    assert "/opt/fieldgate/99-" in Path("/proc", bench.show_unit("MainPID"), "cmdline").read_text()
    assert bench.sh("systemctl is-active fieldgate-another") == "active"
    bench.connect()
    assert not moved(bench.plant["W21"])
    bench.throw("reverse")


def test_a_plain_upgrade_leaves_a_stopped_service_stopped_and_still_logs(installed, release):
    wheels = release({})
    next(wheels.glob("systemd_python-*")).unlink()
    CONFIG.write_text(cabinets.on_gpio())
    assert "It was not running" in sh(install_from(wheels))
    assert service.show("ActiveState") != "active"
    assert not list(Path("/etc/systemd/system").glob("*/fieldgate-another*"))
    assert not (UNITS / "fieldgate-another.service").exists()
    with ServiceBench(cabinets.on_gpio()) as bench:
        bench.start()
        bench.clear()
        bench.inject("S1", DeadLamp("green"))
        bench.run_for(4 * SECOND)
        assert bench.show_unit("NRestarts") == "0"
        entries = service.journal(bench.show_unit("InvocationID"), bench.sh)
    alarm = next(each for each in entries if each["MESSAGE"].startswith("ALARM S1: green"))
    assert (alarm["PRIORITY"], alarm["_TRANSPORT"]) == ("3", "stdout")


def test_removal_drops_the_outputs_and_keeps_the_site_unless_told(bench):
    def remains():
        return set(sh("find /etc /opt /usr/local /var/lib -name '*fieldgate*' -prune").split())

    bench.clear()
    config = CONFIG.read_bytes()
    bench.sh(f"{CURRENT}/systemd/uninstall")
    assert not bench.harness.on
    assert remains() == {str(CONFIG.parent), str(STATE)}
    assert CONFIG.read_bytes() == config
    assert any(STATE.iterdir())
    assert service.show("LoadState") == "not-found"

    sh(f"{WHEELS}/systemd/uninstall --purge")
    assert remains() == set()
    assert "fieldgate" not in sh("getent passwd && getent group")
