"""A line of three blocks under two detectors, as the arguments of `site`."""

from gateway.protocols.broken_rail import BROKEN, Finding
from hil_rig.kinds.track.verbs import occupancy_of
from tests.sites import element, generic_io, train_detection

BREAK = Finding(BROKEN, 1, 1500)


def line(**keys):
    """Detector `down` covers blocks 1 and 2, and `up` covers 2 and 3. S1 protects 1 and 2."""
    return {
        "W1": element("ns"),
        "S1": element("three-aspect"),
        "S3": element("three-aspect"),
        "TDS": train_detection({"T1": "relay", "T2": "relay", "T3": "relay"}),
        "IO": generic_io([{"name": "route", "wire": "none"}]),
        "broken_rail": {
            "station": 41,
            "on_silence": "alarm",
            "rbc": "127.0.0.1:7100",
            "detectors": {"down": _detector(7001, [1, 2]), "up": _detector(7003, [2, 3])},
            "blocks": {
                1: {**_block(1, "S1"), "route_set": "IO/route"},
                2: _block(2, "S1"),
                3: _block(3, "S3"),
            },
            "signals": {11: "S1"},
            "points": {21: "W1"},
            "routes": {31: "IO/route"},
            **keys,
        },
    }


def closed(bench):
    """The blocks whose sections the interlocking sees disturbed."""
    return {n for n in (1, 2, 3) if occupancy_of(bench, f"T{n}") == "disturbed"}


def _detector(port, blocks):
    lans = [f"127.0.0.1:{port}", f"127.0.0.1:{port + 1}"]
    return {"listen": lans, "allow": ["127.0.0.1"], "blocks": blocks}


def _block(n, signal):
    return {"from": n * 1000, "to": (n + 1) * 1000, "section": f"T{n}", "signals": [signal]}
