import pytest

from gateway.config.load import load
from gateway.config.schedule.wiring_table import wiring_table
from gateway.problems import ConfigError
from gateway.protocols.envelope import CRCS, Covers
from gateway.reading.shipped import ETC
from gateway.settings.links import Address, Dial
from gateway.times import MS
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.point.verbs import position_of
from hil_rig.kinds.signal.verbs import aspect_of
from tests.carriers import TLS, framed, ktcs, rasta_tcp, rasta_tls
from tests.sites import element, rasta, site


def without(keys, key):
    return {name: value for name, value in keys.items() if name != key}


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        (without(framed(), "allow"), "has no allow"),
        (without(ktcs(), "listen"), "has no listen"),
        (framed(allow=[]), "nobody could connect"),
        (framed(allow="127.0.0.1"), "must be a list"),
        (framed(allow=["192.0.2.0/24"]), "not one numeric IP address"),
        (framed(allow=["0.0.0.0"]), "no one's address"),
        (framed(allow=["::1"]), "no IPv4 peer is allowed"),
        (framed(listen=["127.0.0.1:1", "127.0.0.1:2"]), "has 2 addresses; give one"),
        (ktcs(lans=3), "at most 2"),
        (framed(type="ktcs", listen=["127.0.0.1:1", "127.0.0.1:1"]), "already has a channel"),
        (framed(type="ktcs", listen=["127.0.0.1:1", "0.0.0.0:1"]), "overlaps"),
        (framed(heartbeat="0ms"), "not between 20ms and 60s"),
        (framed(crc="crc-32"), "did you mean crc32?"),
        (ktcs(ack_timeout=200), "has no unit"),
        (ktcs(heartbeat="1s"), "unknown key 'heartbeat'"),
        (rasta(transport="sctp"), "not udp, tcp or tls"),
        (rasta(transport="tls"), "has no tls"),
        (rasta(tls=TLS), "add `transport: tls`"),
        (rasta(transport="tls", tls=without(TLS, "peer_name")), "has no peer_name"),
    ],
)
def test_one_mistake_makes_one_message(tmp_path, link, cause):
    with pytest.raises(ConfigError) as raised:
        load(site(tmp_path, links={"ixl": link}, S=element("three-aspect")))
    (problem,) = raised.value.problems
    assert cause in problem.cause


@pytest.mark.parametrize(
    ("link", "warned"),
    [(framed(), 1), (framed(heartbeat="off"), 1), (framed(heartbeat="1s"), 0), (ktcs(), 0)],
)
def test_a_signal_on_a_link_without_heartbeat_is_warned_of_and_a_point_is_not(
    tmp_path, link, warned
):
    path = site(tmp_path, links={"ixl": link}, W=element("ns"), S=element("three-aspect"))
    warnings = load(path).warnings
    assert len(warnings) == warned
    for each in warnings:
        assert "S is on link ixl, which has no heartbeat" in each.cause
        assert path.read_text().splitlines()[each.line - 1] == "  S:"


@pytest.mark.parametrize(("link", "fits"), [(ktcs(), 70), (ktcs(crc="crc32"), 68)])
def test_a_checksum_must_fit_into_the_links_frames(tmp_path, link, fits):
    path = site(tmp_path, links={"ixl": link}, W=element("ns", checksum="ab" * fits))
    with SimulatedBench(path) as bench:
        bench.connect()
    with pytest.raises(ConfigError, match=f"a telegram of {47 + fits} bytes"):
        load(site(tmp_path, links={"ixl": link}, W=element("ns", checksum="ab" * (fits + 1))))


def test_the_longest_checksum_fits_into_a_framed_link(tmp_path):
    path = site(tmp_path, links={"ixl": framed()}, W=element("ns", checksum="ab" * 82))
    with SimulatedBench(path) as bench:
        bench.connect()
        assert bench.established("W")


def test_the_keys_reach_the_settings(tmp_path):
    links = {
        "ixl": ktcs(2, crc="CRC16-CCITT", crc_covers="body", poll="1s", allow=["127.0.0.2", "::1"]),
        "dials": rasta_tcp(local_id=1, reconnect="70ms"),
    }
    cabinet = load(site(tmp_path, links=links))
    protocol = cabinet.links["ixl"].protocol
    assert (protocol.envelope.crc, protocol.envelope.covers) == (CRCS["crc16-ccitt"], Covers.BODY)
    assert (protocol.poll, protocol.ack_timeout) == (1000 * MS, 200 * MS)
    remote, local = Address("127.0.0.1", 9888), Address("127.0.0.1", 8888)
    assert cabinet.bearers["dials"] == (Dial(remote, local, None, 70 * MS),)
    assert "  listen 127.0.0.1:5001  allow 127.0.0.2  (TCP)" in wiring_table(cabinet).splitlines()


def test_missing_tls_files_are_only_warned_of(tmp_path):
    (tmp_path / "ca.pem").touch()
    warnings = load(site(tmp_path, links={"ixl": rasta_tls()})).warnings
    assert sorted(each.cause.split(";")[0] for each in warnings) == [
        f"cannot read {tmp_path / name}" for name in ("own.key", "own.pem")
    ]


@pytest.mark.parametrize("name", ["framed", "ktcs", "rasta-tls"])
def test_the_shipped_examples_work(name):
    with SimulatedBench(ETC / f"{name}.yaml") as bench:
        bench.connect()
        assert (position_of(bench, "W11"), aspect_of(bench, "S1")) == ("normal", "stop")


def test_a_value_that_spells_a_faulty_key_is_still_reported(tmp_path):
    with pytest.raises(ConfigError) as raised:
        load(site(tmp_path, links={"ixl": rasta(min_version="mwa", mwa="x")}))
    assert "min_version is 'mwa'" in str(raised.value)
