import zlib

import pytest

from gateway.protocols.framed import STALL, FramedLink, FramedSettings
from gateway.protocols.link import Close, Delivered, Down, Notice, Transmit, Up
from gateway.times import SECOND

HEADER = b"\x30\x01\0" + b"IXL".ljust(20, b"_") + b"S1".ljust(20, b"_")
STOP = HEADER + b"\x01" + b"\xff" * 8 + b"\x02\x50\0" + bytes(6)
NOISE = Notice("passed over bytes that are no part of a frame")


def frame(number, body):
    header = b"\x02" + len(body).to_bytes(2, "little") + bytes([number])
    return header + body + zlib.crc32(body).to_bytes(4, "little") + b"\x03"


def opened(heartbeat=None):
    link = FramedLink(FramedSettings(heartbeat=heartbeat))
    link.start(0)
    link.opened(0, 0)
    return link


def feed(link, stream, size):
    for at in range(0, len(stream), size):
        link.receive(0, stream[at : at + size], 0)


def up(heartbeat=None):
    link = opened(heartbeat)
    link.receive(0, frame(9, b""), 0)
    assert link.drain() == [Up()]
    return link


@pytest.mark.parametrize("size", [1, 100_000])
def test_numbers_start_anywhere_and_wrap_and_no_frame_is_taken_out_of_another(size):
    bodies = [HEADER + b"%d" % n + frame((201 + n) % 256, b"inner") + b"." for n in range(600)]
    stream = b"".join(frame((200 + n) % 256, body) for n, body in enumerate(bodies))
    link = opened()
    feed(link, stream, size)
    assert link.drain() == [Up(), *map(Delivered, bodies)]
    assert link.wake is None


def test_what_is_sent_is_numbered_upwards():
    link = up()
    for _ in range(300):
        link.send(b"x" * 128, 0)
    assert link.drain() == [Transmit(0, frame(n % 256, b"x" * 128)) for n in range(300)]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (frame(11, b"a"), "frame 11 came where 10 was due"),
        (frame(9, b"a"), "frame 9 came where 10 was due"),
        (frame(10, b"a").replace(b"a", b"b"), "damaged"),
        (b"noise" + frame(10, STOP).replace(b"S1", b"S2"), "damaged"),
    ],
)
def test_a_fault_closes_the_connection_and_nothing_behind_it_is_delivered(data, cause):
    link = up()
    link.receive(0, data + frame(10, b"late"), 0)
    link.receive(0, frame(10, b"later"), 0)
    close, down = link.drain()
    assert (close, cause in down.cause) == (Close(0), True)


@pytest.mark.parametrize("size", [1, 100_000])
def test_no_false_start_holds_back_the_telegram_behind_it(size):
    whole = frame(10, STOP)
    starts = [bytes([2, length, 0, 7]) for length in range(256)]
    cut_short = [whole[:end] for end in range(1, len(whole) - 1)]
    for junk in b"\0", b"GET /" * 99, b"\x02\x80" + whole[2:], *starts, *cut_short:
        link = up()
        feed(link, junk + whole, size)
        assert (link.drain(), link.wake) == ([NOISE, Delivered(STOP)], None), junk


@pytest.mark.parametrize("size", [1, 100_000])
def test_a_bad_crc_closes_at_once_whatever_the_frame_holds(size):
    link = up()
    feed(link, frame(10, STOP).replace(b"S1", b"S2"), size)
    assert Close(0) in link.drain()


def test_no_damaged_command_is_lost_unnoticed_though_nothing_follows_but_noise():
    for bit in range(8 * len(frame(10, STOP))):
        link, damaged = up(), bytearray(frame(10, STOP))
        damaged[bit // 8] ^= 1 << bit % 8
        link.receive(0, bytes(damaged), 0)
        link.receive(0, bytes(140), SECOND)
        link.tick(SECOND + STALL)
        kinds = [type(each) for each in link.drain() if each != NOISE]
        assert kinds == [Close, Down], bit


def test_a_frame_lost_in_noise_shows_as_a_gap():
    link = up()
    link.receive(0, frame(10, HEADER)[1:] + frame(11, STOP), 0)
    assert link.drain() == [NOISE, Close(0), Down("frame 11 came where 10 was due")]


def test_noise_too_short_for_a_telegram_needs_no_frame_behind_it():
    link = up()
    for number in range(10, 60):
        link.receive(0, frame(number, b"") + b"\r\n", 0)
    assert (link.drain(), link.wake, link.counters()["frame_errors"]) == ([NOISE], None, 50)


def test_a_frame_that_is_never_finished_closes_the_connection():
    link = up()
    link.receive(0, frame(10, STOP)[:-1], 0)
    assert (link.drain(), link.wake) == ([], STALL)
    link.tick(STALL)
    close, down = link.drain()
    assert (close, "a frame was left unfinished for 2 s" in down.cause) == (Close(0), True)


def test_heartbeats_are_sent_when_idle_and_a_late_command_is_not_obeyed():
    link = up(SECOND)
    link.tick(link.wake)
    assert (link.drain(), link.wake) == ([Transmit(0, frame(0, b""))], 2 * SECOND)
    link.receive(0, frame(10, b"move"), 3 * SECOND)
    assert link.drain() == [Close(0), Down("the peer was silent for 3 heartbeats of 1 s")]


def test_callers_that_never_come_up_make_one_notice_and_no_alarm():
    link, events = opened(), []
    for _ in range(5):
        link.receive(0, frame(0, b"a").replace(b"a", b"b"), 0)
        events += link.drain()
        link.opened(0, 0)
    assert [type(each) for each in events] == [Notice, *[Close] * 5]


def test_a_reply_to_an_old_connection_stays_out_of_a_new_one():
    link = up()
    link.closed(0, "gone", 0)
    link.opened(0, 0)
    link.receive(0, frame(0, b""), 0)
    link.send(b"old", 0)
    assert link.drain() == [Down("gone"), Up()]


def test_a_telegram_that_does_not_fit_takes_the_link_down():
    link = up()
    link.send(bytes(129), 0)
    assert link.drain() == [Close(0), Down("a telegram of 129 bytes does not fit into a frame")]
