import zlib

import pytest

from gateway.protocols.framed import STALL, FramedLink, FramedSettings
from gateway.protocols.link import Close, Delivered, Down, Notice, Transmit, Up
from gateway.times import SECOND


def frame(number, body):
    header = b"\x02" + len(body).to_bytes(2, "little") + bytes([number])
    return header + body + zlib.crc32(body).to_bytes(4, "little") + b"\x03"


def opened(heartbeat=None):
    link = FramedLink(FramedSettings(heartbeat=heartbeat))
    link.start(0)
    link.opened(0, 0)
    return link


def up(heartbeat=None):
    link = opened(heartbeat)
    link.receive(0, frame(9, b""), 0)
    assert link.drain() == [Up()]
    return link


@pytest.mark.parametrize("size", [1, 100_000])
def test_numbers_start_anywhere_and_wrap_and_no_frame_is_taken_out_of_another(size):
    bodies = [b"%d" % n + frame((201 + n) % 256, b"inner") + b"." for n in range(600)]
    stream = b"".join(frame((200 + n) % 256, body) for n, body in enumerate(bodies))
    link = opened()
    for at in range(0, len(stream), size):
        link.receive(0, stream[at : at + size], 0)
    assert link.drain() == [Up(), *map(Delivered, bodies)]
    assert link.wake is None


def test_what_is_sent_is_numbered_upwards():
    link = up()
    for _ in range(300):
        link.send(b"x" * 85, 0)
    assert link.drain() == [Transmit(0, frame(n % 256, b"x" * 85)) for n in range(300)]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (frame(11, b"a"), "frame 11 came where 10 was due"),
        (frame(9, b"a"), "frame 9 came where 10 was due"),
        (frame(10, b"a").replace(b"a", b"b"), "damaged"),
        (frame(10, b"a" * 86), "damaged"),
        (b"\0", "damaged"),
    ],
)
def test_a_fault_closes_the_connection_and_nothing_behind_it_is_delivered(data, cause):
    link = up()
    link.receive(0, data + frame(10, b"late"), 0)
    link.receive(0, frame(10, b"later"), 0)
    close, down = link.drain()
    assert (close, cause in down.cause) == (Close(0), True)


def test_a_frame_that_is_never_finished_closes_the_connection():
    link = up()
    link.receive(0, b"\x02\x55\0" + frame(10, b"stop"), 0)
    assert (link.drain(), link.wake) == ([], STALL)
    link.tick(STALL)
    assert link.drain() == [Close(0), Down("a frame was left unfinished for 2 s")]


def test_heartbeats_are_sent_when_idle_and_a_late_command_is_not_obeyed():
    link = up(SECOND)
    link.tick(link.wake)
    assert (link.drain(), link.wake) == ([Transmit(0, frame(0, b""))], 2 * SECOND)
    link.receive(0, frame(10, b"move"), 3 * SECOND)
    assert link.drain() == [Close(0), Down("the peer was silent for 3 heartbeats of 1 s")]


def test_callers_that_never_come_up_make_one_notice_and_no_alarm():
    link, events = opened(), []
    for _ in range(5):
        link.receive(0, b"GET /", 0)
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
    link.send(bytes(86), 0)
    assert link.drain() == [Close(0), Down("a telegram of 86 bytes does not fit into a frame")]
