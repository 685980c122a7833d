import pytest

from gateway.protocols.ktcs.frames import KtcsSettings
from gateway.protocols.ktcs.link import KtcsLink
from gateway.protocols.ktcs.receiver import MAX_LAG
from gateway.protocols.ktcs.sender import MAX_WAITING
from gateway.protocols.link import Close, Delivered, Down, Transmit, Up
from gateway.times import MS, SECOND

TELEGRAM, POLL, ACK, NAK = 0x01, 0x05, 0x06, 0x15
HEADER = b"\x30\x01\0" + b"IXL".ljust(20, b"_") + b"S1".ljust(20, b"_")


def frame(number, op, data=b""):
    """With a CRC of its own making: x^16 + x^15 + x^2 + 1, low byte first."""
    covered, crc = bytes([1 + len(data), 0, number % 256, op]) + data, 0
    for byte in covered:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0xA001 * (crc & 1)
    return b"\x02" + covered + crc.to_bytes(2, "little") + b"\x03"


def up(lans=1):
    """The peer's next number is 10."""
    link = KtcsLink(KtcsSettings(), lans)
    link.start(0)
    for lan in range(lans):
        link.opened(lan, 0)
    link.receive(0, frame(9, POLL), 0)
    assert link.drain() == [Up(), Transmit(0, frame(9, ACK))]
    return link


def only(kind, events):
    return [each for each in events if isinstance(each, kind)]


def test_a_repeat_is_acknowledged_again_and_delivered_once():
    link, ack = up(), Transmit(0, frame(10, ACK))
    link.receive(0, frame(10, TELEGRAM, b"go") * 2, 0)
    assert link.drain() == [ack, Delivered(b"go"), ack]


@pytest.mark.parametrize("size", [1, 100_000])
def test_no_frame_is_taken_out_of_another_however_the_stream_is_cut(size):
    bodies = [HEADER + frame(10 + n, TELEGRAM, b"inner") + b"%d" % n for n in range(600)]
    stream = b"".join(frame(10 + n, TELEGRAM, body) for n, body in enumerate(bodies))
    link = up()
    for at in range(0, len(stream), size):
        link.receive(0, stream[at : at + size], 0)
    assert only(Delivered, link.drain()) == list(map(Delivered, bodies))


LONGEST = frame(10, TELEGRAM, HEADER + bytes(73))


@pytest.mark.parametrize("junk", [b"\0", b"\x02\xff\xff", *(LONGEST[:n] for n in range(1, 9))])
def test_a_false_start_holds_back_neither_an_ack_nor_a_telegram(junk):
    link = up()
    link.send(b"a", 0)
    link.send(b"b", 0)
    for byte in junk + frame(0, ACK):
        link.receive(0, bytes([byte]), 0)
    assert Transmit(0, frame(1, TELEGRAM, b"b")) in link.drain()
    for byte in junk + frame(10, TELEGRAM, HEADER):
        link.receive(0, bytes([byte]), 0)
    assert only(Delivered, link.drain()) == [Delivered(HEADER)]


def test_a_telegram_that_was_cut_short_does_not_hold_back_the_next():
    link = up()
    link.receive(0, LONGEST[:50] + frame(10, TELEGRAM, HEADER), 0)
    assert only(Delivered, link.drain()) == [Delivered(HEADER)]


@pytest.mark.parametrize("bad", [frame(10, TELEGRAM, b"go").replace(b"go", b"no"), frame(10, 0x7F)])
def test_a_damaged_or_undefined_frame_gets_a_nak_and_its_repeat_is_taken(bad):
    link = up()
    link.receive(0, bad, 0)
    assert only(Transmit | Delivered, link.drain()) == [Transmit(0, frame(10, NAK))]
    link.receive(0, frame(10, TELEGRAM, b"go"), 0)
    assert only(Delivered, link.drain()) == [Delivered(b"go")]


def test_the_number_advances_only_after_its_own_ack():
    link = up()
    link.send(b"a", 0)
    link.send(b"b" * 116, 0)
    link.receive(0, frame(1, ACK) + frame(255, ACK) + frame(1, NAK), 0)
    assert link.drain() == [Transmit(0, frame(0, TELEGRAM, b"a"))]
    link.receive(0, frame(0, ACK), 0)
    (second,) = link.drain()
    assert (second.data, len(second.data)) == (frame(1, TELEGRAM, b"b" * 116), 124)


def test_silence_gives_a_poll_and_exactly_three_repeats():
    link, seen = up(), []
    while (now := link.wake) is not None:
        link.tick(now)
        seen += [(now // MS, event) for event in link.drain()]
    assert seen == [
        *((ms, Transmit(0, frame(0, POLL))) for ms in (500, 700, 900, 1100)),
        (1300, Close(0)),
        (1300, Down("no ACK for frame 0 or its 3 repeats (ack_timeout 200 ms)")),
    ]


@pytest.mark.parametrize("lans", [1, 2])
def test_naks_give_exactly_three_repeats_though_each_lan_brings_a_copy(lans):
    link = up(lans)
    link.send(b"a", 0)
    for _ in range(4):
        assert link.drain() == [Transmit(lan, frame(0, TELEGRAM, b"a")) for lan in range(lans)]
        for lan in range(lans):
            link.receive(lan, frame(0, NAK), 0)
    assert [type(each) for each in link.drain()] == [*[Close] * lans, Down]


def test_a_lan_that_damages_everything_does_not_outvote_a_slower_sound_one():
    link = up(2)
    link.send(b"a", 0)
    link.receive(0, frame(0, NAK) * 4, 0)
    link.receive(1, frame(0, ACK), 50 * MS)
    assert (only(Down, link.drain()), link.wake) == ([], 550 * MS)


@pytest.mark.parametrize("lag", [1, 255, 256, 511, MAX_LAG - 2])
def test_a_lagging_lan_never_delivers_an_old_command_again(lag):
    link = up(2)
    stream = b"".join(frame(10 + n, TELEGRAM, b"%d" % n) for n in range(lag))
    link.receive(0, stream, 0)
    link.receive(1, stream + frame(10 + lag, TELEGRAM, b"%d" % lag), 0)
    events = only(Delivered | Down | Close, link.drain())
    assert events == [Delivered(b"%d" % n) for n in range(lag + 1)]


def test_a_lan_too_far_behind_is_hung_up_alone():
    link = up(2)
    link.receive(0, b"".join(frame(10 + n, POLL) for n in range(MAX_LAG)), 0)
    assert only(Close | Down, link.drain()) == [Close(1)]


@pytest.mark.parametrize(
    ("number", "lan", "cause"),
    [(11, 0, "11 came where 10"), (8, 0, "8 came where 10"), (9, 0, "different"), (0, 1, "came")],
)
def test_a_peer_that_has_lost_count_is_never_acknowledged(number, lan, cause):
    link = up(2)
    link.receive(lan, frame(number, TELEGRAM, b"go"), 0)
    *closes, down = link.drain()
    assert (closes, cause in down.cause) == ([Close(0), Close(1)], True)


def test_a_command_that_waited_out_a_stall_is_not_obeyed():
    link = up()
    link.receive(0, frame(10, TELEGRAM, b"go"), 2 * SECOND)
    assert link.drain() == [Close(0), Down("nothing was heard for over 1.5 s")]


@pytest.mark.parametrize(
    ("telegrams", "cause"), [([bytes(117)], "not fit"), ([b"a"] * (MAX_WAITING + 2), "too slowly")]
)
def test_what_cannot_be_sent_takes_the_link_down(telegrams, cause):
    link = up()
    for telegram in telegrams:
        link.send(telegram, 0)
    assert cause in link.drain()[-1].cause
