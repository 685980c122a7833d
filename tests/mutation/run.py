"""The mutation run of `make mutants`, in a scratch copy of the project. See docs/mutation.md."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def copy(root, scratch):
    for part in "gateway", "drivers", "hil-rig", "etc", "tests":
        shutil.copytree(root / part, scratch / part, ignore=shutil.ignore_patterns("__pycache__"))
    for part in "pyproject.toml", "constraints.txt":
        shutil.copy(root / part, scratch)


def main(arguments):
    # Ctrl-C reaches the campaign too, which must have ended before its folder is removed.
    signal.signal(signal.SIGINT, lambda *_: None)
    signal.signal(signal.SIGTERM, lambda *_: None)
    with tempfile.TemporaryDirectory(prefix="mutation-") as folder:
        scratch = Path(folder).resolve()
        copy(ROOT, scratch)
        (scratch / "tmp").mkdir()
        environment = {
            **os.environ,
            "PYTEST_ADDOPTS": "",  # the campaign runs pytest without most of its plugins
            "PYTHONPATH": f"{scratch}{os.pathsep}{scratch / 'hil-rig'}",
            "PYTHONHASHSEED": "0",
            "PYTHONDONTWRITEBYTECODE": "",
            "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
            "TMPDIR": str(scratch / "tmp"),
        }
        command = ["-m", "tests.mutation.campaign", "--cache", ROOT / ".mutation_cache", *arguments]
        with subprocess.Popen([sys.executable, *command], cwd=scratch, env=environment) as campaign:
            signal.signal(signal.SIGTERM, lambda *_: campaign.send_signal(signal.SIGINT))
            return campaign.wait()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
