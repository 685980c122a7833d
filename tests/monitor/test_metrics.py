import re
from contextlib import closing
from pathlib import Path

import pytest
import yaml
from prometheus_client.parser import text_string_to_metric_families

from gateway.cabinet.view import views
from gateway.monitor.metrics import METRICS, exposition
from gateway.monitor.recording.recorder import Health
from gateway.monitor.sources import Sources
from gateway.monitor.web.routes import Routes
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.point.machine import Obstruction
from tests import sites
from tests.monitor.feeds import Site, throw
from tests.rail_site import line

ROOT = Path(__file__).parents[2]


def samples(body):
    return [x for family in text_string_to_metric_families(body.decode()) for x in family.samples]


def scrape(site, bench):
    status = {name: [] for name in ("alarms", "blocks", "detectors", "cab_bus")}
    for section, view in views(bench.cabinet, lambda _: None):
        status.setdefault(section, []).append(view)
    status |= {"uptime": 1, "health": "faulty", "cab_bus": next(iter(status["cab_bus"]), None)}
    return samples(exposition('a "b"\n', status, site.recording, Health()))


@pytest.fixture
def jammed(site):
    with site.simulated() as bench:
        for end in ("reverse", "normal") * 10:
            throw(bench, end)
        bench.inject("W21", Obstruction("frog"))
        throw(bench, "reverse")
        bench.record()
        return scrape(site, bench)


def test_a_jammed_frog_shows(jammed):
    values = {(x.name.removeprefix("fieldgate_"), *x.labels.values()): x.value for x in jammed}
    name = 'a "b"\n'
    assert values["alarm_active", name, "throw", "W21"] == 1
    assert values["element_ok", name, "W21", "point"] == 0
    assert (values["throws_total", name, "W21"], values["throws_failed_total", name, "W21"]) == (
        21,
        1,
    )
    tongue, frog = (
        values["throw_last_seconds", name, x, "W21", "normal"] for x in ("tongue", "frog")
    )
    assert 1 < tongue < frog < 12


def test_every_metric_is_given_and_documented_and_the_rules_name_no_other(site, jammed, tmp_path):
    (folder := tmp_path / "line").mkdir()
    with SimulatedBench(sites.site(folder, **line(), cab_bus={"role": "atp1"})) as bench:
        bench.connect()
        bench.run_until(lambda: bench.cabinet.cab.station.counters)
        given = jammed + scrape(site, bench)
    labels = {each.name: each.labels.keys() for each in given}
    assert labels.keys() == {f"fieldgate_{name}" for name in METRICS}
    manual = (ROOT / "docs/monitor.md").read_text()
    assert [name for name in METRICS if f"`{name}`" not in manual] == []
    (group,) = yaml.safe_load((ROOT / "etc/prometheus-alerts.yml").read_text())["groups"]
    for rule in group["rules"]:
        names = re.findall(r"fieldgate_\w+", rule["expr"])
        assert set(names) <= labels.keys(), rule
        named = re.findall(r"\$labels\.(\w+)", rule["annotations"]["summary"])
        assert set(named) <= (labels[names[0]] if names else {"instance"}), rule


def test_with_no_daemon_only_the_recorder_has_values(site, jammed):
    sources = Sources(site.config, site.settings, lambda: Health("the disk is full", 7))
    values = {each.name: each.value for each in samples(Routes(sources).answer("/metrics").body)}
    assert values.pop("fieldgate_daemon_up") == values["fieldgate_recorder_up"] == 0
    assert all(name.startswith("fieldgate_recorder_") for name in values)
    assert values["fieldgate_recorder_lost_events_total"] == 7


def test_a_damaged_recording_does_not_take_the_metrics_down(site):
    site.path.write_text("no database" * 100)
    body = Routes(Sources(site.config, site.settings)).answer("/metrics").body
    assert b'fieldgate_recorder_up{cabinet="test"} 0' in body


def test_any_number_of_viewers_share_one_look(site, monkeypatch):
    looks, clock = [], iter([1, 1, 1.1, 1.19, 1.21, 1.21])
    monkeypatch.setattr("gateway.monitor.sources.look", looks.append)
    monkeypatch.setattr("gateway.monitor.sources.monotonic", lambda: next(clock))
    sources = Sources(site.config, site.settings)
    for _ in range(4):
        sources.status()
    assert len(looks) == 2


def test_only_a_point_with_a_drive_has_its_throws_counted(tmp_path):
    site = Site(tmp_path, W21=sites.element("four-wire"), H1=sites.element("hand-point"))
    with closing(site.recorder), site.simulated() as bench:
        throw(bench, "reverse")
        bench.record()
        counts = [x for x in scrape(site, bench) if x.name == "fieldgate_throws_total"]
    assert {x.labels["point"]: x.value for x in counts} == {"W21": 1}
