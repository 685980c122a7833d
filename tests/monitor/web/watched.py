"""The real daemon on its bench, with the real monitor beside it."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from operator import attrgetter

from gateway.times import MS
from hil_rig.bench.daemon.bench import DaemonBench
from hil_rig.bench.daemon.ports import free_port
from hil_rig.bench.daemon.scratch import relocate
from tests.sites import site


def with_monitor(path, keys=""):
    """Adds the `monitor` section to a cabinet's file, and gives its port."""
    port = free_port()
    path.write_text(f"{path.read_text()}\nmonitor: {{listen: '127.0.0.1:{port}', {keys}}}\n")
    return port


class Watched:
    """The bench has a thread to itself, so that the plant lives on while a browser is awaited."""

    def __init__(self, bench, monitor, url):
        self.bench, self.monitor, self.url = bench, monitor, url
        self._thread = ThreadPoolExecutor(1)
        self._ending = False

    def do(self, verb, *arguments):
        """Calls a method of the bench, as in "network.cut", or a verb of a kind."""
        call = partial(verb, self.bench) if callable(verb) else attrgetter(verb)(self.bench)
        return self._thread.submit(call, *arguments).result()

    def __enter__(self):
        self.do("__enter__")
        self._thread.submit(self._run)
        return self

    def __exit__(self, *exception):
        self._ending = True
        self.do("__exit__", *exception)
        self._thread.shutdown()

    def _run(self):
        if not self._ending:
            self.bench.run_for(20 * MS)
            self._thread.submit(self._run)


@contextmanager
def watched(folder, *, linked=True, **keys):
    """Takes the arguments of `site`. Unless `linked`, the interlocking is cut off."""
    path = relocate(site(folder, **keys), folder / "run")
    url = f"http://127.0.0.1:{with_monitor(path)}/"
    command = [sys.executable, "-m", "gateway", "monitor", path]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as monitor:
        try:
            assert url in monitor.stderr.readline()
            with Watched(DaemonBench(path), monitor, url) as cabinet:
                cabinet.do(*(["connect"] if linked else ["network.cut", "ixl"]))
                yield cabinet
        finally:
            monitor.kill()
