import pytest

from drivers import wire_format
from drivers.wire import Wire
from tests.drivers.benches import WireBench


@pytest.fixture
def bench_type():
    return WireBench


def test_lines_may_be_cut_anywhere_and_end_in_crlf():
    parser = wire_format.Parser()
    data = "a=1\r\n\r\n선로=0\nb=2\nc\n".encode()
    lines = [line for byte in data for line in parser.feed(bytes([byte]))]
    assert lines == [("a", True), ("선로", False), ("b", None), ("c", None)]


@pytest.mark.parametrize("name", ["a=b", "a b", "a\nb", "x" * 201])
def test_a_name_that_cannot_be_sent_is_refused(bench, name):
    with pytest.raises(ValueError, match="wire"):
        bench.driver.locate(name, output=True)


def test_inputs_not_yet_sent_stay_unknown_and_other_names_are_ignored(bench, cabinet):
    cabinet.open()
    bench.peer.sendall(b"other=1\nother=?\n\xff\xfe\nWLR=1\nWR_N=1")
    cabinet.run()
    assert (cabinet.levels, cabinet.losses) == ({"WLR": True}, [])


def test_a_short_break_is_heard(bench, cabinet):
    bench.apply("WLR", True)
    cabinet.open()
    bench.peer.sendall(b"WLR=0\nWLR=1\n")
    cabinet.run()
    assert cabinet.readings == [{"WLR": True}, {"WLR": False}, {"WLR": True}]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"WLR=2\n", "neither 0 nor 1 for WLR"),
        (b"WLR=\n", "neither 0 nor 1 for WLR"),
        (b"WLR\n", "neither 0 nor 1 for WLR"),
        (b"WLR=10\n", "neither 0 nor 1 for WLR"),
        (b"x" * 257, "longer than 256 bytes"),
    ],
)
def test_nonsense_leaves_no_stale_level(bench, cabinet, data, cause):
    bench.apply("WLR", True)
    cabinet.open()
    bench.peer.sendall(data)
    cabinet.run(0.05)
    assert cabinet.levels == {}
    assert cause in cabinet.losses[0]


def test_a_plant_that_stops_reading_is_lost_once(bench, cabinet, monkeypatch):
    device = cabinet.open()
    monkeypatch.setattr(bench, "tick", lambda: None)
    for count in range(20_000):
        device.write("WLR", count % 2 == 0)
    cabinet.run(1)
    assert cabinet.losses == [f"plant at {bench.driver.socket}: it has stopped reading"]
    assert not cabinet.readings


def test_a_flood_is_taken_a_little_at_each_turn(bench, cabinet):
    cabinet.open()
    bench.peer.sendall(b"WLR=1\nWLR=0\n" * 5000)
    cabinet.turn()
    assert 0 < len(cabinet.readings) < 1500
    cabinet.run()
    assert len(cabinet.readings) == 10_000


@pytest.mark.parametrize("name", ["plant.sock", "p" * 150])
def test_a_path_too_long_for_a_socket_address_works(tmp_path, bench, cabinet, name):
    folder = tmp_path / ("deep" * 40)
    folder.mkdir()
    bench.close()
    bench.driver = Wire(folder / "bound.sock")
    bench.mend()
    bench.apply("WLR", True)
    cabinet.open(driver=Wire(bench.driver.socket.rename(folder / name)))
    assert cabinet.levels == {"WLR": True}


def test_a_plant_that_is_connected_is_not_polled(bench, cabinet):
    bench.apply("WLR", True)
    cabinet.open()
    assert cabinet.levels == {"WLR": True}
    assert [timer for timer in cabinet.loop._scheduled if not timer.cancelled()] == []
