"""Each kind of point in `status` and in the wiring table."""

from gateway.cabinet.view import views
from gateway.client.status_text import status_text
from gateway.config.load import load
from gateway.elements.point.behaviour import Point
from gateway.elements.point.view import heading, view
from hil_rig.bench.simulated.bench import SimulatedBench
from tests.elements.point.table import Table, mj81
from tests.sites import design, element, site


def viewed(table):
    return view(table.element, table.contacts)


def test_a_point_with_a_wr():
    seen = viewed(mj81())
    assert (seen["driven"], seen["direction"]) == (True, None)
    assert seen["control"]["detected"] == "normal"
    assert [(x["part"], x["trailed"], x["trailed_inputs"]) for x in seen["machines"]] == [
        ("tongue", False, []),
        ("frog", False, []),
    ]


def test_direction_contactors_and_a_trailing_contact():
    table = Table(Point(design("four-wire")), "NKR intact")
    assert viewed(table)["combined"] == {"unlocked": False, "normal": True, "reverse": False}
    table.set(to_reverse=1, intact=0)
    seen = viewed(table)
    assert (seen["state"], seen["control"]) == ("unintended", None)
    assert seen["combined"]["unlocked"] is True
    assert seen["direction"] == {
        "normal": {"up": False, "inputs": ["to_normal"]},
        "reverse": {"up": True, "inputs": ["to_reverse"]},
    }
    assert [(x["trailed"], x["trailed_inputs"]) for x in seen["machines"]] == [(True, ["intact"])]
    table.set(to_normal=None, intact=None)
    seen = viewed(table)
    assert (seen["direction"]["normal"]["up"], seen["machines"][0]["trailed"]) == (None, None)


def test_a_hand_point():
    seen = viewed(Table(Point(design("hand-point")), "RKR"))
    assert (seen["state"], seen["driven"], seen["able"]) == ("reverse", False, False)
    assert (seen["control"], seen["direction"], seen["combined"]["unlocked"]) == (None, None, False)


def test_the_wiring_table_says_how_each_point_moves(tmp_path):
    path = site(tmp_path, A=element("uk-nwr"), B=element("high-speed-5"), C=element("hand-point"))
    lines = [line for x in load(path).elements.values() for line in heading(x.design, x)]
    assert [line.split("normal is right, ")[1] for line in lines] == [
        "moves within 9 s",
        "moves within 15 s, machines start 200 ms apart",
        "detection only",
    ]


def test_status_speaks_only_of_what_a_point_has(tmp_path):
    with SimulatedBench(site(tmp_path, A=element("four-wire"), B=element("hand-point"))) as bench:
        bench.connect()
        elements = [x for part, x in views(bench.cabinet, lambda _: None) if part == "elements"]
    elements[0]["machines"][0]["trailed"] = True
    status = dict.fromkeys(("alarms", "links", "devices", "cab_bus", "detectors", "blocks"), ())
    status |= {"cabinet": "test", "health": "healthy", "uptime": 1, "elements": elements}
    _, driven, by_hand = status_text(status).split("\n\n")
    assert ("WR" in driven, "unlocked" in driven, "unlocked" in by_hand) == (False, True, False)
    assert ["TRAILED", "machine"] in [line.split() for line in driven.splitlines()]
    assert [each["ok"] for each in elements] == [True, True]
