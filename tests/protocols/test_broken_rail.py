import zlib

import pytest

from gateway.protocols.broken_rail import (
    BROKEN,
    ENVELOPE,
    NORMAL,
    BlockState,
    Finding,
    Report,
    Status,
    Subject,
    decode,
    encode,
)


@pytest.mark.parametrize(
    ("message", "body"),
    [
        (Report(0x0129, (Finding(BROKEN, 411, 41234),)), "2901 81 12a10000 9b01 07"),
        (Report(1, (Finding(NORMAL),)), "0100 81 ffffffff ffff 00"),
        (Report(1, (Finding(1, 0), Finding(2, None, 0))), "010081 ffffffff000001 00000000ffff02"),
        (
            Status(1, Subject.BLOCKS, {411: BlockState.TK, 2: BlockState.TDB}),
            "010001 9b0101 020004",
        ),
        (Status(1, Subject.BLOCKS, {1: BlockState.RLK}), "0100 01 0100 02"),
        (Status(1, Subject.ROUTES, {9: 1}), "0100 04 0900 01"),
    ],
)
def test_messages_have_the_published_layout(message, body):
    assert encode(message) == bytes.fromhex(body)
    assert decode(bytes.fromhex(body)) == message


def test_the_crc_is_four_bytes_over_length_sequence_and_body():
    frame = ENVELOPE.wrap(5, b"abc")
    assert frame == b"\x02\x03\x00\x05abc" + zlib.crc32(frame[1:7]).to_bytes(4, "little") + b"\x03"


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("0100", "too short"),
        ("0100 05 000000", "type 0x05 is not defined"),
        ("0100 81", "0 bytes of data are not records of 7"),
        ("0100 81 ffffffffffff", "6 bytes of data are not records of 7"),
    ],
)
def test_a_malformed_body_is_refused_with_its_cause(body, cause):
    with pytest.raises(ValueError, match=cause):
        decode(bytes.fromhex(body))
