"""The drawings of other railways' points and signals, in Chromium and with the real daemon."""

import pytest
from playwright.sync_api import expect

from hil_rig.kinds.point.machine import Obstruction, Trailing
from hil_rig.kinds.point.verbs import crank, move
from hil_rig.kinds.signal.plant import BurntMain, DeadLamp
from hil_rig.kinds.signal.verbs import show
from hil_rig.plant.faults import FalseFeed
from tests.monitor.web.test_page import PHONE, assert_stale, card, fits, state
from tests.monitor.web.watched import watched
from tests.sites import element, with_indications

pytestmark = pytest.mark.slow


def assert_burning(page, name, *looks):
    expect(card(page, name).locator(".head .lit")).to_have_class([f"lit {x}" for x in looks])


def test_each_head_and_indicator_is_drawn_as_it_burns(tmp_path, page):
    page.set_viewport_size(PHONE)
    signals = {
        "S1": with_indications("de-ks", "speed_40 speed_60"),
        "UK": with_indications("uk-four-aspect", "junction_1"),
        "KR": element("kr-home"),
        "SH": element("shunt"),
    }
    with watched(tmp_path, **signals) as cabinet:
        page.goto(cabinet.url)
        assert_burning(page, "SH", "red", "white")
        assert_burning(page, "UK", "red")
        cabinet.do(show, "S1", "flashing-green", {"speed": "60"})
        cabinet.do(show, "UK", "flashing-YY")
        cabinet.do(show, "KR", "stop", {"call-on": "lit"})
        cabinet.do(show, "SH", "proceed")
        expect(state(page, "S1")).to_have_text("flashing-green, speed 60")
        assert_burning(page, "S1", "flashing green")
        assert_burning(page, "UK", "flashing yellow", "flashing yellow")
        expect(state(page, "KR")).to_have_text("stop, call-on lit")
        assert_burning(page, "KR", "red")
        assert_burning(page, "SH", "white", "white")
        upper, pivot = (x.bounding_box() for x in card(page, "SH").locator(".head .lit").all())
        assert pivot["x"] - upper["x"] == pytest.approx(pivot["y"] - upper["y"]) != 0

        cabinet.do("inject", "S1", DeadLamp("speed_60"))
        expect(card(page, "S1").locator(".figure")).to_have_text(["40"])
        expect(card(page, "S1").locator("li.named")).to_contain_text("speed")
        cabinet.do("inject", "KR", BurntMain("red"))
        expect(card(page, "KR").locator("li", has_text="on reserve")).to_contain_text("redlit")
        cabinet.do("inject", "KR", FalseFeed("route_left"))
        expect(card(page, "KR").locator("li.named .figure")).to_have_text("left")
        assert fits(page)

        cabinet.do("kill")
        assert_stale(page, "The daemon is not running")
        expect(page.locator(".flashing, .figure")).to_have_count(0)


def test_each_point_is_drawn_with_the_parts_that_it_has(tmp_path, page):
    page.set_viewport_size(PHONE)
    points = {
        "W4": element("four-wire"),
        "UK": element("uk-nwr"),
        "W5": element("high-speed-5", move_timeout="4s"),
        "HP": element("hand-point"),
    }
    with watched(tmp_path, S1=element("three-aspect"), **points) as cabinet:
        page.goto(cabinet.url)
        rows = {name: card(page, name).locator(".detection tbody th") for name in points}
        expect(rows["UK"]).to_have_text(["contactor", "machine"])
        expect(rows["HP"]).to_have_text(["blades"])
        expect(rows["W5"]).to_have_text(["WR", "tongue1", "tongue2", "tongue3", "frog1", "frog2"])
        expect(card(page, "HP")).to_contain_text("Detected only")
        expect(page.locator(".card.faulty")).to_have_count(0)

        cabinet.do(move, "UK", "reverse")
        cabinet.do(crank, "HP", "reverse")
        cabinet.do("inject", "W5", Obstruction("frog2"))
        cabinet.do(move, "W5", "reverse")
        cabinet.do("inject", "W4", Trailing("machine", through=True))
        for name in "UK", "HP":
            expect(card(page, name).locator(".turnout .set")).to_have_text("reverse")
        expect(card(page, "W5").locator(".caption")).to_have_text(["tongue", "✗ frog"])
        expect(state(page, "W4")).to_have_text("✗unintended")
        expect(card(page, "W4").locator(".contact.named", has_text="intact")).to_be_visible()
        expect(card(page, "W4").locator(".route, .lies")).to_have_count(0)
        assert fits(page)

        cabinet.do("kill")
        assert_stale(page, "The daemon is not running")
