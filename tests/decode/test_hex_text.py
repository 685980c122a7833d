import shutil
import subprocess

import pytest

from gateway.decode.hex_text import NotHex, read_hex
from tests.decode.wire import MOVE, rasta

# With rows that repeat, an odd length, and a last row whose text looks like hex.
DATA = rasta(0, MOVE) + bytes(70) + b"|# 12 ab cd"


def runs(text):
    return [run.data for run in read_hex(text)]


@pytest.mark.parametrize(
    "text",
    [
        "02ab00ff10",
        "02 AB 00 FF 10\n",
        "02:ab:00:ff:10",
        "02-AB-00-FF-10",
        "0x02, 0xAB,\n0x0, 0XFF, 0x10,",
        "0x02ab00ff10",
        "02ab 00ff\t10",
        r'"\x02\xab\x00" "\xff\x10"',
        r"b'\x02\xab\x00\xff\x10'",
        "[02 ab] # header\n00 ff 10 // rest",
        "char peer0_0[] = { /* Packet 4 */\n0x02, 0xab, 0x00, 0xff, 0x10 };",
        "02ab00ff1\n0",
        "02ab\n00ff  10",
    ],
)
def test_plain_hex(text):
    assert runs(text) == [bytes.fromhex("02ab00ff10")]


@pytest.mark.parametrize(
    "tool",
    [
        *("xxd", "xxd -p", "xxd -u -g1", "xxd -g4 -c32", "xxd -a", "xxd -c8", "xxd -i"),
        *("hexdump", "hexdump -C", "od -tx1", "od -Ax -tx1z", "od -An -v -tx1", "od -x"),
    ],
)
def test_what_dump_tools_print(tool):
    if not shutil.which(tool.split()[0]):
        pytest.skip(f"{tool} is not installed")
    for data in DATA, DATA[:-1], b"12ab":
        text = subprocess.run(tool.split(), input=data, capture_output=True, check=True).stdout
        assert runs(text.decode()) == [data]


def test_dumps_from_wireshark_and_tcpdump():
    text = """
Frame 1: 20 bytes on wire
0000   30 31 32 33 34 35 36 37 38 39 61 62 63 64 65 66   0123456789abcdef
0010   61 62 20 31                                       ab 1

0000  00 01 02 03 04 05 06 07  08 09 0a 0b 0c 0d 0e 0f   ········ ········
0010  41 42                                              AB
12:00:00.000001 IP 192.0.2.1.9998 > 192.0.2.2.8888: UDP, length 4
\t0x0000:  4500 3132 6162                           E.12ab
"""
    assert runs(text) == [b"0123456789abcdefab 1", bytes(range(16)) + b"AB", b"E\x0012ab"]


def test_rows_are_not_joined_across_a_missing_one():
    assert runs("0000  01 02\n0002  03 04\n0006  07 08") == [b"\1\2\3\4", b"\7\x08"]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("02 ab\n0g", 2, "'0g' is not hex"),
        ("02 a b", 1, "odd number"),
        ("02ab00ff1\n02 03", 1, "odd number"),
        ("02\n02ab00ff1", 2, "odd number"),
        pytest.param("0000  " + "41  " * 400, 1, "limit", id="long row"),
        ("0000  01 02\n03 04", 2, "no offset"),
        ("00000000  01 02\n*\nfffffff0  01", 3, "limit"),
    ],
)
def test_what_is_not_hex_is_refused(text, line, cause):
    with pytest.raises(NotHex, match=cause) as caught:
        read_hex(text)
    assert caught.value.line == line
