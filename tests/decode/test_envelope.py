from itertools import product

import pytest

from gateway.decode.cutter import Cutter
from gateway.decode.rasta import PUBLISHED_WORDS
from gateway.decode.reading import Proof
from gateway.protocols.envelope import CRCS, Covers
from tests.decode.wire import MOVE, cut, flipped, wrap
from tests.vectors.files import vectors

BUS = bytes.fromhex("04 11 01  01 05 07 2800 5331  02 04 02 573231  80 01 ff")
REPORT = bytes.fromhex("0500 81  b0040000 0c00 07  ffffffff ffff 01")
BODIES = [
    (MOVE, "framed", "telegram"),
    (b"", "framed", "heartbeat"),
    (b"\x01" + MOVE, "ktcs", "telegram"),
    (b"\x05", "ktcs", "poll"),
    (b"\x06", "ktcs", "ack"),
    (b"\x15", "ktcs", "nak"),
    (b"\x03\x11\x01", "cab_bus", "BP"),
    (BUS, "cab_bus", "DATA"),
    (REPORT, "broken_rail", "report"),
    (bytes.fromhex("4000 01") + bytes.fromhex("0c00 05") * 20, "broken_rail", "blocks"),
]


@pytest.mark.parametrize(("body", "protocol", "kind"), BODIES)
def test_each_protocol_under_every_crc_and_cover(body, protocol, kind):
    for crc, covers in product(CRCS, Covers):
        frame = wrap(body, 7, crc, covers)
        (reading,) = cut(frame)
        assert (reading.protocol, reading.type, reading.verdict) == (protocol, kind, "good")
        assert reading.fields["sequence"] == 7
        assert f"{crc} over {covers.name.lower()}" in reading.codes["crc"].fits

        (damaged,) = cut(flipped(frame, 4 + len(body)))
        assert (damaged.fields, damaged.carries) == (reading.fields, reading.carries)
        assert damaged.codes["crc"].proof is Proof.WRONG


def test_every_telegram_is_read_when_carried():
    for vector in vectors("sci_telegrams")["vectors"]:
        (reading,) = cut(wrap(b"\x01" + bytes.fromhex(vector["hex"]), crc="crc16-arc"))
        assert set(vector["dialects"]) <= set(reading.carries[0].dialects)


def test_records_are_spelt_out():
    assert cut(wrap(BUS))[0].fields["records"] == [
        {"tag": 1, "kind": "signal", "name": "S1", "aspect": 7, "speed": 40},
        {"tag": 2, "kind": "point", "name": "W21", "position": "left"},
        {"tag": 0x80, "value": "ff"},
    ]
    assert cut(wrap(REPORT))[0].fields["records"] == [
        {"kind": 7, "block": 12, "position": 1200, "meaning": "a broken rail at 1200 m"},
        {
            "kind": 1,
            "block": None,
            "position": None,
            "meaning": "a suspected crack at an unknown position",
        },
    ]
    assert cut(wrap(bytes.fromhex("0500 01 0c00 05")))[0].fields["records"] == [
        {"id": 12, "state": 5, "clear": True, "route_set": False, "broken": True}
    ]


def test_a_body_that_fits_two_protocols_says_so():
    (reading,) = cut(wrap(bytes.fromhex("04 11 01 80 01 ff")))
    assert reading.protocol == "cab_bus"
    assert "broken rail" in reading.notes[0]


@pytest.mark.parametrize(
    ("frame", "problem"),
    [
        (wrap(b"hello"), "fits none"),
        (wrap(BUS[:-1]), "cut short"),
        (wrap(MOVE)[:30], "cut off after 26 of 44"),
        (wrap(MOVE)[:-3], "no CRC and ETX"),
        (flipped(wrap(MOVE), -1), "no ETX"),
        (wrap(b"\x04\x11\x01\x80\xfa" + bytes(250)), "over the limit of 200"),
    ],
)
def test_a_malformed_frame_names_its_fault(frame, problem):
    (reading,) = cut(frame)
    assert problem in reading.problems[0]


def test_a_false_start_hides_no_frame():
    for length in range(40):
        readings = cut(bytes([2, length, 0, 0]) + wrap(b"\x03\x11\x01") * 3)
        assert [each.type for each in readings if each.verdict == "good"] == ["BP"] * 3


def test_a_stream_cut_anywhere_gives_the_same_frames():
    # Some of these have ETX as the third byte of their crc32.
    frames = [wrap(bytes([op]), number) for number in range(256) for op in (5, 6, 0x15)]
    assert any(frame[-3] == 3 for frame in frames)
    cutter = Cutter(PUBLISHED_WORDS)
    readings = [each for byte in b"".join(frames) for each in cutter.feed(bytes([byte]))]
    assert [each.data for each in readings] == frames
