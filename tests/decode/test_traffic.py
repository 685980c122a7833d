import random
import struct
from itertools import count, islice

import pytest

from gateway.decode import output, stream, traffic
from gateway.decode.capture import Packet
from gateway.decode.hex_text import NotHex, read_hex
from gateway.decode.rasta import PUBLISHED_WORDS
from tests.decode import wire
from tests.decode.wire import MOVE, ethernet, ipv4, ipv6, pcap, rasta, sightings, tcp, udp, wrap

SYN, FIN = 0x02, 0x11
TAG = b"\x81\x00\x00\x05"
LINKS = {
    "ethernet": (1, ethernet),
    "ethernet with its checksum": (1, lambda ip: ethernet(ip) + b"\xde\xad\xbe\xef"),
    "vlan": (1, lambda ip: ethernet(ip, TAG)),
    "two vlans": (1, lambda ip: ethernet(ip, b"\x88\xa8\x00\x09" + TAG)),
    "cooked": (113, lambda ip: bytes(14) + wire.ethertype(ip) + ip),
    "cooked vlan": (113, lambda ip: bytes(14) + TAG + wire.ethertype(ip) + ip),
    "cooked v2": (276, lambda ip: wire.ethertype(ip) + bytes(18) + ip),
    "raw": (101, bytes),
    "loopback": (0, lambda ip: b"\x02\0\0\0" + ip),
}


def of_segments(*segments):
    return sightings(pcap(map(ipv4, segments)))


def verdicts(seen):
    return [reading.verdict for _, reading in seen]


@pytest.mark.parametrize("link", LINKS)
def test_each_link_type_with_either_ip_and_transport(link):
    link_type, frame = LINKS[link]
    frames = [frame(ip(each)) for ip in (ipv4, ipv6) for each in (udp(rasta()), tcp(1, wrap(b"")))]
    seen = sightings(pcap(frames, link_type))
    assert verdicts(seen) == ["good"] * 4
    assert [(place.transport, place.destination) for place, _ in seen] == [
        ("udp", "192.0.2.2:8888"),
        ("tcp", "192.0.2.2:5000"),
        ("udp", "[2001:db8::2]:8888"),
        ("tcp", "[2001:db8::2]:5000"),
    ]
    pasted = traffic.read_paste([(each, ()) for each in frames], PUBLISHED_WORDS)
    assert verdicts(pasted) == ["good"] * 4


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(("magic", "fraction"), [(0xA1B2C3D4, 5_000_000), (0xA1B23C4D, 5000)])
def test_pcap_times(order, magic, fraction):
    ((place, _),) = sightings(pcap([ipv4(udp(MOVE))], 101, order, magic))
    assert place.time == 1_700_000_000 * 10**9 + fraction


def mixed_pcapng():
    ip = ipv4(udp(MOVE))
    return b"".join(
        [
            wire.section(),
            wire.interface(1, [(2, b"eth0")]),
            wire.interface(101, [(9, b"\x09"), (14, struct.pack("<q", 2))]),
            wire.packet(1, 5, ip),
            wire.block(5, bytes(12)),
            wire.packet(0, 5, ethernet(ip)),
            wire.section(">"),
            wire.interface(228, [(9, b"\x81")], ">"),
            wire.packet(0, 5, ip, ">"),
            wire.block(3, struct.pack(">I", len(ip)) + ip, ">"),
        ]
    )


def test_each_interface_has_its_own_link_type_and_clock():
    seen = sightings(mixed_pcapng())
    assert [reading.type for _, reading in seen] == ["move_point"] * 4
    assert [(place.interface, place.time) for place, _ in seen] == [
        ("1", 2_000_000_005),
        ("eth0", 5000),
        ("0", 2_500_000_000),
        ("0", None),
    ]


@pytest.mark.parametrize("capture", [mixed_pcapng(), pcap([ipv4(udp(MOVE))] * 4)], ids=("ng", ""))
def test_a_truncated_capture_keeps_its_whole_packets(capture):
    *whole, (_, last) = sightings(capture[:-5])
    assert verdicts(whole) == ["unverified"] * 3
    assert last.problems == ("the capture is cut off",)


def test_bare_telegrams_as_the_recorder_exports_them():
    packets = [wire.packet(0, 1, each) for each in (MOVE, MOVE[:-1], b"")]
    seen = sightings(wire.section() + wire.interface(147) + b"".join(packets))
    assert verdicts(seen) == ["unverified", "faulty", "unknown"]


def test_a_huge_record_is_refused_unread():
    ((_, reading),) = sightings(pcap([]) + struct.pack("<4I", 0, 0, 2**31, 2**31))
    assert "over the limit" in reading.problems[0]


def test_other_packets_get_a_line_each():
    frames = [
        bytes(12) + b"\x08\x06" + bytes(28),
        b"\x01\x02",
        ethernet(ipv4(udp(b"\x02\x02\x00\x00\x00\x02" + bytes(18)))),
        ethernet(ipv4(udp(b""))),
        ethernet(ipv4(udp(rasta()), fragment=5)),
        ethernet(ipv4(tcp(1, b"\x16\x03\x01\x02\x00hello"))),
        ethernet(ipv4(tcp(11, rasta()))),
    ]
    seen = sightings(pcap(frames, 1))
    assert [reading.protocol for _, reading in seen] == ["unknown"] * 5 + ["tls"] * 2
    assert set(verdicts(seen)) == {"unknown"}
    assert "link type 105" in sightings(pcap(frames, 105))[0][1].notes[0]


def test_a_snapped_telegram_is_not_taken_for_a_shorter_dialect():
    position = b"\x40\x0b\x00" + MOVE[3:] + b"\xff"
    ((_, reading),) = sightings(pcap([ipv4(udp(position))[:-1]]))
    assert (reading.verdict, reading.dialects) == ("faulty", ())


@pytest.mark.parametrize("seed", range(10))
def test_a_stream_is_put_in_order(seed):
    rng = random.Random(seed)
    pdus = [rasta(n, MOVE) if seed % 2 else wrap(MOVE, n) for n in range(8)]
    data, origin = b"".join(pdus), 2**32 - 100
    starts = sorted({0, *rng.sample(range(len(data)), 20)})
    ends = [end + rng.choice((0, 0, 9)) for end in (*starts[1:], len(data))]
    segments = [tcp(origin + a, data[a:b]) for a, b in zip(starts, ends, strict=True)]
    segments += [*rng.sample(segments, 5), tcp(origin + len(data), flags=FIN)]
    rng.shuffle(segments)
    seen = of_segments(tcp(origin - 1, flags=SYN), *segments)
    assert [reading.data for _, reading in seen] == pdus


def test_a_gap_is_reported_and_reading_goes_on():
    data = rasta(0) + rasta(1) + rasta(2)
    seen = of_segments(tcp(0, data[:60]), tcp(70, data[70:]))
    assert verdicts(seen) == ["good", "faulty", "faulty", "faulty", "good"]
    assert seen[2][1].problems == ("the capture lacks 10 bytes of this stream",)


def test_a_stream_joined_midway_and_a_port_used_again():
    seen = of_segments(tcp(500, rasta(0)[20:] + rasta(1)), tcp(9, flags=SYN), tcp(10, rasta(0)))
    assert verdicts(seen) == ["unknown", "good", "good"]


def test_an_endless_capture_streams_past_a_gap():
    frames = (ipv4(tcp(44 * n, rasta(n))) for n in count() if n != 1)
    seen = traffic.read_capture((Packet(101, each) for each in frames), PUBLISHED_WORDS)
    wanted = 2 * stream.MAX_EARLY_SEGMENTS
    assert verdicts(islice(seen, wanted)).count("good") == wanted - 1


def test_the_oldest_stream_is_given_up_past_the_limit():
    frames = (ipv4(tcp(0, rasta()[:40], port=port)) for port in count(1))
    place, reading = next(traffic.read_capture((Packet(101, f) for f in frames), PUBLISHED_WORDS))
    assert (place.packet, reading.problems) == (1, ("cut off after 40 of 44 bytes",))


def mutated(rng, data, keep=0):
    changed = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at = rng.randint(keep, max(keep, len(changed)))
        new = rng.choice((rng.randbytes(1), rng.randbytes(3), b"\0", b"\2", b"\xff", b""))
        changed[at : at + rng.choice((len(new), len(new), 0, 1, 40))] = new
    return bytes(changed)


def shown(seen):
    for place, reading in seen:
        assert output.as_json(place, reading).isascii()
        assert output.as_text(place, reading).replace("\n    ", "").isprintable()
    return len(seen)


PDUS = [rasta(), rasta(1, MOVE, MOVE), rasta(1, MOVE)[8:], MOVE, wrap(MOVE), wrap(b"\x01" + MOVE)]
PDUS += [wrap(bytes.fromhex(body)) for body in ("0411010204025732318000", "050081b00400000c0007")]


def test_junk_crashes_nothing_and_no_byte_goes_unshown():
    rng = random.Random(7)
    for _ in range(1500):
        data = mutated(rng, b"".join(rng.choices(PDUS, k=rng.randint(0, 3))))
        readings = wire.cut(data)
        assert b"".join(reading.data for reading in readings) == data
        shown([(traffic.Place(), reading) for reading in readings])


def test_damaged_captures_crash_nothing():
    rng = random.Random(7)
    segments = [udp(PDUS[1]), tcp(0, PDUS[4][:9]), tcp(9, PDUS[4][9:])]
    captures = [mixed_pcapng()] + [
        pcap([frame(ip(each)) for each in segments], link_type)
        for link_type, frame in LINKS.values()
        for ip in (ipv4, ipv6)
    ]
    captures += captures[:1] * 8
    assert sum(shown(sightings(mutated(rng, rng.choice(captures), 4))) for _ in range(800)) > 800


def test_damaged_text_is_read_or_refused():
    rng = random.Random(7)
    texts = [b"0000000 003a 0000\n*\n0000020 4142\n0000021\n", b"0x02, 0x00, \\x03 02ab00ff10\n"]
    refused = 0
    for _ in range(1500):
        text = bytearray(rng.choice(texts))
        for _ in range(3):
            text[rng.randrange(len(text))] = rng.choice(b"0189af *:|\nx")
        try:
            shown(list(traffic.read_paste(read_hex(text.decode()), PUBLISHED_WORDS)))
        except NotHex:
            refused += 1
    assert 0 < refused < 1500
