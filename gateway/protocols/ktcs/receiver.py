"""The receiving half of one connection: which frames are new, when two LANs bring each.

A number has 8 bits, so on a LAN that lags by 255 frames an old command bears the number that is
due. Each LAN brings every frame in order, though, so its place in the whole series can be counted.
"""

from collections import deque

from gateway.protocols.envelope import Frame
from gateway.protocols.ktcs.sender import Broken

MAX_LAG = 4096
"""Frames by which one LAN may be behind the other."""
_JOINS_WITHIN = 32
"""How far behind a LAN may be as it connects."""


class Receiver:
    def __init__(self) -> None:
        self._latest: int | None = None
        self._bodies: deque[bytes] = deque(maxlen=MAX_LAG + _JOINS_WITHIN + 1)
        self._places: dict[int, int] = {}

    def join(self, lan: int) -> None:
        self._places[lan] = (self._latest or 0) - _JOINS_WITHIN

    def lags(self, lan: int) -> bool:
        """Whether what this LAN brings next may be too old to be recognised."""
        return (self._latest or 0) - self._places[lan] >= MAX_LAG + _JOINS_WITHIN

    def is_new(self, frame: Frame, lan: int) -> bool:
        """False for a repeat or a copy. Raises `Broken` for what is neither, and is not due."""
        if self._latest is None:
            self._latest = frame.sequence - 1
            for each in self._places:
                self.join(each)
        self._places[lan] += (frame.sequence - self._places[lan]) % 256
        age = self._latest - self._places[lan]
        if age == -1:
            self._latest += 1
            self._bodies.append(frame.body)
            return True
        if not 0 <= age < len(self._bodies):
            raise Broken(f"frame {frame.sequence} came where {(self._latest + 1) % 256} was due")
        if self._bodies[-1 - age] != frame.body:
            raise Broken(f"two different frames came with the number {frame.sequence}")
        return False
