"""The cab bus between two passes of the loop, and what its local programs are told."""

import pytest

from gateway.cabinet.effects import BusNews, BusWrite, Reading
from gateway.protocols.cab_bus import records
from gateway.protocols.cab_bus.frames import Record
from gateway.protocols.cab_bus.line import Connected, Disconnected, Missed
from gateway.protocols.cab_bus.records import ButtonState
from gateway.protocols.cab_bus.settings import CYCLE, SLOT
from gateway.times import MS, SECOND
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.generic_io.verbs import input_state
from tests.sites import generic_io, site


@pytest.fixture
def atp(tmp_path):
    buttons = generic_io(inputs=[{"name": "ack", "wire": "cab_bus/ack"}])
    with SimulatedBench(site(tmp_path, cab_bus={"role": "atp1"}, IO=buttons)) as bench:
        bench.news = []
        bench.taps.append(lambda x: isinstance(x, BusNews) and bench.news.append(x.news))
        yield bench


@pytest.fixture
def mmi(tmp_path):
    bus = {"role": "mmi1", "buttons": {"ack": "plant/ack"}}
    with SimulatedBench(site(tmp_path, cab_bus=bus)) as bench:
        bench.run_until(lambda: bench.bus.peer and bench.bus.player(bench.bus.peer).heard)
        yield bench


def joined(atp):
    atp.connect()
    atp.run_until(lambda: atp.bus.peer)
    return atp.bus.player("mmi1")


def sent(mmi, duration):
    """Each state of the button that an ATP hears of."""
    seen = set()

    def listen():
        seen.update(x.heard["ack"].pressed for x in mmi.bus.players.values() if "ack" in x.heard)

    mmi.run_for(duration, unless=listen)
    return seen


def test_a_frame_that_comes_due_in_other_work_is_sent_from_there(atp):
    cab = atp.cabinet.cab
    assert cab.next_frame is None, "a station that is not connected must listen first"
    joined(atp)
    atp.run_for(100 * MS)
    due = cab.next_frame
    assert atp.cabinet.speak(due - 1) == []
    assert [type(each) for each in atp.cabinet.speak(due)] == [BusWrite]
    assert cab.next_frame > due


def test_a_button_that_is_no_longer_repeated_is_disturbed_on_time(atp):
    joined(atp).station.offer(records.encode(ButtonState("ack", True)))
    atp.run_until(lambda: isinstance(atp.news[-1], Reading))
    atp.run_for(3 * CYCLE + SLOT - 1)
    assert input_state(atp, "IO", "ack") == "on"
    atp.run_for(1)
    assert atp.news[-1] == Reading(ButtonState("ack"), stale=True)
    atp.run_for(2 * MS)
    assert input_state(atp, "IO", "ack") == "disturbed"


def test_local_programs_hear_of_the_connection_of_their_toldand_of_each_change_once(atp):
    player = joined(atp)
    player.station.offer(Record(0x7F, b"not defined"))
    player.station.offer(own := Record(0x80, b"for a local program"))
    atp.run_for(300 * MS)
    atp.press("ack")
    atp.run_for(SECOND)
    atp.unplug("cab_bus")
    first, *told, lost, stale = atp.news
    assert (type(first), type(lost)) == (Connected, Disconnected)
    assert told == [own, Reading(ButtonState("ack", True))]
    assert stale == Reading(ButtonState("ack"), stale=True)


def test_a_lost_frame_is_news_and_the_connection_stands(atp):
    joined(atp)
    atp.run_for(300 * MS)
    atp.bus.pair.cut()
    atp.run_for(250 * MS)
    atp.bus.pair.mend()
    atp.run_for(500 * MS)
    assert [type(each) for each in atp.news] == [Connected, Missed]


def test_a_tap_that_was_not_yet_sent_is_lost_with_the_connection(mmi):
    mmi.press("ack")
    mmi.run_for(25 * MS)
    mmi.press("ack", down=False)
    mmi.run_for(MS)
    mmi.unplug("cab_bus")
    mmi.replug("cab_bus")
    assert sent(mmi, 1500 * MS) == {False}
    assert mmi.cabinet.cab.station.peer


def test_a_bounce_whose_end_is_still_queued_is_no_press(tmp_path):
    bus = {"role": "mmi1", "buttons": {"ack": "plant/ack", "horn": "plant/horn"}}
    with SimulatedBench(site(tmp_path, cab_bus=bus)) as bench:
        bench.run_until(lambda: bench.cabinet.cab.station.peer)
        bench.cabinet.sensed("plant", {"ack": True}, bench.now - 30 * MS)
        for levels in {"horn": False}, {"ack": False}:
            bench.cabinet.sensed("plant", levels, bench.now)
        assert sent(bench, SECOND) == {False}


@pytest.mark.parametrize(("held", "states"), [(20 * MS - 1, {False}), (20 * MS, {False, True})])
def test_a_press_counts_after_20_ms(mmi, held, states):
    mmi.press("ack")
    mmi.run_for(held)
    mmi.press("ack", down=False)
    assert sent(mmi, 500 * MS) == states
