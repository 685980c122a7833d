"""Recorded events as text, CSV and pcapng."""

import csv
import re
from collections.abc import Iterable
from io import TextIOWrapper
from typing import BinaryIO, TextIO

from dpkt import pcapng

from gateway.decode.capture import USER0
from gateway.monitor.recording.events import GAP, Event, in_words, local_time
from gateway.text import printable
from gateway.times import SECOND

COLUMNS = ("time", "run", "monotonic", "kind", "subject", "name", "value", "text", "data")
_VALUES = ("level", "up", "active", "incoming", "missed")
_FLAGS = 2  # the option epb_flags, for which dpkt has no name
_INBOUND, _OUTBOUND = 1, 2
_MOST_COMMENTS = 10


def write_text(events: Iterable[Event], out: TextIO) -> None:
    for event in events:
        print(local_time(event.wall), printable(f"{event.subject}: {in_words(event)}"), file=out)


def write_csv(events: Iterable[Event], out: BinaryIO) -> None:
    """With a byte order mark, without which Excel misreads every name that is not ASCII."""
    text = TextIOWrapper(out, "utf-8-sig", newline="")
    try:
        rows = csv.writer(text)
        rows.writerow(COLUMNS)
        rows.writerows(map(_row, events))
    finally:
        text.detach()


def _row(event: Event) -> list[object]:
    detail = event.detail
    value = next((detail[key] for key in _VALUES if key in detail), None)
    return [
        local_time(event.wall),
        _cell(event.run),
        f"{event.mono // SECOND}.{event.mono % SECOND:09}",
        event.kind,
        _cell(event.subject),
        _cell(detail.get("name", detail.get("link", ""))),
        None if value is None else int(value),
        _cell(in_words(event)),
        bytes.fromhex(detail.get("data", "")).hex(" "),
    ]


def _cell(text: str) -> str:
    """Text that no spreadsheet takes for a formula or a number, even if it splits at semicolons."""
    text = re.sub(r';(?=[ "]*[-=+@])', ";'", printable(text))
    return f"'{text}" if text and not text[0].isalpha() else text


def write_pcapng(events: Iterable[Event], out: BinaryIO) -> None:
    """The telegrams alone. A gap is a comment on the packet that follows it."""
    interface = pcapng.InterfaceDescriptionBlockLE(
        linktype=USER0,
        snaplen=0,
        opts=_options((pcapng.PCAPNG_OPT_IF_NAME, b"sci"), (pcapng.PCAPNG_OPT_IF_TSRESOL, b"\x09")),
    )
    out.write(bytes(pcapng.SectionHeaderBlockLE()) + bytes(interface))
    gaps: list[str] = []
    for event in events:
        if event.kind == GAP and len(gaps) < _MOST_COMMENTS:
            gaps.append(in_words(event))
        elif event.kind == "telegram":
            out.write(_packet(event, [*gaps, in_words(event)]))
            gaps = []


def _packet(event: Event, comments: list[str]) -> bytes:
    high, low = divmod(max(event.wall, 0), 1 << 32)
    direction = _INBOUND if event.detail["incoming"] else _OUTBOUND
    options = _options(
        (_FLAGS, direction.to_bytes(4, "little")),
        *((pcapng.PCAPNG_OPT_COMMENT, printable(each)[:1000].encode()) for each in comments),
    )
    data = bytes.fromhex(event.detail["data"])
    block = pcapng.EnhancedPacketBlockLE(ts_high=high, ts_low=low, pkt_data=data, opts=options)
    return bytes(block)


def _options(*options: tuple[int, bytes]) -> list[object]:
    ended = *options, (pcapng.PCAPNG_OPT_ENDOFOPT, b"")
    return [pcapng.PcapngOptionLE(code=code, data=data) for code, data in ended]
