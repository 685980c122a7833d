"""The times of the cab bus, and what fits into them."""

from gateway.frozen import frozen
from gateway.protocols.cab_bus.frames import ADDRESSING, MAX_PAYLOAD, RECORD_HEADER, Role
from gateway.protocols.crc import CRC32
from gateway.protocols.envelope import Covers, Envelope
from gateway.times import MS, SECOND

SLOT = 100 * MS
"""Timer1, Timer2, Timer3, and the wait for CC."""
CYCLE = 2 * SLOT
BITS_PER_BYTE = 10  # 8N1
MAX_SLOT_BYTES = 2048
"""A slot is written in one piece, and this much always fits into a serial port's buffer."""

ENVELOPE = Envelope(CRC32, Covers.ALL, ADDRESSING + MAX_PAYLOAD)


@frozen
class BusSettings:
    role: Role
    baud: int = 115200
    guard: int = 25 * MS
    first_search: int = 120 * SECOND
    missed_cycles: int = 2
    envelope: Envelope = ENVELOPE

    @property
    def empty_frame(self) -> int:
        """The size of CR, CC and BP, and what a DATA frame adds to its payload."""
        return self.envelope.overhead + ADDRESSING

    @property
    def lateness(self) -> int:
        """The share of the guard time that a station may use up by waking late."""
        return self.guard // 4

    @property
    def half_slot(self) -> int:
        """The bytes that the cabinet's own records may fill. The rest is for local programs."""
        usable = self.bytes_in(SLOT - self.guard - self.lateness) - self.empty_frame
        return usable // 2

    @property
    def longest_value(self) -> int:
        return min(MAX_PAYLOAD, self.half_slot - self.empty_frame) - RECORD_HEADER

    def wire_time(self, size: int) -> int:
        return -(-size * BITS_PER_BYTE * SECOND // self.baud)

    def bytes_in(self, duration: int) -> int:
        return min(duration * self.baud // (BITS_PER_BYTE * SECOND), MAX_SLOT_BYTES)
