from itertools import product

import pytest

from gateway.elements.track.behaviour import Occupancy, Refusal, TrainDetection
from gateway.elements.track.design import ResetDesign, SectionDesign, TrainDetectionDesign
from gateway.times import MS
from tests.elements.by_hand import ByHand


class Counter(ByHand):
    """It starts occupied, with its reset relay down."""

    def __init__(self, down=None, suspects=frozenset()):
        reset = ResetDesign("RR", 500 * MS, down, "out")
        section = SectionDesign("T", "front", "back", "power", reset)
        element = TrainDetection(TrainDetectionDesign((section,)))
        element.distrust(suspects)
        super().__init__(element, "back power down")
        self.section = element.sections["T"]

    def command(self, conditional=False):
        return self.section.force_clear(self.now, conditional=conditional)

    def vacate(self):
        self.set(front=1, back=0)

    def whole_reset(self):
        assert self.command() is None
        self.set(down=0)
        self.wait(530)
        self.set(down=1)

    def lose_output(self, lost=True):
        self.dead = frozenset({"RR"} if lost else ())
        self.set()

    def stall(self, ms):
        self.now += ms * MS
        self.element.tick(self.now)

    @property
    def state(self):
        return self.section.occupancy.value


def test_a_command_gives_one_pulse_and_no_vacancy():
    table = Counter()
    assert table.command() is None
    assert (table.coils_after(499), table.coils_after(1), table.coils_after(9000)) == ("RR", "", "")
    assert (table.state, table.section.cleared) == ("occupied", False)
    assert (table.element.wake, table.alarms) == (None, [])


@pytest.mark.parametrize("after", [0, 499, 500, 699])
def test_a_further_command_is_refused_until_the_relay_has_had_time_to_drop(after):
    table = Counter()
    table.command()
    table.wait(after)
    assert table.command() is Refusal.UNDER_WAY
    assert table.coils_after(max(500 - after, 0)) == ""
    assert table.coils_after(min(700 - after, 200)) == ""
    assert table.command() is None


@pytest.mark.parametrize(("vacant", "out"), [*product((False, True), (False, True, None))])
def test_fc_c_needs_its_input_and_a_section_that_is_not_vacant(vacant, out):
    table = Counter()
    table.set(front=vacant, back=not vacant, out=out)
    allowed = out is True and not vacant
    assert table.section.resettable is allowed
    assert (table.command(conditional=True) is None) is allowed
    table.set(front=0, back=1, out=1)
    assert table.coils == "RR" * allowed


def distrusted(table):
    table.set(front=1)
    table.wait(200)
    table.set(back=0)


BARS = {
    "held": (Refusal.HELD, lambda t, on: t.section.hold("rail" if on else None, t.now)),
    "output lost": (Refusal.IO_LOST, Counter.lose_output),
    "front": (Refusal.IO_LOST, lambda t, on: t.set(front=None if on else 0)),
    "power": (Refusal.IO_LOST, lambda t, on: t.set(power=None if on else 1)),
    "resettable": (Refusal.IO_LOST, lambda t, on: t.set(out=None if on else 1)),
    "reset_back": (Refusal.IO_LOST, lambda t, on: t.set(down=None if on else 1)),
    "lying": (Refusal.UNTRUSTED, lambda t, on: distrusted(t) if on else t.set(front=0, back=1)),
}


@pytest.mark.parametrize("under_way", [False, True])
@pytest.mark.parametrize("bar", BARS)
def test_what_forbids_a_reset_also_ends_one_for_good(bar, under_way):
    table, (refusal, put) = Counter("down"), BARS[bar]
    table.set(out=1)
    if under_way:
        table.command()
    put(table, True)
    assert (table.coils, table.section.resettable) == ("", False)
    assert table.command() is table.command(conditional=True) is refusal
    assert table.alarms
    put(table, False)
    assert table.coils == ""
    table.vacate()
    assert (table.state, table.section.cleared) == ("vacant", False)


@pytest.mark.parametrize("ending", [TrainDetection.link_lost, TrainDetection.halt])
def test_the_end_of_the_connection_ends_the_pulse(ending):
    table = Counter()
    table.command()
    ending(table.element, table.now)
    assert (table.coils, table.command()) == ("", Refusal.UNDER_WAY)
    table.vacate()
    assert not table.section.cleared


@pytest.mark.parametrize(("after", "credited"), [(0, True), (2699, True), (2700, False)])
def test_only_the_first_vacancy_in_time_is_due_to_the_reset(after, credited):
    table = Counter()
    table.command()
    table.wait(after)
    table.vacate()
    assert table.section.cleared is credited
    table.set(front=0, back=1)
    table.vacate()
    assert not table.section.cleared


def test_a_vacancy_that_stood_answers_the_reset_only_when_that_is_over():
    table = Counter()
    table.vacate()
    table.command()
    table.wait(699)
    assert not table.section.cleared
    table.wait(1)
    assert table.section.cleared


def test_a_relay_that_does_not_pick_has_an_alarm_until_it_does():
    table = Counter("down")
    table.command()
    table.wait(1000)
    table.vacate()
    assert table.alarms == ["T cannot be reset: RR did not pick in 500 ms (down made)"]
    assert (table.state, table.section.cleared) == ("vacant", False)
    table.whole_reset()
    assert table.alarms == []


def blip(table):
    table.set(down=0)
    assert (table.state, table.command()) == ("disturbed", Refusal.STUCK_UP)


def weld(table):
    table.command()
    table.set(down=0)
    table.wait(999)
    assert table.state == "vacant"
    table.wait(1)


def overrun(table):
    table.command()
    table.set(down=0)
    table.stall(1000)


def unseen_drop(table):
    table.command()
    table.set(down=None)
    table.wait(500)


@pytest.mark.parametrize("cause", [blip, weld, overrun, unseen_drop])
def test_after_the_relay_was_up_unasked_only_a_whole_reset_gives_vacant(cause):
    table = Counter("down")
    table.vacate()
    cause(table)
    table.set(down=1)
    restarted = Counter("down", table.element.suspects)
    for each in table, restarted:
        each.set(front=0, back=1)
        each.vacate()
        assert (each.state, each.section.relay_up) == ("disturbed", False)
        assert each.alarms == [
            "T disturbed: RR has been up unasked; see that the section is clear, and reset it"
        ]
        each.command()  # the relay does not pick
        each.wait(1000)
        each.command()
        each.set(down=0)
        each.element.link_lost(each.now)
        each.set(down=1)
        assert each.state == "disturbed"
        each.whole_reset()
        assert (each.state, each.section.cleared) == ("vacant", True)
        assert (each.element.suspects, each.alarms) == (frozenset(), [])


def test_a_back_contact_that_cannot_be_read_proves_no_vacancy():
    table = Counter("down")
    table.vacate()
    table.set(down=None)
    assert table.alarms == ["T disturbed: cannot read down"]
    assert table.section.occupancy is Occupancy.DISTURBED
    table.set(down=1)
    assert table.section.occupancy is Occupancy.VACANT


@pytest.mark.parametrize(("in_pulse", "state"), [(False, "vacant"), (True, "disturbed")])
def test_an_output_that_is_lost_in_its_pulse_may_be_on_still(in_pulse, state):
    table = Counter()
    table.vacate()
    if in_pulse:
        table.command()
    table.lose_output()
    table.wait(5000)
    table.set()
    assert table.state == state
    table.lose_output(False)
    assert (table.state, table.coils) == (state, "")
    table.command()
    table.wait(700)
    assert (table.state, table.coils, table.alarms) == ("vacant", "", [])


@pytest.mark.parametrize("down", [None, "down"])
@pytest.mark.parametrize(("ms", "state"), [(999, "vacant"), (1000, "disturbed")])
def test_a_pulse_that_a_stall_has_lengthened_counts_even_if_the_relay_was_not_seen(down, ms, state):
    table = Counter(down)
    table.vacate()
    table.command()
    table.stall(ms)
    table.wait(5000)
    assert table.state == state


@pytest.mark.parametrize("down", [None, "down"])
@pytest.mark.parametrize(("ms", "state"), [(499, "disturbed"), (500, "vacant")])
def test_a_daemon_that_died_in_a_pulse_trusts_the_count_only_after_another(down, ms, state):
    table = Counter(down)
    table.command()
    table.wait(ms)
    restarted = Counter(down, table.element.suspects)
    restarted.vacate()
    assert restarted.state == state
    restarted.whole_reset()
    restarted.wait(200)
    assert (restarted.state, restarted.element.suspects) == ("vacant", frozenset())
