"""The Prometheus metrics. Each scrape is made afresh, so no value can outlive its daemon."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from prometheus_client import Metric
from prometheus_client.exposition import generate_latest
from prometheus_client.registry import Collector

from gateway.client.status import Status
from gateway.monitor.recording import schema
from gateway.monitor.recording.reader import Recording
from gateway.monitor.recording.recorder import Health
from gateway.monitor.recording.schema import RecordingError
from gateway.times import SECOND

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"

METRICS = {
    "daemon_up": "Whether the daemon answers.",
    "daemon_uptime_seconds": "How long the daemon has run.",
    "healthy": "Whether fieldgate status calls the cabinet healthy.",
    "link_up": "Whether the link to the interlocking is up.",
    "link_lost_channels": "The channels that have failed while another carries the link.",
    "link_events_total": "The link's own counters.",
    "device_up": "Whether the I/O device works.",
    "element_established": "Whether the element's PDI connection is established.",
    "element_ok": "Whether the element is established and has no alarm.",
    "element_state": "1 for the present state of a point or signal.",
    "alarms": "The number of active alarms.",
    "alarm_active": "1 for each active alarm.",
    "block_open": "Whether no broken rail holds the block.",
    "detector_up": "Whether the broken-rail detector reports.",
    "cab_bus_up": "Whether the cab bus station has found its place.",
    "cab_bus_events_total": "The cab bus's counters of slots and frames.",
    "throws_total": "Recorded throws.",
    "throws_failed_total": "Recorded throws that failed.",
    "throw_last_seconds": "The machine's last full stroke.",
    "throw_recent_seconds": "The median of the machine's latest strokes.",
    "throw_baseline_seconds": "The median of the machine's first strokes.",
    "throw_creeping": "Whether the machine has become slower than its baseline allows.",
    "recorder_up": "Whether the recording can be fed, written and read.",
    "recorder_gaps_total": "Counted gaps in the recording.",
    "recorder_missed_events_total": "The events in those gaps.",
    "recorder_unknown_ends_total": "Runs of the daemon whose end is not recorded.",
    "recorder_lost_events_total": "Events let go because the recording could not be written.",
    "recorder_damaged_files": "Damaged recordings that have been set aside.",
}
"""Each name follows `fieldgate_`, and each series has the label `cabinet`."""

Sample = tuple[str, Mapping[str, str], float]


def exposition(cabinet: str, status: Status, recording: Recording, health: Health) -> bytes:
    samples = [*_daemon(status)]
    elements = status.get("elements", ())
    points = [x["name"] for x in elements if x["kind"] == "point" and x.get("driven", True)]
    recording_works = health.trouble is None
    try:
        samples += [*_recorded(recording, points)]
    except RecordingError:
        recording_works = False
    samples += [
        ("recorder_up", {}, recording_works),
        ("recorder_lost_events_total", {}, health.lost),
        ("recorder_damaged_files", {}, len(health.set_aside)),
    ]
    return generate_latest(_Scrape(cabinet, samples))


@dataclass(frozen=True)
class _Scrape(Collector):
    cabinet: str
    samples: list[Sample]

    def collect(self) -> Iterable[Metric]:
        families: dict[str, Metric] = {}
        for name, labels, value in self.samples:
            if name not in families:
                stem = name.removesuffix("_total")
                kind = "gauge" if stem == name else "counter"
                families[name] = Metric(f"fieldgate_{stem}", METRICS[name], kind)
            labelled = {"cabinet": self.cabinet, **labels}
            families[name].add_sample(f"fieldgate_{name}", labelled, float(value))
        return families.values()


def _daemon(status: Status) -> Iterator[Sample]:
    yield "daemon_up", {}, "uptime" in status
    if "uptime" not in status:
        return
    yield "daemon_uptime_seconds", {}, status["uptime"]
    yield "healthy", {}, status["health"] == "healthy"
    yield from _peers(status)
    for element in status["elements"]:
        labels = {"element": element["name"], "kind": element["kind"]}
        yield "element_established", labels, element["established"]
        yield "element_ok", labels, element["ok"]
        if "state" in element:
            yield "element_state", {**labels, "state": element["state"]}, 1
    yield "alarms", {}, len(status["alarms"])
    for alarm in status["alarms"]:
        yield "alarm_active", {"subject": alarm["subject"], "kind": alarm["kind"]}, 1
    for block in status["blocks"]:
        yield "block_open", {"block": str(block["id"])}, block["ok"]


def _peers(status: Status) -> Iterator[Sample]:
    for part in "link", "device", "detector":
        for each in status[f"{part}s"]:
            yield f"{part}_up", {part: each["name"]}, each["ok"]
    for link in status["links"]:
        yield "link_lost_channels", {"link": link["name"]}, len(link["lost_channels"])
        for event, count in link["counters"].items():
            yield "link_events_total", {"link": link["name"], "event": event}, count
    if bus := status["cab_bus"]:
        yield "cab_bus_up", {"role": bus["role"]}, bus["ok"]
        for event, count in bus["counters"].items():
            yield "cab_bus_events_total", {"role": bus["role"], "event": event}, count


def _recorded(recording: Recording, points: list[str]) -> Iterator[Sample]:
    tallies = recording.tallies()
    yield "recorder_gaps_total", {}, tallies.get((schema.GAPS, ""), 0)
    yield "recorder_missed_events_total", {}, tallies.get((schema.MISSED, ""), 0)
    yield "recorder_unknown_ends_total", {}, tallies.get((schema.UNKNOWN_ENDS, ""), 0)
    # From 0, or Prometheus would not see a point's first failure as an increase.
    for point in points:
        for name, tally in ("throws", schema.THROWS), ("throws_failed", schema.FAILED_THROWS):
            yield f"{name}_total", {"point": point}, tallies.get((tally, point), 0)
    for trend in recording.trends():
        if trend.point in points:
            labels = {"point": trend.point, "machine": trend.machine, "to": trend.target}
            yield "throw_last_seconds", labels, trend.latest[-1] / SECOND
            yield "throw_recent_seconds", labels, trend.recent / SECOND
            yield "throw_creeping", labels, trend.creeping
            if trend.baseline is not None:
                yield "throw_baseline_seconds", labels, trend.baseline / SECOND
