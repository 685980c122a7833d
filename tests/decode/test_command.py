import gzip
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from gateway.cli import main
from gateway.decode.sci import read_telegram
from gateway.protocols.rasta.codec import Codec
from tests.decode.wire import MOVE, flipped, ipv4, pcap, rasta, udp
from tests.vectors.files import CAPTURE, vectors

MANUAL = Path(__file__).parents[2] / "docs" / "decode.md"
FRAME = rasta(0, MOVE)


@pytest.fixture
def decode(capsys):
    def run(*arguments):
        status = main(["decode", *map(str, arguments), "--json"])
        out, run.err = capsys.readouterr()
        return status, [json.loads(line) for line in out.splitlines()]

    return run


@pytest.mark.skipif(not CAPTURE.exists(), reason=f"{CAPTURE.name} is not kept in this repository")
def test_the_heartbeats_from_the_standard(decode):
    status, pdus = decode(CAPTURE)
    assert status == 0
    fields = {"seq": 1, "sender": 2345678, "receiver": 9876543, "sn": 0x22334456}
    fields |= {"cs": 0x33445566, "ts": 343, "cts": 203}
    assert [(pdu["type"], pdu["fields"]) for pdu in pdus] == [("HB", fields)] * 6
    assert [pdu["verdict"] for pdu in pdus] == ["unverified", "good", "good"] * 2
    assert "afb16782" in pdus[4]["codes"]["safety_code"]["fits"][0]

    status, pdus = decode(CAPTURE, "--md4-words", "67452301,efcdab89,98badcfe,10325476")
    assert (status, [pdu["verdict"] for pdu in pdus[4:]]) == (1, ["faulty"] * 2)


def test_the_keys_are_the_documented_ones(decode):
    _, (pdu,) = decode(FRAME.hex())
    manual = set(re.findall(r"`([\w-]+)`", MANUAL.read_text()))
    assert {*pdu, *pdu["fields"], *pdu["codes"], *pdu["codes"]["safety_code"]} <= manual
    # Types and fields are named after the codec's classes, so a renaming there must fail here.
    for vector in vectors("sci_telegrams")["vectors"]:
        reading = read_telegram(bytes.fromhex(vector["hex"]))
        assert {reading.type, *reading.fields} <= manual


def test_text_for_a_person(capsys):
    assert main(["decode", *FRAME.hex(" ").split()]) == 0
    assert capsys.readouterr().out.splitlines() == [
        "[good] RaSTA Data from 96 (0x60) to 97 (0x61): seq 0, sn 10, cs 9, ts 1000, cts 900; "
        "no check code; safety code good (half)",
        "    SCI-P move point from IXL to W21: position left; dialect bl4 or bl3",
    ]


def test_every_telegram_on_a_line_of_its_own(decode):
    lines = [vector["hex"] for vector in vectors("sci_telegrams")["vectors"]]
    status, pdus = decode(*lines)
    assert (status, [pdu["hex"] for pdu in pdus]) == (0, lines)
    lines = ["abcd", *(vector["hex"] for vector in vectors("sci_telegrams")["invalid"])]
    status, pdus = decode(*lines)
    assert (status, [pdu["hex"] for pdu in pdus]) == (1, lines)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_a_file_of_hex_in_any_encoding(decode, tmp_path, encoding):
    path = tmp_path / "paste.txt"
    path.write_bytes(f"# Weiche Süd\r\n{FRAME.hex(' ')}\r\n".encode(encoding))
    assert decode(path) == decode(FRAME.hex())


def test_own_md4_words(decode):
    frame = rasta(codec=Codec(md4_words=(1, 2, 3, 0xDEADBEEF))).hex()
    assert decode(frame)[0] == 1
    assert decode(frame, "--md4-words", "0x1, 0x2, 0x3, DEADBEEF")[0] == 0


@pytest.mark.parametrize(
    ("payloads", "status"),
    [([FRAME, b"other"], 0), ([FRAME, flipped(FRAME, -1)], 1), ([b"other"], 1), ([], 1)],
)
def test_a_captures_exit_status(decode, tmp_path, payloads, status):
    path = tmp_path / "a.pcap.gz"
    path.write_bytes(gzip.compress(pcap(ipv4(udp(each)) for each in payloads)))
    code, pdus = decode(path)
    assert (code, len(pdus)) == (status, len(payloads))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["lost.pcap"], "no such file"),
        (["02", "zz"], "'zz' is not hex"),
        ([""], "nothing to decode"),
        (["."], "directory"),
        (["binary"], "binary:1: neither a capture nor hex"),
        (["large"], "limited to 1 MiB"),
        (["02", "--md4-words", "1,2"], "four words"),
        (["02", "--md4-words", "1,2,3,4"], "32-bit hex word"),
    ],
)
def test_bad_input_is_refused(decode, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "binary").write_bytes(bytes(range(256)))
    (tmp_path / "large").write_bytes(b"00" * 2**20)
    assert decode(*arguments) == (2, [])
    assert cause in decode.err


@pytest.mark.parametrize("as_input", [lambda t: t.hex().encode(), lambda t: pcap([ipv4(udp(t))])])
def test_standard_input_of_a_real_process_in_an_ascii_locale(as_input):
    done = subprocess.run(
        [sys.executable, "-m", "gateway", "decode"],
        input=as_input(MOVE.replace(b"IXL", b"S\xfcd")),
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert rb"from S\xfcd to W21" in done.stdout
