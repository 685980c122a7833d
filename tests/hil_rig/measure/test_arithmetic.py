import pytest

from gateway.protocols.cab_bus.frames import BusFrame, Kind, Role
from gateway.protocols.cab_bus.settings import CYCLE, SLOT, BusSettings
from gateway.times import MS
from hil_rig.measure.report import Report, Row, percentile
from hil_rig.measure.slots import Beat, Slots, beat_of
from hil_rig.peers.cab_bus.pair import Transmission

BUS = BusSettings(Role.ATP1)
GRID = [7 * MS + number * CYCLE for number in range(301)]


def test_a_percentile_is_a_value_that_was_seen():
    assert [percentile(range(200, 0, -1), each) for each in (50, 99, 100)] == [100, 198, 200]
    assert [percentile([1, 9], each) for each in (50, 99)] == [1, 9]


def test_a_perfect_beat_has_no_error():
    assert beat_of(GRID) == beat_of(GRID[:3]) == Beat(0, 0, 0, 0, 0, 0)


@pytest.mark.parametrize("late", [0, 150, 300])
def test_one_late_beat_is_the_worst_error_and_no_drift(late):
    times = [time + 5 * MS * (number == late) for number, time in enumerate(GRID)]
    assert beat_of(times) == Beat(0, 0, 5 * MS, 0, 0, 0)


def test_two_late_beats_in_three_hundred_show_at_p99():
    times = [time + 2 * MS * (number in (50, 90)) for number, time in enumerate(GRID)]
    assert (beat_of(times).median, beat_of(times).p99) == (0, 2 * MS)


@pytest.mark.parametrize("each", [10_000, -10_000])
def test_lateness_that_adds_up_is_drift(each):
    beat = beat_of([time + number * each for number, time in enumerate(GRID)])
    assert (beat.median, beat.worst) == (abs(each), abs(each))
    assert (beat.slope, beat.drift) == pytest.approx((each / CYCLE, 300 * each))


def test_skipped_beats_are_counted_and_are_errors_but_no_drift():
    assert beat_of(GRID[:100] + GRID[102:]) == Beat(0, 0, 2 * CYCLE, 0, 0, 2)


def frame(kind, source, payload=b""):
    destination = Role.MMI1 if source.is_atp else Role.ATP1
    return BUS.envelope.wrap(0, BusFrame(kind, destination, source, payload).encode())


def judged(*writes):
    slots = Slots(BUS)
    for start, source, data in writes:
        slots.see(Transmission(str(source), start, start + BUS.wire_time(len(data)), data))
    return slots


BP = 0, Role.ATP1, frame(Kind.BP, Role.ATP1)
LONG = BUS.wire_time(BUS.empty_frame + 100)


@pytest.mark.parametrize(
    ("source", "start", "outside"),
    [
        (Role.ATP1, SLOT - LONG, 0),
        (Role.ATP1, SLOT - LONG + 1, 1),
        (Role.MMI1, SLOT - 1, 1),
        (Role.MMI1, SLOT, 0),
        (Role.MMI1, CYCLE - LONG, 0),
        (Role.MMI1, CYCLE - LONG + 1, 1),
    ],
)
def test_a_frame_must_lie_wholly_in_its_senders_slot(source, start, outside):
    assert judged(BP, (start, source, frame(Kind.DATA, source, bytes(100)))).outside == outside


def test_each_frame_of_one_write_is_judged_at_its_own_time():
    data = 5 * frame(Kind.DATA, Role.ATP1, bytes(100))
    assert judged(BP, (SLOT - 3 * LONG - MS, Role.ATP1, data)).outside == 2


def test_a_bp_is_timed_from_its_first_byte_behind_stray_bytes_or_in_pieces():
    _, atp, data = BP
    slots = judged(
        (0, atp, b"\xff" * 9 + data),
        (CYCLE, atp, data[:4]),
        (CYCLE + BUS.wire_time(4), atp, data[4:]),
        (2 * CYCLE, atp, data),
    )
    assert slots.beats == pytest.approx([BUS.wire_time(9), CYCLE, 2 * CYCLE], abs=1)


def test_only_requests_after_the_first_bp_count():
    request = Role.ATP1, frame(Kind.CR, Role.ATP1)
    assert judged((-SLOT, *request), BP, (CYCLE, *request)).requests == 1


@pytest.mark.parametrize(
    ("row", "missed"),
    [
        (Row("at the target", [0.3, 9], most=0.3), False),
        (Row("over it", [0.31, 0], most=0.3), True),
        (Row("over it, backwards", [-2], most=1), True),
        (Row("none allowed", [1], most=0), True),
        (Row("none done", [0], least=1), True),
        (Row("no target", [-99]), False),
    ],
)
def test_only_the_daemons_value_is_held_to_the_target(row, missed):
    assert Report("", ["daemon", "bare"], [Row("other", [0], most=0), row]).missed is missed


def test_the_table():
    rows = [
        Row("Error", [0.1234, 1.5], "ms", most=0.3),
        Row("Skipped", [0, 12]),
        Row("Collisions", [2], most=0),
        Row("Throws", [40], least=1),
    ]
    assert str(Report("Title", ["daemon", "bare"], rows)).splitlines() == [
        "Title",
        "              daemon      bare     target",
        "Error       0.123 ms  1.500 ms  <= 0.3 ms     met",
        "Skipped            0        12",
        "Collisions         2                 none  MISSED",
        "Throws            40                 >= 1     met",
    ]
