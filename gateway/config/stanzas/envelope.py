"""The keys that every protocol in the envelope has."""

from dataclasses import replace

from gateway.protocols.envelope import CRCS, Covers, Envelope
from gateway.reading import values
from gateway.reading.nodes import Stanza

ENVELOPE_KEYS = ("crc", "crc_covers")


def read_envelope(stanza: Stanza, default: Envelope) -> Envelope:
    name = stanza.get("crc", str.lower)
    crc = None if name is None else stanza["crc"].lookup("CRC", name, CRCS)
    covers = stanza.get("crc_covers", values.member_of(Covers))
    return replace(default, crc=crc or default.crc, covers=covers or default.covers)
