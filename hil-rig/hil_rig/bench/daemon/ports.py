"""Ports that are still free when a daemon that is yet to start comes to bind them."""

import errno
import socket
from collections.abc import Sequence
from functools import cache
from itertools import count, islice
from pathlib import Path
from random import SystemRandom

from hil_rig.bench.harness import BenchError

EPHEMERAL = Path("/proc/sys/net/ipv4/ip_local_port_range")
_USABLE = range(10_081, 65_536)  # browsers refuse some ports up to 10080
_turns = count(SystemRandom().choice(_USABLE))
"""In turn, so that none is given twice, from a start that another rig is unlikely to share."""


def free_port(host: str = "127.0.0.1") -> int:
    """For TCP and for UDP."""
    ports = _candidates()
    for turn in islice(_turns, len(ports)):
        port = ports[turn % len(ports)]
        try:
            for kind in socket.SOCK_STREAM, socket.SOCK_DGRAM:
                with socket.socket(socket.AF_INET, kind) as probe:
                    probe.bind((host, port))
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                raise
        else:
            return port
    raise BenchError(f"no port is free on {host}")


@cache
def _candidates() -> Sequence[int]:
    """Not the kernel's own, of which any program's next connection might take the chosen one."""
    low, high = map(int, EPHEMERAL.read_text().split())
    others = [port for port in _USABLE if not low <= port <= high]
    return others if len(others) > 1000 else _USABLE
