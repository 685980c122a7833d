"""The page in headless Chromium, with the real daemon and the real monitor."""

import re
import signal
import sqlite3
from contextlib import closing

import pytest
from playwright.sync_api import expect

from gateway.monitor.recording.schema import TABLES, packed
from gateway.monitor.recording.throws import Trend
from gateway.times import MS, SECOND
from hil_rig.kinds.point.machine import Obstruction
from hil_rig.kinds.point.verbs import move
from hil_rig.kinds.signal.plant import DeadLamp
from hil_rig.kinds.signal.verbs import show
from hil_rig.kinds.track.evaluator import Miscount
from hil_rig.kinds.track.verbs import force_clear, occupy
from tests.monitor.web.watched import watched
from tests.probes import process_of
from tests.rail_site import BREAK, line
from tests.sites import element, generic_io, rasta, train_detection

PHONE = {"width": 360, "height": 740}


def card(page, name):
    return page.locator(".card", has=page.get_by_role("heading", name=name, exact=True))


def state(page, name):
    return card(page, name).locator("header .badge")


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def assert_stale(page, cause):
    expect(page.get_by_role("alert")).to_contain_text(re.compile(f"NOT LIVE.*{cause}"))
    expect(page.locator(".card .badge:not(.unknown), .lit, .route, .lies")).to_have_count(0)
    expect(page.locator(".card .level:not(.unknown)")).to_have_count(0)
    expect(state(page, "S1")).to_have_text("?unknown")
    expect(page).to_have_title("test: NOT LIVE")


def assert_proceed(page):
    expect(state(page, "S1")).to_have_text("proceed")
    expect(page.locator(".lit.green")).to_have_count(1)
    expect(page.get_by_role("alert")).to_be_hidden()


@pytest.fixture
def cleared(tmp_path, page):
    """A page that shows a signal at proceed, and something of every other kind."""
    others = {"TDS": train_detection({"T1": "relay"}), "IO": generic_io(["lamp"], ["key"])}
    with watched(tmp_path, W1=element("ns"), S1=element("three-aspect"), **others) as cabinet:
        page.goto(cabinet.url)
        cabinet.do(show, "S1", "proceed")
        card(page, "W1").get_by_role("button", name="Relays").click()
        assert_proceed(page)
        yield cabinet


@pytest.mark.slow
def test_the_page_follows_a_throw_a_jammed_frog_and_the_daemon_s_death(tmp_path, page):
    point = element("mj81-parallel", move_timeout="6s")
    with watched(tmp_path, W21=point, S1=element("three-aspect")) as cabinet:
        page.goto(cabinet.url)
        expect(state(page, "W21")).to_have_text("✓normal")
        cabinet.do(move, "W21", "reverse")
        expect(state(page, "W21")).to_have_text("✓reverse")
        expect(page.locator(".turnout .set")).to_have_text("reverse")

        cabinet.do("inject", "W21", Obstruction("frog"))
        cabinet.do(move, "W21", "normal")
        expect(state(page, "W21")).to_have_text("↔moving to normal")
        alarm = page.locator(".alarms > li", has_text="W21: frog did not reach normal in 6 s")
        expect(alarm).to_contain_text(re.compile(r"fNKR open for [\d.]+ s plant/W21.fNKR"))
        expect(state(page, "W21")).to_have_text("✗no end position")
        expect(page.locator(".turnout .caption")).to_have_text(["tongue", "✗ frog"])
        expect(page.locator(".contact.named", has_text="fNKR")).to_contain_text("open")
        expect(page.locator(".contact.named")).to_have_count(1)
        expect(page.locator(".alarms > li")).to_have_count(1)
        expect(page.locator(".alarms .wire")).to_have_text(["plant/W21.fNKR"])
        expect(page.locator(".route")).to_have_count(0)

        alarm.get_by_role("link", name="What happened before").click()
        diagram = page.locator("svg.timing")
        expect(diagram).to_contain_text("✗ frog did not reach normal")
        expect(diagram).to_contain_text("fNKR")
        expect(diagram).to_contain_text("move point: position right")
        expect(page.locator("#events")).to_contain_text("contact pNKR made")
        expect(page.locator("#times")).to_contain_text("frog to reverse")
        page.locator("#throws tr", has_text="arrived").get_by_role("link").click()
        expect(diagram).to_contain_text("W21 to reverse: arrived")

        page.get_by_role("link", name="Panel").click()
        cabinet.do("kill")
        assert_stale(page, "The daemon is not running")
        expect(page.locator("#alarms")).to_contain_text("Alarms when last heard")


def test_the_daemon_s_death_takes_every_value_off_the_page(cleared, page):
    cleared.do("kill")
    assert_stale(page, "The daemon is not running")
    cleared.do("restart")
    expect(state(page, "S1")).to_have_text("stop")


@pytest.mark.slow
def test_a_hung_or_dead_monitor_and_a_hung_daemon_do_so_too(cleared, page):
    cleared.monitor.send_signal(signal.SIGSTOP)
    assert_stale(page, "")
    cleared.monitor.send_signal(signal.SIGCONT)
    assert_proceed(page)
    process_of(cleared.bench).send_signal(signal.SIGSTOP)
    assert_stale(page, "The daemon does not answer")
    cleared.do("kill")
    cleared.monitor.kill()
    assert_stale(page, "The monitor does not answer")


@pytest.mark.slow
def test_a_tab_that_has_slept_shows_nothing_old_for_even_one_frame(cleared, page):
    for sleep in (
        "const now = Date.now; Date.now = () => now() + 3_600_000",
        "Object.defineProperty(document, 'hidden', {value: true, configurable: true})",
    ):
        shown = page.evaluate(f"""() => {{
            {sleep};
            document.dispatchEvent(new Event("visibilitychange"));
            delete document.hidden;
            return document.body.innerText;
        }}""")
        assert "NOT LIVE" in shown
        assert "proceed" not in shown
        assert_proceed(page)


@pytest.mark.slow
def test_a_lost_channel_is_shown_while_it_is_known(tmp_path, page):
    with watched(tmp_path, links={"ixl": rasta(channels=2)}, S1=element("three-aspect")) as cabinet:
        page.goto(cabinet.url)
        cabinet.do("network.cut", "ixl", 1)
        expect(card(page, "Links")).to_contain_text("channel 1 lost")
        expect(page).to_have_title("test: faulty")
        cabinet.do("kill")
        assert_stale(page, "daemon")


@pytest.mark.slow
def test_a_name_with_markup_is_text_everywhere(tmp_path, page):
    name = '<q>&amp;"W1'
    with watched(tmp_path, **{name: element("ns", move_timeout="1s")}) as cabinet:
        page.goto(cabinet.url)
        cabinet.do("inject", name, Obstruction("machine"))
        cabinet.do(move, name, "reverse")
        expect(page.locator("#elements h3")).to_have_text(name)
        expect(page.locator("#alarms")).to_contain_text(f"{name}: machine did not reach")
        expect(page.locator("q")).to_have_count(0)
        card(page, name).get_by_role("link", name="History").click()
        for place in "#throws", "#events", "svg.timing", "#subject":
            expect(page.locator(place)).to_contain_text(name)
        expect(page.locator("q")).to_have_count(0)


@pytest.mark.slow
def test_every_kind_of_part_is_shown_on_a_phone(tmp_path, page):
    page.set_viewport_size(PHONE)
    with watched(tmp_path, **line(), cab_bus={"role": "atp1"}) as cabinet:
        page.goto(cabinet.url)
        cabinet.do("press", "ack")
        cabinet.do("rail.detect", "down", BREAK)
        cabinet.do(occupy, "T3")
        cabinet.do("inject", "S3", DeadLamp("red"))
        expect(card(page, "Broken rail")).to_contain_text("Block 1✗helddown reported a broken")
        expect(card(page, "TDS")).to_contain_text("T1✗disturbedT2vacantT3!occupied")
        expect(card(page, "S3").locator(".named")).to_have_text("reddark◀")
        expect(card(page, "IO")).to_contain_text("routeoutputoff")
        expect(card(page, "Links")).to_contain_text("ixl to IXL✓up for")
        expect(card(page, "atp1")).to_contain_text("ackpressed true")
        expect(page.locator(".slot", has_text="mmi1").locator(".good").first).to_be_visible()
        card(page, "W1").get_by_role("button", name="Relays").click()
        expect(card(page, "W1").get_by_role("row", name="NKR made").last).to_contain_text("W1.NKR")
        assert fits(page)
        page.get_by_label("Faulty only").check()
        expect(card(page, "W1")).to_be_hidden()
        expect(card(page, "S3")).to_be_visible()
        cabinet.do("unplug", "cab_bus")
        expect(page.locator(".cells li:last-child")).to_have_text(["0", "0"])


def record_a_slowing_frog(path):
    """Thirty throws, whose events have been pruned."""
    path.parent.mkdir(parents=True)
    trends = [Trend("W21", machine, "reverse") for machine in ("tongue", "frog")]
    with closing(sqlite3.connect(path)) as db, db:
        db.executescript(TABLES)
        for n in range(1, 31):
            times = {"tongue": (3000 + n % 3 * 40) * MS, "frog": (3000 + n * n) * MS}
            throw = n, n, "W21", "reverse", n * 86400 * SECOND, 4 * SECOND, "arrived", None
            db.execute("INSERT INTO throws VALUES (?,?,?,?,?,?,?,?,?)", (*throw, packed(times)))
            trends = [each.after(times[each.machine]) for each in trends]
        rows = [(x.point, x.machine, x.target, packed(x.first), packed(x.latest)) for x in trends]
        db.executemany("INSERT INTO trends VALUES (?,?,?,?,?)", rows)


@pytest.mark.slow
def test_a_slowing_machine_is_warned_of_and_plotted_even_with_no_daemon(served, page):
    record_a_slowing_frog(served.recording.path)
    page.goto(f"http://{served.settings.listen}/")
    expect(page.locator("#upkeep li")).to_have_text(
        ["!warning W21: frog is slowing: 3.78 s to reverse, up from 3.02 s"]
    )
    page.get_by_role("link", name="W21").click()
    expect(page.get_by_label("History of")).to_have_value("W21")
    expect(state(page, "frog to reverse")).to_have_text("!slowing")
    expect(card(page, "tongue to reverse").locator("circle")).to_have_count(30)
    expect(state(page, "tongue to reverse")).to_have_count(0)
    expect(page.locator("#throw")).to_contain_text("Its events have made way for newer ones")
    page.get_by_role("link", name="Older throws").click()
    expect(page.locator("#throws tbody tr")).to_have_count(5)


@pytest.mark.slow
def test_one_fault_is_found_among_320_elements(tmp_path, page):
    points = {f"W{n}": element("mj81-parallel") for n in range(160)}
    signals = {f"S{n}": element("four-aspect") for n in range(160)}
    page.set_viewport_size(PHONE)
    with watched(tmp_path, linked=False, **points, **signals) as cabinet:
        page.goto(cabinet.url)
        expect(page.locator("#elements .card")).to_have_count(320)
        assert fits(page)
        cabinet.do("force", "W159", "fNKR", False)
        expect(page.locator("#alarms")).to_contain_text("W159: frog not detected")
        page.get_by_role("searchbox").fill("s77.gr")
        expect(page.locator("#elements h3")).to_have_text(["S77"])


@pytest.mark.slow
def test_an_axle_counter_shows_that_it_may_be_reset_and_then_the_reset(tmp_path, page):
    counter = train_detection({"A1": "relay reset resettable", "T1": "relay"})
    counter["sections"]["A1"]["reset_pulse"] = "10s"
    with watched(tmp_path, TDS=counter) as cabinet:
        page.goto(cabinet.url)
        notes = card(page, "TDS").locator(".sections small")
        cabinet.do("inject", "A1", Miscount("A1"))
        expect(notes).to_have_text(["a conditional reset (FC-C) is allowed"])
        cabinet.do(force_clear, "A1", "conditional")
        expect(notes).to_have_text(["being reset"])
        cabinet.do("kill")
        expect(notes).to_have_count(0, timeout=5000)
