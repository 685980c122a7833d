"""Bytes for the decoder to read. Packets and files are laid out here by hand, and not by dpkt."""

import struct
from io import BytesIO

from gateway.decode.capture import packets
from gateway.decode.cutter import Cutter
from gateway.decode.rasta import PUBLISHED_WORDS
from gateway.decode.traffic import read_capture
from gateway.protocols.envelope import CRCS, Covers, Envelope
from gateway.protocols.rasta.codec import Codec
from gateway.protocols.rasta.pdu import Pdu, PduType, pack_message
from gateway.protocols.sci.codec import Telegram, encode
from gateway.protocols.sci.dialects import DIALECTS
from gateway.protocols.sci.messages import Interface, MovePoint, Position

MOVE = encode(Telegram(Interface.P, "IXL", "W21", MovePoint(Position.LEFT)), DIALECTS["bl4"])


def rasta(seq=0, *messages, codec=Codec()):  # noqa: B008
    body = b"".join(map(pack_message, messages))
    kind = PduType.DATA if messages else PduType.HB
    return codec.encode(seq, Pdu(kind, 0x61, 0x60, 10 + seq, 9, 1000, 900, body))


def wrap(body, sequence=7, crc="crc32", covers=Covers.ALL):
    return Envelope(CRCS[crc], covers, 4000).wrap(sequence, body)


def flipped(data, at):
    changed = bytearray(data)
    changed[at] ^= 1
    return bytes(changed)


def cut(data, words=PUBLISHED_WORDS):
    return list(Cutter(words).finish(data))


def udp(data):
    return 17, struct.pack(">4H", 9998, 8888, 8 + len(data), 0) + data


def tcp(seq, data=b"", flags=0x10, port=40000):
    return 6, struct.pack(">HHIIBBHI", port, 5000, seq % 2**32, 0, 0x50, flags, 999, 0) + data


def ipv4(segment, fragment=0):
    protocol, data = segment
    header = struct.pack(">BBHHHBBH", 0x45, 0, 20 + len(data), 0, fragment, 64, protocol, 0)
    return header + bytes([192, 0, 2, 1, 192, 0, 2, 2]) + data


def ipv6(segment):
    protocol, data = segment
    hosts = b"".join(bytes.fromhex("20010db8") + n.to_bytes(12) for n in (1, 2))
    return struct.pack(">IHBB", 6 << 28, len(data), protocol, 64) + hosts + data


def ethertype(packet):
    return b"\x08\x00" if packet[0] >> 4 == 4 else b"\x86\xdd"


def ethernet(packet, tags=b""):
    return (bytes(12) + tags + ethertype(packet) + packet).ljust(60, b"\0")


def pcap(frames, link_type=101, order="<", magic=0xA1B2C3D4):
    header = struct.pack(f"{order}IHHiIII", magic, 2, 4, 0, 0, 65535, link_type)
    return header + b"".join(
        struct.pack(f"{order}4I", 1_700_000_000, 5000, len(each), len(each)) + each
        for each in frames
    )


def padded(data):
    return data + bytes(-len(data) % 4)


def block(kind, body, order="<"):
    size = struct.pack(f"{order}I", 12 + len(padded(body)))
    return struct.pack(f"{order}I", kind) + size + padded(body) + size


def section(order="<"):
    return block(0x0A0D0D0A, struct.pack(f"{order}IHHq", 0x1A2B3C4D, 1, 0, -1), order)


def interface(link_type, options=(), order="<"):
    listed = b"".join(struct.pack(f"{order}HH", k, len(v)) + padded(v) for k, v in options)
    return block(1, struct.pack(f"{order}HHI", link_type, 0, 0) + listed, order)


def packet(on, ticks, data, order="<"):
    header = struct.pack(f"{order}5I", on, *divmod(ticks, 2**32), len(data), len(data))
    return block(6, header + data, order)


def sightings(capture):
    return list(read_capture(packets(capture[:4], BytesIO(capture[4:]).read), PUBLISHED_WORDS))
