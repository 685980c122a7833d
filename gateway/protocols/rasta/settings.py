"""What the two ends of a RaSTA connection must agree on, and which values cannot work."""

from collections.abc import Iterator
from enum import Enum
from typing import ClassVar, Literal

from gateway.frozen import frozen
from gateway.protocols.rasta.pdu import U32
from gateway.times import MS, SECOND, spoken

Md4Words = tuple[int, int, int, int]
STANDARD_WORDS: Md4Words = (0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476)

Flaw = tuple[tuple[str, ...], str]
"""The fields that cannot hold a link, the one to change first; and the cause with its cure."""

_RANGES = {
    "local_id": (0, U32),
    "remote_id": (0, U32),
    "initial_sn": (0, U32),
    "n_sendmax": (3, 1000),
    # With MWA 1 every heartbeat is confirmed by another, and two such ends flood the line.
    "mwa": (2, 999),
    "n_defer_queue_size": (1, 100),
    "n_diag_window": (1, 1_000_000),
    "n_diagnose": (1, 10_000),
}
_LONGEST_TIME = 3600 * SECOND


class CheckCode(Enum):
    """The redundancy layer's CRC, by its letter in the standard. Option a is no CRC."""

    A = "a"
    B = "b"
    C = "c"
    D = "d"
    E = "e"


class SafetyCode(Enum):
    """How much of the MD4 digest each PDU carries."""

    NONE = "none"
    HALF = "half"
    FULL = "full"


@frozen
class RastaSettings:
    """One connection's parameters under the standard's names. Times are nanoseconds."""

    kind: ClassVar[Literal["rasta"]] = "rasta"
    local_id: int
    remote_id: int
    t_max: int = 1800 * MS
    t_h: int = 300 * MS
    t_seq: int = 100 * MS
    n_sendmax: int = 20
    mwa: int = 10
    n_defer_queue_size: int = 4
    check_code: CheckCode = CheckCode.A
    safety_code: SafetyCode = SafetyCode.HALF
    md4_words: Md4Words = STANDARD_WORDS
    version: str = "0303"
    min_version: str = "0303"
    reconnect: int = 500 * MS
    n_diag_window: int = 5000
    n_diagnose: int = 200
    initial_sn: int | None = None
    command_age = None
    """How long a telegram may have waited unread. RaSTA needs no limit: it has time stamps."""

    @property
    def is_client(self) -> bool:
        """The end with the lower id asks for the connection."""
        return self.local_id < self.remote_id

    def problems(self) -> list[Flaw]:
        return [*self._out_of_range(), *self._at_odds()]

    def _out_of_range(self) -> Iterator[Flaw]:
        for name, (least, most) in _RANGES.items():
            value = getattr(self, name)
            if value is not None and not least <= value <= most:
                yield (name,), f"{name} is {value}; give a number from {least} to {most}"
        for name in ("t_max", "t_h", "t_seq", "reconnect"):
            value = getattr(self, name)
            if not MS <= value <= _LONGEST_TIME or value % MS:
                limits = f"from 1 ms to {spoken(_LONGEST_TIME)}"
                yield (name,), f"{name} is {spoken(value)}; give whole milliseconds {limits}"
        for name in ("version", "min_version"):
            value = getattr(self, name)
            if not is_version(value):
                yield (name,), f"{name} is {value!r}; give four digits, such as 0303"
        if len(self.md4_words) != 4 or not all(0 <= word <= U32 for word in self.md4_words):
            yield ("md4_words",), "md4_words must be the four 32-bit words A, B, C and D"

    def _at_odds(self) -> Iterator[Flaw]:
        if self.local_id == self.remote_id:
            yield (
                ("remote_id", "local_id"),
                f"local_id and remote_id are both {self.local_id:#x}; give each end its own "
                "(the lower one is the client)",
            )
        if self.mwa >= self.n_sendmax:
            yield (
                ("mwa", "n_sendmax"),
                f"with mwa {self.mwa} and n_sendmax {self.n_sendmax} the peer has to stop sending "
                "before we confirm; make mwa less than n_sendmax",
            )
        # Supervision counts our heartbeat interval twice and the peer's, taken to be the same,
        # once. A lost PDU is asked for again only after t_seq.
        needed = 3 * self.t_h + self.t_seq
        if self.t_max <= needed:
            yield (
                ("t_max", "t_h", "t_seq"),
                f"t_max {spoken(self.t_max)} is too short to hold a link with t_h "
                f"{spoken(self.t_h)}; make it more than {spoken(needed)} (3 x t_h, and t_seq for "
                "a retransmission), or shorten t_h",
            )


def is_version(text: str) -> bool:
    """Whether this has the form of a protocol version: four ASCII digits."""
    return len(text) == 4 and text.isascii() and text.isdigit()
