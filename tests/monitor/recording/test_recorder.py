import sqlite3
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import pytest

from gateway.monitor.follower import Gone, Sighting
from gateway.monitor.recording.reader import WINDOW
from gateway.monitor.recording.recorder import HELD, RESERVE
from gateway.monitor.recording.schema import RecordingError, TooNew
from gateway.monitor.recording.throws import Outcome
from gateway.settings.monitor import MB
from gateway.state.outputs import STOPPED
from gateway.times import MS, SECOND
from tests.monitor.feeds import EPOCH, contact, note


def size(site):
    return sum(each.stat().st_size for each in site.path.parent.iterdir())


def test_a_restarted_monitor_records_nothing_twice(site):
    site.notes(0, 3)
    site.restart()
    site.notes(0, 5)
    assert site.story() == ["start", *"01234"]


def test_missed_events_are_a_counted_gap(site):
    site.notes(7, 8)
    site.restart()
    site.notes(100, 101)
    assert site.story() == ["start", 7, "7", 92, "100"]
    assert site.recording.tallies() == {("gaps", ""): 2, ("missed", ""): 99}


def test_only_a_run_that_did_not_stop_in_order_has_an_unknown_end_and_only_one(site):
    site.feed([note(0, STOPPED)])
    site.notes(0, 1, "killed")
    site.notes(0, 1, "killed too")
    for _ in range(2):
        site.restart()
        site.recorder.take(Gone())
        site.recorder.commit()
    assert site.story() == ["start", STOPPED, "start", "0", None, "start", "0", None]
    site.notes(0, 1, "next")
    assert site.story()[-3:] == [None, "start", "0"]
    assert site.recording.tallies() == {("ends", ""): 2}


def test_order_survives_a_wall_clock_that_jumps_back(site):
    site.feed([note(0), note(1, wall=EPOCH - 60 * SECOND + MS), note(2)])
    back, on = "the wall clock jumped by -60.000 s", "the wall clock jumped by +60.000 s"
    assert site.story() == ["start", "0", back, "1", on, "2"]
    assert "1" not in [each.detail.get("text") for each in site.recording.events(since=EPOCH)]


def test_levels_are_unknown_after_a_gap_until_the_daemon_is_asked(site):
    site.feed([contact(0, "pNKR", True), contact(1, "fNKR", True)])
    site.feed([contact(9, "pRKR", True)], 9)
    assert site.recorder.blind
    inputs = [{"name": "pNKR", "raw": False}, {"name": "pRKR", "raw": False}]
    elements = [{"name": "W21", "outputs": [{"name": "WLR", "on": True}], "inputs": inputs}]
    status = {"elements": elements, "links": [{"name": "ixl", "ok": True}], "alarms": []}
    site.recorder.take(Sighting("another run", status | {"links": []}))
    site.recorder.take(Sighting("a", status))
    site.notes(10, 11)
    last = site.recording.latest(1)[0].id
    assert site.recording.span(last - 1, last).before.contacts == {("W21", "pRKR"): True}
    levels = site.recording.span(last, last).before
    assert levels.contacts == {("W21", "pRKR"): True, ("W21", "pNKR"): False}
    assert (levels.coils, levels.links) == ({("W21", "WLR"): True}, {"ixl": True})
    assert not site.recorder.blind


def fill(site, first, end):
    """Gives the greatest size on the way."""
    sizes = []
    for at in range(first, end, 1000):
        site.feed([note(number, "x" * 200) for number in range(at, at + 1000)], at)
        sizes.append(size(site))
    return max(sizes)


@pytest.mark.slow
def test_the_size_is_kept_and_the_oldest_span_still_has_its_levels(site):
    site.restart(max_size=20 * MB)
    site.feed([contact(0, "fNKR", True)])
    assert 15 * MB < fill(site, 1, 70_001) <= 20 * MB
    reading = site.recording.events()
    assert next(reading).id > 0
    site.restart(max_size=10 * MB)
    fill(site, 70_001, 71_001)
    assert fill(site, 71_001, 81_001) <= 10 * MB
    with pytest.raises(RecordingError, match="pruned while"):
        list(reading)
    ids = [each.id for each in site.recording.events()]
    assert ids == list(range(ids[0], 81_002))
    assert len(ids) > 5 * WINDOW
    levels = site.recording.span(ids[0], ids[0]).before
    assert levels.contacts == {("W21", "fNKR"): True}
    assert (levels.coils["W21", "WLR"], levels.links) == (False, {"ixl": False})
    assert site.recording.span(ids[0] - 1, ids[0]) is None


def test_a_reader_that_holds_a_transaction_cannot_swell_the_log(site):
    site.restart(max_size=10 * MB)
    site.notes(0, 1)
    with closing(sqlite3.connect(site.path)) as other:
        other.executescript("BEGIN; SELECT * FROM events")
        assert fill(site, 1, 10_001) < 3 * MB
        assert "another program" in site.recorder.health.trouble
    site.recorder.commit()
    assert (site.recorder.health.trouble, len(site.story())) == (None, 10_002)


@pytest.mark.slow
def test_a_full_disk_is_told_once_and_its_losses_are_counted(site, monkeypatch):
    site.notes(0, 1)
    with monkeypatch.context() as full:
        full.setattr("shutil.disk_usage", lambda _: SimpleNamespace(free=RESERVE - 1))
        site.notes(1, 17)
        assert site.recorder.health.lost == 0
        site.notes(0, 16, "wholly lost")
        site.notes(0, 16 * HELD, "b")
        health = site.recorder.health
        assert health.trouble.endswith("the disk is full")
        assert (health.lost, site.story()) == (48, ["start", "0"])
    site.recorder.commit()
    lost = "the recording could not be written, and 48 events were lost"
    assert site.story()[:7] == ["start", "0", lost, None, "start", 16, "16"]
    assert site.story()[-1] == str(16 * HELD - 1)
    assert site.said == [health.trouble, "recording again; 48 events lost so far"]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"no database" * 1000,
        lambda data: data[: len(data) // 2],
        lambda data: data[:-8192] + bytes(8192),
        lambda data: data.replace(b'{"text":"999"}', b'{"text"?"999"}'),
        lambda data: data.replace(b"fgat", b"else"),
    ],
)
def test_a_damaged_file_is_set_aside_unchanged(site, damage):
    site.notes(0, 1000)
    site.restart()
    site.path.write_bytes(damaged := damage(site.path.read_bytes()))
    with pytest.raises(RecordingError, match="cannot read"):
        site.story()
    site.path.with_name("damaged-1.sqlite").write_text("an earlier one")
    site.notes(1000, 1001)
    assert site.story() == ["start", 1000, "1000"]
    assert site.recorder.health.set_aside == ("damaged-1.sqlite", "damaged-2.sqlite")
    assert site.path.with_name("damaged-2.sqlite").read_bytes() == damaged


def test_a_recording_that_is_deleted_is_begun_anew(site):
    site.notes(0, 2)
    site.path.unlink()
    site.notes(2, 3)
    assert site.story() == ["start", 2, "2"]


def test_a_later_version_is_refused_and_left_as_it_is(site):
    site.notes(0, 1)
    site.restart()
    with closing(sqlite3.connect(site.path)) as db:
        db.execute("PRAGMA user_version = 2")
    before = site.path.read_bytes()
    for use in site.recorder.commit, site.story:
        with pytest.raises(TooNew, match="of version 2"):
            use()
    assert list(site.path.parent.iterdir()) == [site.path]
    assert site.path.read_bytes() == before


def test_a_file_of_version_1_is_read_and_continued(site):
    with closing(sqlite3.connect(site.path)) as db:
        db.executescript(Path(__file__).with_name("version1.sql").read_text())
    (throw,) = site.recording.throws()
    assert (throw.outcome, throw.times) == (Outcome.ARRIVED, {"frog": 3 * SECOND})
    assert site.recording.trends()[0].latest[-1] == 3 * SECOND
    assert site.recording.span(1, 1).before.contacts == {("W21", "fNKR"): True}
    site.notes(0, 3)
    assert site.story() == ["contact", "1", "2"]
