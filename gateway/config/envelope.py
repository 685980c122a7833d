"""The keys that every protocol in the envelope has."""

from dataclasses import replace

from gateway.config import values
from gateway.config.nodes import Section
from gateway.protocols.envelope import CRCS, Covers, Envelope

ENVELOPE_KEYS = ("crc", "crc_covers")


def read_envelope(section: Section, default: Envelope) -> Envelope:
    name = section.get("crc", str.lower)
    crc = None if name is None else section["crc"].lookup("CRC", name, CRCS)
    covers = section.get("crc_covers", values.member_of(Covers))
    return replace(default, crc=crc or default.crc, covers=covers or default.covers)
