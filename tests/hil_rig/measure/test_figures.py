"""Each figure runs, briefly, and sees a daemon that was spoilt on purpose. No time is asserted."""

import os
import time

import pytest

from gateway.times import MS
from hil_rig.bench.harness import BenchError
from hil_rig.measure import cab_bus, cabinets, flood, latency, load, rest, scale, start, usage
from hil_rig.measure.children import python


@pytest.fixture(autouse=True)
def small(monkeypatch):
    monkeypatch.setattr(cabinets, "USUAL", 5)
    monkeypatch.setattr(cabinets, "LARGE", 10)


@pytest.fixture
def spoil(tmp_path, monkeypatch):
    """Runs some code in every daemon as it starts."""

    def plant(code):
        folder = tmp_path / "spoilt"
        folder.mkdir()
        guarded = f"import sys\nif 'gateway' in sys.orig_argv:\n    exec({code!r}, {{}})\n"
        (folder / "sitecustomize.py").write_text(guarded)
        monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)

    return plant


def taken(figure, folder, *arguments):
    report = figure.measure(folder, lambda _: None, *arguments)
    assert len(str(report).splitlines()) == 2 + len(report.rows)
    return {row.label: row for row in report.rows}


def test_latency_is_judged_by_its_median_against_the_relay_and_by_its_own_p99():
    daemon, relay = (300_000,) * 98 + (MS + 1,) * 2, (100_000,) * 100
    assert [(row.values, row.missed) for row in latency.rows("way", daemon, relay)] == [
        ([0.3, 0.1], False),
        ([pytest.approx(3)], False),
        ([1.000001, 0.1], True),
    ]
    assert latency.rows("way", (301,), (100,))[1].missed


def test_a_share_of_a_core():
    assert usage.Usage(3000, 45, 0, 0).percent_since(usage.Usage(1000, 5, 0, 0)) == 2


def test_the_kernels_count_of_cpu_time_is_that_of_the_process_itself():
    before, counted, after = (
        time.process_time_ns(),
        usage.usage_of(os.getpid()),
        time.process_time_ns(),
    )
    assert before <= counted.cpu <= after


def test_a_process_that_has_ended_is_a_failure_of_the_bench():
    with python("-c", "") as child:
        child.wait()
        with pytest.raises(BenchError, match="ended while it was being measured"):
            usage.usage_of(child.pid)


@pytest.mark.slow
def test_latency_sees_a_daemon_that_dawdles(tmp_path, spoil):
    spoil(
        "import time\nfrom gateway.elements.point.behaviour import Point\ntick = Point.tick\n"
        "Point.tick = lambda *given: (time.sleep(0.002), tick(*given))"
    )
    rows = taken(latency, tmp_path, 7)
    assert [rows[f"{way}, p99"].missed for way in latency.WAYS] == [True, True]
    assert all(len(rows[f"{way}, median"].values) == 2 for way in latency.WAYS)


@pytest.mark.slow
def test_rest_sees_a_daemon_that_polls_and_hoards(tmp_path, spoil):
    spoil(
        "import datetime, sys\nfrom drivers import wire\nsys.hoard = b'x' * 35_000_000\n"
        "supervisor, poll = wire.Supervisor, datetime.timedelta(milliseconds=5)\n"
        "wire.Supervisor = lambda name, connect, _, *rest: supervisor(name, connect, poll, *rest)"
    )
    rows = taken(rest, tmp_path, 1, 1)
    assert rows["Resident memory"].missed
    assert rows["Wake-ups beyond one a heartbeat"].missed
    assert not rows["Heartbeats, in and out"].missed


@pytest.mark.slow
def test_start_sees_a_daemon_that_oversleeps(tmp_path, spoil):
    spoil("import time; time.sleep(0.5)")
    rows = taken(start, tmp_path, 1)
    safe, ready = rows["To outputs held safe, median"], rows["To ready, median"]
    assert (safe.missed, ready.missed, len(safe.values)) == (True, True, 3)
    assert safe.values[0] < ready.values[0]
    against = rows["The same, against Python with asyncio"]
    assert (against.values, against.most) == ([ready.values[0] / safe.values[2]], 3)


def test_safe_state_sees_a_command_that_oversleeps(tmp_path, spoil):
    spoil("import time; time.sleep(0.5)")
    times, against = start.measure_safe_state(tmp_path, lambda _: None, 1).rows
    assert times.values[0] > 500
    assert (against.values, against.most) == ([times.values[0] / times.values[1]], 6)


def test_safe_state_gives_no_figure_for_a_pin_that_is_driven_on(tmp_path, spoil):
    spoil("import drivers.device as d\nLine = d.Line\nd.Line = lambda x, low: Line(x, not low)")
    with pytest.raises(BenchError, match="did not begin by driving its pin off"):
        start.measure_safe_state(tmp_path, lambda _: None, 1)


@pytest.mark.slow
def test_scale_counts_every_throw_and_sees_one_that_is_lost(tmp_path, spoil, monkeypatch):
    spoil(
        "from gateway.cabinet.controller import Controller as C\nobey = C._obey\n"
        "C._obey = lambda self, *given: self.settings.name == 'W7' or obey(self, *given)"
    )
    monkeypatch.setattr(load, "PATIENCE", 4000 * MS)
    rows = taken(scale, tmp_path, 1)
    assert rows["Throws completed"].values == (9, 5)
    assert rows["Throws lost, in both"].values == [1]
    assert rows["Throws lost, in both"].missed


@pytest.mark.slow
def test_flood_sees_a_daemon_that_logs_every_stranger(tmp_path, spoil):
    spoil("from gateway.daemon.network import strangers\nstrangers._is_round = lambda count: True")
    rows = taken(flood, tmp_path, 2)
    assert rows["Log lines, other than of throws"].missed
    assert rows["Idle connections, at the end"].values[0] > 0
    assert min(rows["Throws completed"].values) > 0


@pytest.mark.slow
def test_the_cab_bus_is_measured_under_its_load(tmp_path):
    rows = taken(cab_bus, tmp_path, 10, 5)
    for label in "Throws completed", "Status requests answered", "Records to the MMI":
        assert not rows[label].missed
