"""An import costs time at the start and memory ever after. Later, it would wait for a disk."""

import os
import re

import pytest

from gateway.client.status import fetch_status
from hil_rig.bench.daemon.bench import DaemonBench
from hil_rig.kinds.point.verbs import move, position_of
from tests.carriers import framed, ktcs, rasta_tcp
from tests.rail_site import line
from tests.sites import element

OPEN = "(everything is open)"
SPY = """import gc, sys
if "gateway" in sys.orig_argv:
    record, freeze = open({record!r}, "w", buffering=1), gc.freeze
    gc.freeze = lambda: (print({open!r}, file=record), freeze())

    class Spy:
        find_spec = lambda name, *_: print(name, file=record)

    sys.meta_path.insert(0, Spy)
"""
NOT_ASKED_FOR = re.compile(
    r"\.(cab|cab_bus|rail|broken_rail|framed|ktcs|tls|signal|generic_io|track|monitor\.)\b"
    r"|gpio|canopen|^(serial|_ssl|shutil|decimal|difflib|hashlib|random)$"
)


@pytest.fixture
def imports(config, tmp_path, monkeypatch):
    """What a daemon imports until everything is open, and then while it throws and is watched."""

    def of(**keys):
        (spy := tmp_path / "spy").mkdir()
        record = spy / "imports"
        (spy / "sitecustomize.py").write_text(SPY.format(record=str(record), open=OPEN))
        monkeypatch.setenv("PYTHONPATH", str(spy), prepend=os.pathsep)
        with DaemonBench(path := config(**keys)) as bench:
            bench.connect()
            move(bench, "W1", "reverse")
            bench.run_until(lambda: position_of(bench, "W1") != "normal")
            assert fetch_status(path)["elements"]
            early, late = record.read_text().split(OPEN)
        return early.split(), late.split()

    return of


def test_a_cabinet_of_points_imports_nothing_else(imports):
    early, late = imports(W1=element("ns"))
    assert {"drivers.wire", "gateway.elements.point.kind"} <= set(early)
    assert ([*filter(NOT_ASKED_FOR.search, early)], late) == ([], [])


@pytest.mark.parametrize("link", [framed, ktcs, rasta_tcp])
def test_all_that_a_cabinet_needs_is_imported_before_it_begins(imports, link):
    bus = {"port": "cab.tty", "role": "atp1", "points": ["W1"]}
    early, late = imports(links={"ixl": link()}, cab_bus=bus, **line())
    assert {"gateway.cabinet.cab.station", "gateway.daemon.local.rail_port"} <= set(early)
    assert late == []
