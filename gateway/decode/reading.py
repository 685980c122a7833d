"""What the decoder makes of one PDU. Every name and value in it is public through `--json`."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum, auto

Fields = Mapping[str, object]
"""Values as JSON has them."""


class Protocol(StrEnum):
    RASTA = auto()
    SCI = auto()
    FRAMED = auto()
    KTCS = auto()
    CAB_BUS = auto()
    BROKEN_RAIL = auto()
    ENVELOPE = auto()  # a frame whose body does not tell which of the four above it belongs to
    TLS = auto()
    UNKNOWN = auto()


class Proof(StrEnum):
    """What became of one code."""

    GOOD = auto()
    WRONG = auto()
    NONE = auto()  # the PDU carries no such code
    UNVERIFIED = auto()  # it cannot be found, or what it covers is not all there


class Verdict(StrEnum):
    GOOD = auto()
    UNVERIFIED = auto()
    FAULTY = auto()
    UNKNOWN = auto()


@dataclass(frozen=True, slots=True)
class Code:
    proof: Proof
    value: bytes = b""
    fits: tuple[str, ...] = ()
    """The settings under which it is good."""


@dataclass(frozen=True, slots=True)
class Reading:
    protocol: Protocol
    data: bytes
    type: str | None = None
    fields: Fields = field(default_factory=dict)
    codes: Mapping[str, Code] = field(default_factory=dict)
    dialects: tuple[str, ...] = ()
    carries: tuple["Reading", ...] = ()
    problems: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def verdict(self) -> Verdict:
        proofs = {code.proof for code in self.codes.values()}
        if self.problems or Proof.WRONG in proofs or any(each.problems for each in self.carries):
            return Verdict.FAULTY
        if self.protocol in (Protocol.UNKNOWN, Protocol.TLS):
            return Verdict.UNKNOWN
        return Verdict.GOOD if proofs - {Proof.NONE} == {Proof.GOOD} else Verdict.UNVERIFIED

    def with_problem(self, problem: str) -> "Reading":
        return replace(self, problems=(*self.problems, problem))

    def with_note(self, note: str) -> "Reading":
        return replace(self, notes=(*self.notes, note))


@dataclass(frozen=True, slots=True)
class Place:
    """Where a PDU was seen, as far as the input tells."""

    packet: int | None = None
    time: int | None = None
    """Nanoseconds since 1970."""
    interface: str | None = None
    transport: str | None = None
    source: str | None = None
    destination: str | None = None


Sighting = tuple[Place, Reading]


def unknown(data: bytes = b"", *notes: str) -> Reading:
    return Reading(Protocol.UNKNOWN, data, notes=notes)


def cut_off(there: int, whole: int) -> str:
    return f"cut off after {there} of {whole} bytes"
