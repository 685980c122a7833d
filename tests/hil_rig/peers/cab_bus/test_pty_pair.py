import os
from contextlib import ExitStack, closing, suppress
from time import monotonic_ns, sleep

import pytest

from gateway.times import MS, SECOND
from hil_rig.peers.cab_bus.pair import Pair
from hil_rig.peers.cab_bus.pty_pair import PtyPair


@pytest.fixture
def ptys():
    with closing(PtyPair(Pair(115200))) as ptys:
        yield ptys


@pytest.fixture
def plug(ptys, tmp_path):
    """Plugs an adapter in, and opens it as a program would."""
    with ExitStack() as stack:

        def opened(name, **keys):
            ptys.pair.attach(name, **keys)
            ptys.plug(name, tmp_path / name)
            port = os.open(tmp_path / name, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
            stack.callback(os.close, port)
            return port

        yield opened


def read(ptys, port, size):
    data, deadline = b"", monotonic_ns() + 20 * SECOND
    while len(data) < size and monotonic_ns() < deadline:
        ptys.serve(10 * MS)
        with suppress(BlockingIOError):
            data += os.read(port, 4096)
    return data


def test_every_byte_value_passes_unchanged_and_no_faster_than_the_wire(ptys, plug):
    writer, reader = plug("writer", echo=True), plug("reader")
    data, began = bytes(range(256)), monotonic_ns()
    os.write(writer, data)
    assert read(ptys, reader, 256) == data
    assert monotonic_ns() - began >= 256 * ptys.pair.byte_time
    assert read(ptys, writer, 256) == data
    assert {each.name for each in ptys.pair.transmissions} == {"writer"}


def test_a_write_that_comes_while_another_is_read_is_not_backdated(ptys, plug, monkeypatch):
    writer, write, written = plug("writer"), ptys.pair.write, []

    def dawdle(name, data, now):
        write(name, data, now)
        if not written:
            sleep(0.005)
            written.append(monotonic_ns())
            os.write(writer, b"b")

    monkeypatch.setattr(ptys.pair, "write", dawdle)
    os.write(writer, b"a")
    while len(ptys.pair.transmissions) < 2:
        ptys.serve(SECOND)
    assert ptys.pair.transmissions[1].start >= written[0]


def test_an_unplugged_adapter_hangs_up_and_may_come_back(ptys, plug, tmp_path):
    writer, old = plug("writer"), plug("reader")
    ptys.adapters["reader"].unplug()
    ptys.pair.detach("reader", monotonic_ns())
    assert not os.path.lexists(tmp_path / "reader")
    assert os.read(old, 1) == b""
    new = plug("reader")
    os.write(writer, b"back")
    assert read(ptys, new, 4) == b"back"


def test_a_path_that_is_taken_is_left_alone(ptys, plug, tmp_path):
    (tmp_path / "taken").write_text("kept")
    with pytest.raises(FileExistsError):
        ptys.plug("reader", tmp_path / "taken")
    plug("reader")
    ptys.close()
    assert [each.read_text() for each in tmp_path.iterdir()] == ["kept"]
