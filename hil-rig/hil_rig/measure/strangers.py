"""Junk datagrams and idle connections, for the loopback ports of a daemon that `flood` started.

Run as `python -m hil_rig.measure.strangers UDP_PORT TCP_PORT`. When its standard input is closed
it prints how many datagrams it sent and how many of its connections were made, and ends.
"""

import resource
import select
import socket
import sys
import time
from collections import deque
from contextlib import suppress
from itertools import cycle
from random import Random

RATE = 18_000
CONNECTIONS = 1000
CALLS = 200
"""A second, once there are `CONNECTIONS`: each replaces the oldest."""
_NAP = 0.001
_MOST_AT_ONCE = 200


def junk(seed: int) -> list[bytes]:
    random = Random(seed)
    return [random.randbytes(random.randint(1, 200)) for _ in range(1000)]


def _was_made(connection: socket.socket) -> bool:
    try:
        return bool(connection.getpeername())
    except OSError:
        return False


def main(udp_port: str, tcp_port: str) -> None:
    _, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(2 * CONNECTIONS, most), most))
    datagrams = cycle(junk(0))
    idle: deque[socket.socket] = deque()
    sent = called = 0
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as port, suppress(ConnectionError):
        port.connect(("127.0.0.1", int(udp_port)))
        began = time.monotonic()
        while not select.select([sys.stdin], [], [], _NAP)[0]:
            elapsed = time.monotonic() - began
            for _ in range(min(int(elapsed * RATE) - sent, _MOST_AT_ONCE)):
                port.send(next(datagrams))
                sent += 1
            for _ in range(min(CONNECTIONS + int(elapsed * CALLS) - called, _MOST_AT_ONCE)):
                if len(idle) == CONNECTIONS:
                    idle.popleft().close()
                idle.append(socket.socket(type=socket.SOCK_STREAM | socket.SOCK_NONBLOCK))
                idle[-1].connect_ex(("127.0.0.1", int(tcp_port)))
                called += 1
    print(sent, sum(map(_was_made, idle)))


if __name__ == "__main__":
    main(*sys.argv[1:])
