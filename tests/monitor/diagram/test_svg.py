import re
from itertools import pairwise
from xml.etree import ElementTree

import pytest

from gateway.monitor.diagram.svg import Events, Levels, Mark, timing_diagram
from gateway.monitor.diagram.time_axis import TimeAxis
from gateway.times import MS, SECOND

THROW = [
    Levels("WLR", [(10 * MS, True), (3200 * MS, False)], group="W1 coils"),
    Levels("NKR", [(250 * MS, False)], initial=True, group="W1 contacts"),
    Events("reports", [(251 * MS, "no end position"), (3201 * MS, "reverse")]),
]


def draw(lanes=THROW, start=0, end=4 * SECOND, **keys):
    return ElementTree.fromstring(timing_diagram(lanes, start, end, **{"title": "t", **keys}))


def texts(svg):
    return [each.text for each in svg.findall(".//{*}text")]


def of_class(svg, name):
    return svg.findall(f".//*[@class='{name}']")


def test_it_names_groups_lanes_and_events():
    assert {"W1 coils", "WLR", "NKR", "no end position", "reverse"} <= set(texts(draw()))


def test_it_needs_nothing_that_a_strict_policy_forbids():
    svg = draw(marks=[Mark(SECOND, "late", failure=True)])
    assert {each.tag.split("}")[1] for each in svg.iter()} == {
        *("svg", "title", "text", "path", "rect")
    }
    assert not {"style", "id", "href"} & {key for each in svg.iter() for key in each.attrib}


def test_users_text_stays_text():
    odd = '<b a="1">&\x00\udc80'
    svg = draw([Events(odd, [(0, odd)], odd)], title=odd, marks=[Mark(0, odd)])
    assert texts(svg).count('<b a="1">&  ') == 4


def test_a_failure_is_marked_at_its_edge_and_not_by_colour_alone():
    svg = draw(marks=[Mark(3200 * MS, "step 3", failure=True)])
    x = float(re.match(r"M([\d.]+)", of_class(svg, "failure")[0].get("d"))[1])
    fall = float(re.search(r"V\d+H([\d.]+)V", of_class(svg, "level")[0].get("d"))[1])
    assert x == pytest.approx(fall, abs=0.5)
    assert "✗ step 3" in texts(svg)


def test_unknown_is_not_drawn_as_off():
    svg = draw([Levels("NKR", [], initial=None)])
    assert of_class(svg, "unknown")
    assert not of_class(svg, "level")


def test_edges_before_the_start_give_the_first_level():
    late = timing_diagram([Levels("a", [(0, True)])], SECOND, 2 * SECOND, title="t")
    assert late == timing_diagram([Levels("a", [], initial=True)], 0, SECOND, title="t")


def test_a_flood_gives_a_small_picture_that_counts_what_it_leaves_out():
    times = range(0, 20 * SECOND, MS)
    lanes = [
        Levels("a", [(time, bool(time // MS % 2)) for time in times]),
        Events("telegrams sent", [(time, "word") for time in times]),
    ]
    assert len(timing_diagram(lanes, 0, 20 * SECOND, title="t")) < 400_000
    shown = texts(draw(lanes, end=20 * SECOND))
    assert f"{len(times) - shown.count('word')} more" in shown


@pytest.mark.parametrize("lanes", [[], THROW])
def test_no_time_at_all_can_be_drawn(lanes):
    assert "0 s" in texts(draw(lanes, end=0, width=1))


def test_a_long_wait_is_cut_and_the_rest_keeps_one_scale():
    times = [0, 40 * MS, 80 * MS, 60 * SECOND, 60 * SECOND + 40 * MS]
    axis = TimeAxis(times, 0, times[-1], 100, 900)
    assert [(each.start, each.end) for each in axis.stretches if each.cut] == [tuple(times[2:4])]
    first, second, wait, last = (axis.x(b) - axis.x(a) for a, b in pairwise(times))
    assert first == pytest.approx(second) == pytest.approx(last)
    assert first >= 40
    assert wait > 0
    assert (axis.x(0), axis.x(times[-1])) == pytest.approx((100, 900))


def test_the_axis_can_count_from_another_zero():
    assert "0 s" in texts(draw([], start=5 * SECOND, end=6 * SECOND))
    assert "5 s" in texts(draw([], start=5 * SECOND, end=6 * SECOND, zero=0))
