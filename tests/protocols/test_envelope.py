import zlib
from random import Random

import pytest

from gateway.protocols.envelope import CRCS, Covers, Damage, Envelope, Frame, Framer

ENVELOPE = Envelope(CRCS["crc32"], Covers.ALL, 200)
GOOD = ENVELOPE.wrap(7, b"\x02\x03\x02")
FRAME = Frame(7, b"\x02\x03\x02")


@pytest.mark.parametrize(
    ("name", "check"),
    [
        ("crc32", 0xCBF43926),
        ("crc32-low16", 0x3926),
        ("crc16-arc", 0xBB3D),
        ("crc16-ccitt", 0x29B1),
    ],
)
def test_check_values(name, check):
    assert CRCS[name].of(b"123456789") == check


@pytest.mark.parametrize(
    ("covers", "covered"), [(Covers.ALL, b"\x02\0\x09hi"), (Covers.BODY, b"hi")]
)
def test_the_layout(covers, covered):
    expected = b"\x02\x02\0\x09hi" + zlib.crc32(covered).to_bytes(4, "little") + b"\x03"
    assert Envelope(CRCS["crc32"], covers, 85).wrap(256 + 9, b"hi") == expected


def test_a_body_over_the_limit_is_refused():
    with pytest.raises(ValueError, match="201 bytes is over the limit of 200"):
        ENVELOPE.wrap(0, bytes(201))


@pytest.mark.parametrize("junk", [b"\0\0", b"\x02", b"\x02\xc8\0", b"\x02\xff\xff", GOOD[:-2]])
def test_junk_and_false_starts_do_not_hold_back_the_frame_behind_them(junk):
    assert Framer(ENVELOPE).feed(junk + GOOD) == [Damage(junk), FRAME]


def test_no_single_bit_error_passes():
    for bit in range(8 * len(GOOD)):
        damaged = bytearray(GOOD)
        damaged[bit // 8] ^= 1 << bit % 8
        bad_crc = 3 <= bit // 8 < len(GOOD) - 1
        damage, frame = Framer(ENVELOPE).feed(bytes(damaged) + GOOD)
        assert (damage.data, frame) == (damaged, FRAME)
        assert damage.bad_crc is bad_crc or bit // 8 == 1  # a shorter length may end on a 0x03


@pytest.mark.parametrize("longest_piece", [1, 7, 300, 100_000])
def test_every_frame_is_found_and_every_byte_accounted_for_however_the_stream_is_cut(longest_piece):
    random = Random(longest_piece)
    frames = [Frame(n, random.randbytes(random.randrange(201))) for n in range(100)]
    junk = [bytes(random.choices(b"\0\2\3\x20", k=random.randrange(6))) for _ in frames]
    stream = b"".join(run + ENVELOPE.wrap(*frame) for run, frame in zip(junk, frames, strict=True))
    framer, found = Framer(ENVELOPE), []
    while stream:
        size = random.randint(1, longest_piece)
        found += framer.feed(stream[:size])
        stream = stream[size:]
    assert [each for each in found if isinstance(each, Frame)] == frames
    assert b"".join(each.data for each in found if isinstance(each, Damage)) == b"".join(junk)
