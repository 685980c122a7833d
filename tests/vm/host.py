"""Boot the guest once and run tests/vm/guest in it. `make test-vm` starts here.

With an argument, only the tests that match it run, as under pytest's -k.
"""

import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "fieldgate-vm")
PYTHON = "/usr/bin/python3"  # the guest has the same one, so compiled wheels fit
LONGEST_SILENCE = 20 * 60
"""Seconds. Only for a guest that has hung: pytest limits each test, by the guest's clock."""
BOOT = "console=ttyS0 quiet loglevel=3 mitigations=off panic=-1 cryptomgr.notests rw"

JOB = """\
cd /share/source
PYTHONPATH=/share/site python3 -B -m pytest -v --color=no --tb=short --show-capture=no \\
    -p no:cacheprovider tests/vm/guest -k {only}
status=$?
sync
echo "guest tests ended with status $status"
sleep 1
"""
VERDICT = re.compile(r"guest tests ended with status (\d+)")


def call(*command, **options):
    subprocess.run(command, check=True, **options)


def pack_share(folder, only):
    """The guest's /share: the wheels to install, the tests, and the libraries of the tests."""
    share = folder / "share"
    call(ROOT / "systemd/make-wheels", share / "wheels")
    (wheel,) = share.glob("wheels/fieldgate-*.whl")
    (pip,) = share.glob("wheels/pip-*.whl")
    call(
        *(PYTHON, pip / "pip", "install", "--quiet", "--disable-pip-version-check"),
        *("--root-user-action=ignore", "--no-warn-conflicts", "--target", share / "site"),
        *("--constraint", ROOT / "constraints.txt", wheel, "canopen", "pytest", "pytest-timeout"),
    )
    ignore = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "tests", share / "source/tests", ignore=ignore)
    shutil.copy(ROOT / "pyproject.toml", share / "source")
    (share / "job").write_text(JOB.format(only=shlex.quote(only)))
    call("mkfs.ext4", "-q", "-d", share, folder / "share.img", "400M", stdout=subprocess.DEVNULL)


def qemu():
    return [
        *shlex.split(f"""
        qemu-system-x86_64 -M q35 -m 1024 -nic none -nodefaults -display none -no-reboot
        -serial stdio -kernel cache/vmlinuz -initrd cache/initrd
        -append '{BOOT} systemd.show_status=no systemd.unit=job.service'
        -drive file=cache/root.img,snapshot=on,format=raw,if=virtio,cache=unsafe
        -drive file=share.img,format=raw,if=virtio,readonly=on
        """),
        # A working guest's clock counts instructions, one a nanosecond. So a busy host makes the
        # tests take longer, but does not make a start or an installation miss its time limit.
        *shlex.split("-accel tcg -icount shift=0"),
        # The rig's end of the cab bus. The tests plug in the gateway's through QEMU's monitor.
        *shlex.split("""
        -device qemu-xhci -chardev socket,id=pair,path=pair.sock,server=on,wait=off
        -device usb-serial,chardev=pair,serial=RIG,always-plugged=on
        -chardev socket,id=monitor,path=monitor.sock,server=on,wait=off -mon monitor,mode=control
        -chardev socket,id=hand,path=monitor.sock
        -device virtio-serial -device virtserialport,chardev=hand,name=monitor
        """),
    ]


def boot(folder, only):
    """QEMU's own status says nothing: it is 0 even after the guest's kernel has panicked."""
    status = None
    (folder / "cache").symlink_to(CACHE)  # QEMU's options cannot hold every path
    with subprocess.Popen(
        qemu(), cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE
    ) as guest:
        signal.signal(signal.SIGALRM, lambda *_: guest.kill())
        signal.alarm(LONGEST_SILENCE)
        try:
            for raw in guest.stdout:
                signal.alarm(LONGEST_SILENCE)
                print(line := raw.decode(errors="replace").rstrip(), flush=True)
                if verdict := VERDICT.search(line):
                    status = int(verdict[1])
        finally:
            signal.alarm(0)
            guest.kill()
    return "the guest ended, or fell silent, before its tests did" if status is None else status


def main(only=""):
    call(ROOT / "tests/vm/build-guest", CACHE)
    with tempfile.TemporaryDirectory() as folder:
        pack_share(Path(folder), only)
        return boot(Path(folder), only)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
