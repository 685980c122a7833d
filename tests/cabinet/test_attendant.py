"""When the attendant takes a gap for a stall, and for how long it then puts the timers off."""

import pytest

from gateway.cabinet.attendant import MAX_PASSES, Attendant
from gateway.cabinet.cabinet import Cabinet
from gateway.config.load import load
from gateway.times import MS, SECOND
from tests.carriers import framed, ktcs
from tests.sites import element, rasta, site

START = 100 * SECOND


class Desk:
    """A started cabinet, with a backlog that says what the test tells it to."""

    def __init__(self, folder, link=None, waited=0, **keys):
        links = {"ixl": link or framed()}
        cabinet = Cabinet(load(site(folder, links=links, **keys)), int)
        self.lapse, self.waiting, self.closed = cabinet.lapse, False, set()
        self.attendant = Attendant(cabinet, self, START - waited)
        cabinet.sensed("plant", {}, START)
        self.effects = self.attendant.start(START)

    def unread(self):
        return self.waiting

    def closing(self, link, channel):
        return (link, channel) in self.closed

    def awake(self):
        while self.attendant.wake is not None and self.attendant.wake <= START:
            self.attendant.tick(START)
        return self


@pytest.fixture
def timed(tmp_path):
    """With a timer 100 ms after the start."""
    return Desk(tmp_path, dead_man="200ms").awake()


@pytest.mark.parametrize("link", [rasta(), ktcs()])
def test_what_comes_first_may_have_waited_since_the_sockets_were_bound(tmp_path, link):
    desk = Desk(tmp_path, link, waited=2 * SECOND)
    assert (desk.lapse.reading, desk.lapse.waited) == (True, 2 * SECOND)
    assert not any("held up" in str(each) for each in desk.attendant.tick(START))


@pytest.mark.parametrize(("gap", "waited"), [(120 * MS - 1, 0), (120 * MS, 120 * MS)])
def test_bytes_that_come_20_ms_after_a_timer_may_have_waited_all_the_gap(timed, gap, waited):
    timed.attendant.received("ixl", 0, b"", START + gap)
    assert (timed.lapse.reading, timed.lapse.waited) == (bool(waited), waited)


@pytest.mark.parametrize(("gap", "stalled"), [(20 * MS, False), (20 * MS + 1, True)])
def test_a_timer_that_is_overdue_shows_no_stall_if_the_loop_was_busy(timed, gap, stalled):
    for at in range(110 * MS, 140 * MS, 10 * MS):
        timed.attendant.look(START + at)
    timed.attendant.look(START + 130 * MS + gap)
    assert timed.lapse.reading is stalled


@pytest.mark.parametrize(
    ("gap", "waiting", "closed", "reads_on"),
    [
        (50 * MS, True, [], False),
        (50 * MS + 1, True, [], True),
        (60 * MS, False, [], False),
        (0, False, [("ixl", 0)], True),
        (0, False, [("ixl", 1)], False),
    ],
)
def test_bytes_wait_for_a_close_or_after_a_doze_for_what_lies_behind_them(
    timed, gap, waiting, closed, reads_on
):
    timed.waiting, timed.closed = waiting, closed
    timed.attendant.received("ixl", 0, b"", START + gap)
    assert (timed.lapse.reading, timed.lapse.waited) == (reads_on, 0)


def test_a_doze_holds_up_only_the_first_bytes_after_it(timed):
    timed.attendant.received("ixl", 0, b"", START + 60 * MS)
    timed.waiting = True
    timed.attendant.received("ixl", 0, b"", START + 61 * MS)
    assert not timed.lapse.reading


@pytest.mark.parametrize(("second", "left"), [(640 * MS, MAX_PASSES - 10), (641 * MS, MAX_PASSES)])
def test_a_long_second_stall_gives_a_flood_all_its_passes_again(timed, second, left):
    timed.waiting = True
    for _ in range(10):
        timed.attendant.tick(START + SECOND)
    for _ in range(left):
        timed.attendant.tick(START + SECOND + second)
    assert timed.lapse.reading
    timed.attendant.tick(START + SECOND + second)
    assert not timed.lapse.reading


def test_a_timer_waits_one_pass_for_what_is_unread(timed):
    for at in START + 100 * MS, START + 200 * MS:
        timed.waiting = True
        assert [bool(timed.attendant.tick(at)) for _ in range(2)] == [False, True]


@pytest.mark.parametrize(
    ("link", "keys", "sleep"),
    [
        (rasta(), {}, None),
        (rasta(), {"break_delay": "30ms"}, 50 * MS),
        (framed(heartbeat="200ms"), {}, 150 * MS),
    ],
)
def test_the_clock_is_looked_at_only_where_the_length_of_a_stall_matters(
    tmp_path, link, keys, sleep
):
    wake = Desk(tmp_path, link, W=element("ns", **keys)).awake().attendant.wake
    assert (wake if wake is None else wake - START) == sleep
