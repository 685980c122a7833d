import pytest

from gateway.times import MS
from hil_rig.peers.cab_bus.pair import Pair
from tests.hil_rig.peers.cab_bus.interference import stray

DATA = bytes(range(200))


def pair_of(*names, seed=0, **adapter):
    pair = Pair(100_000, seed)  # 0.1 ms a byte
    for name in names:
        pair.attach(name, **adapter)
    return pair


def arrivals(pair):
    while (now := pair.wake) is not None:
        for name, data in pair.advance(now):
            yield now, name, data


def heard(pair):
    by_name = {}
    for _, name, data in arrivals(pair):
        by_name[name] = by_name.get(name, b"") + data
    return by_name


@pytest.mark.parametrize("latency", [(0, 0), (0, 16 * MS), (2 * MS, 3 * MS)])
@pytest.mark.parametrize("seed", range(5))
def test_each_byte_arrives_in_order_and_within_the_latency(latency, seed):
    pair = pair_of("a", "b", seed=seed, latency=latency)
    pair.write("a", DATA[:120], 0)
    pair.write("a", DATA[120:], MS)
    got = [(at, byte) for at, _, data in arrivals(pair) for byte in data]
    assert bytes(byte for _, byte in got) == DATA
    assert all(latency[0] <= at - (byte + 1) * MS // 10 <= latency[1] for at, byte in got)
    assert [(t.start, t.end) for t in pair.transmissions] == [(0, 12 * MS), (12 * MS, 20 * MS)]
    assert pair.collisions == 0


def test_an_adapter_may_hand_over_writes_whole():
    pair = pair_of("a", "b", latency=(MS, MS), pieces=False)
    pair.write("a", DATA, 0)
    assert list(arrivals(pair)) == [(21 * MS, "b", DATA)]


def test_only_an_echoing_writer_hears_itself():
    pair = pair_of("plain")
    pair.attach("echoing", echo=True)
    pair.write("plain", b"one", 0)
    pair.write("echoing", b"two", MS)
    assert heard(pair) == {"plain": b"two", "echoing": b"onetwo"}


def test_only_what_overlaps_is_garbled():
    pair = pair_of("a", "b")
    pair.write("a", DATA, 0)
    pair.write("b", b"12345", 10 * MS)
    got = heard(pair)
    assert [i for i, byte in enumerate(got["b"]) if byte != i] == list(range(100, 105))
    assert got["a"] != b"12345"
    assert pair.collisions == 1


def test_a_detached_station_is_cut_off_and_comes_back_to_silence():
    pair = pair_of("a", "b", echo=True)
    pair.write("a", DATA, 0)
    pair.write("a", DATA, 0)
    pair.detach("a", 5 * MS)
    pair.attach("a")
    assert list(pair.transmissions) == [("a", 0, 5 * MS, DATA[:50])]
    assert heard(pair) == {"b": DATA[:50]}
    pair.write("b", b"x", 25 * MS)
    assert pair.collisions == 0


@pytest.mark.parametrize(("cut", "hearers"), [("a", "a"), ("b", "ac"), (None, "a")])
def test_a_cut_parts_stations_until_it_is_mended(cut, hearers):
    pair = pair_of(*"abc", echo=True)
    pair.cut(cut)
    pair.write("a", b"x", 0)
    assert set(heard(pair)) == set(hearers)
    pair.mend(cut)
    pair.write("a", b"x", 10 * MS)
    assert set(heard(pair)) == set("abc")


@pytest.mark.parametrize(("noise", "least", "most"), [(0.1, 150, 250), (1, 2000, 2000)])
def test_noise_damages_its_share_of_bytes(noise, least, most):
    pair = pair_of("a", "b")
    pair.noise = noise
    pair.write("a", bytes(2000), 0)
    assert least <= sum(map(bool, heard(pair)["b"])) <= most


def test_stray_bytes_reach_everyone_and_are_nobodys_collision():
    pair = pair_of("a", "b")
    stray(pair, b"\0", 0)
    assert heard(pair) == {"a": b"\0", "b": b"\0"}
    pair.write("a", b"x", 10 * MS)
    stray(pair, b"\0", 10 * MS)
    assert b"x" not in heard(pair)["b"]
    assert pair.collisions == 0
