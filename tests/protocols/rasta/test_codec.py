import ctypes
from functools import partial
from types import SimpleNamespace

import pytest

from gateway.protocols import crc
from gateway.protocols.rasta import codec, md4, pdu
from gateway.protocols.rasta.codec import Check, Codec, Rejected, split
from gateway.protocols.rasta.pdu import Pdu, PduType
from gateway.protocols.rasta.settings import STANDARD_WORDS, SafetyCode
from tests.protocols.rasta.bench import codes
from tests.vectors.files import CAPTURE, vectors

PDUS = vectors("rasta_pdus")
ABC = "a448017aaf21d8525fc10ae87aa6729d"


@pytest.fixture(params=["libmd", "python"])
def either_md4(request, monkeypatch):
    if request.param == "python":
        monkeypatch.setattr(codec, "md4", lambda words: partial(md4.python_md4, words))
        return
    try:
        ctypes.CDLL("libmd.so.0")
    except OSError:
        pytest.skip("libmd is not installed")
    monkeypatch.setattr(codec, "md4", md4.libmd_md4)


@pytest.mark.usefixtures("either_md4")
def test_every_vector_encodes_and_decodes():
    everything = PDUS["vectors"] + PDUS["librasta_vectors"]
    assert len(everything) == 101
    for vector in everything:
        fields, frame = vector["fields"], bytes.fromhex(vector["hex"])
        body = b""
        if "version" in fields:
            body = pdu.pack_connect(fields["version"], fields["n_sendmax"])
            assert pdu.unpack_connect(body) == (fields["version"], fields["n_sendmax"])
        if "reason" in fields:
            body = pdu.pack_disconnect(fields["detail"], fields["reason"])
            assert pdu.unpack_disconnect(body) == (fields["detail"], fields["reason"])
        if "messages" in fields:
            messages = [bytes.fromhex(message) for message in fields["messages"]]
            body = b"".join(map(pdu.pack_message, messages))
            assert pdu.unpack_messages(body) == messages
        header = [fields[name] for name in ("receiver_id", "sender_id", "sn", "cs", "ts", "cts")]
        expected = fields["red_seq"], Pdu(PduType(fields["type"]), *header, body)
        coder = Codec(**codes(vector["config"]))
        assert coder.decode(frame) == expected, vector["name"]
        assert coder.encode(*expected) == frame, vector["name"]


@pytest.mark.usefixtures("either_md4")
@pytest.mark.parametrize("vector", PDUS["rejects"], ids=lambda vector: vector["name"])
def test_a_reject_fails_the_stated_check(vector):
    with pytest.raises(Rejected) as caught:
        Codec(**codes(vector["config"])).decode(bytes.fromhex(vector["hex"]))
    assert caught.value.check is Check(vector["error"])


@pytest.mark.skipif(not CAPTURE.exists(), reason=f"{CAPTURE.name} is not kept in this repository")
@pytest.mark.usefixtures("either_md4")
def test_the_heartbeats_from_the_standard_verify():
    import dpkt

    with CAPTURE.open("rb") as file:
        frames = [dpkt.sll.SLL(packet).data.data.data for _, packet in dpkt.pcapng.Reader(file)]
    modified = (0xAFB16782, 0x304C59DE, 0x98BADCFE, 0x10325476)
    coders = [
        Codec(safety_code=code, md4_words=words)
        for words in (STANDARD_WORDS, modified)
        for code in SafetyCode
    ]
    heartbeat = Pdu(PduType.HB, 9876543, 2345678, 0x22334456, 0x33445566, 343, 203)
    for coder, frame in zip(coders, frames, strict=True):
        assert coder.decode(frame) == (1, heartbeat)


@pytest.mark.parametrize("body", ["", "00", "0000", "0100", "000041", "0100410000", "01004100"])
def test_messages_must_fill_the_body_and_none_may_be_empty(body):
    frame = Codec().encode(0, Pdu(PduType.DATA, 1, 2, 3, 4, 5, 6, bytes.fromhex(body)))
    with pytest.raises(Rejected, match="no body for DATA"):
        Codec().decode(frame)


@pytest.mark.parametrize("tail", [b"\x01", bytes(20), b"\xff\xff123456789"])
def test_split_keeps_the_frames_before_a_bad_tail(tail):
    frame = Codec().encode(0, Pdu(PduType.HB, 1, 2, 3, 4, 5, 6))
    assert list(split(frame + frame + tail)) == [frame, frame, tail]


def test_crc_check_values():
    crcs = crc.CRC32_RASTA, crc.CRC32C, crc.CRC16_KERMIT, crc.CRC16_ARC
    assert [each.of(b"123456789") for each in crcs] == [0x0E7C650A, 0xE3069283, 0x2189, 0xBB3D]


def test_md4_works_without_libmd(monkeypatch):
    monkeypatch.setattr(md4, "_LIBMD", "libmd-absent.so")
    assert md4.md4(STANDARD_WORDS)(b"abc").hex() == ABC


def test_a_libmd_that_gives_wrong_answers_is_not_used(monkeypatch):
    broken = SimpleNamespace(MD4Update=lambda *_: None, MD4Final=lambda *_: None)
    monkeypatch.setattr(ctypes, "CDLL", lambda _: broken)
    assert md4.md4(STANDARD_WORDS)(b"abc").hex() == ABC
