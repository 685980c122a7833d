import socket
from itertools import count

import pytest

from hil_rig.bench.daemon import ports
from hil_rig.bench.daemon.ports import EPHEMERAL, free_port


def test_no_port_is_given_twice_or_is_one_that_the_kernel_gives_to_connections():
    low, high = map(int, EPHEMERAL.read_text().split())
    if low < 11_000 and high > 64_500:
        pytest.skip("this kernel gives out every port")
    given = {free_port() for _ in range(500)}
    assert len(given) == 500
    assert given.isdisjoint(range(low, high + 1))


@pytest.mark.parametrize("kind", [socket.SOCK_STREAM, socket.SOCK_DGRAM])
def test_a_port_in_use_is_passed_over(monkeypatch, kind):
    def first_free():
        monkeypatch.setattr(ports, "_turns", count(turn))
        return free_port()

    turn = next(ports._turns)
    port = first_free()
    assert first_free() == port
    with socket.socket(socket.AF_INET, kind) as holder:
        holder.bind(("127.0.0.1", port))
        assert first_free() != port
