"""The packets of a pcap or pcapng file, one at a time.

dpkt lays out the headers and blocks. Its own readers are not used: they take every packet for the
first interface's, trust any length, and pass over a file's truncation in silence.
"""

import struct
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

from dpkt import UnpackError, pcap, pcapng

from gateway.times import SECOND

USER0 = 147
"""The link type of packets that are PDUs with no headers, as `fieldgate log` exports them."""

MAX_RECORD = 16 * 1024 * 1024
MAX_INTERFACES = 4096
MAX_DESCRIPTION = 64 * 1024

Read = Callable[[int], bytes]
"""So many bytes, or fewer at the end."""

_SECTION = pcapng.PCAPNG_BT_SHB.to_bytes(4)
_ORDERS = {pcapng.BYTE_ORDER_MAGIC.to_bytes(4): ">", pcapng.BYTE_ORDER_MAGIC_LE.to_bytes(4): "<"}
_LITTLE_ENDIAN = (pcap.PMUDPCT_MAGIC, pcap.PMUDPCT_MAGIC_NANO, pcap.PACPDOM_MAGIC)
_NANOSECONDS = (pcap.TCPDUMP_MAGIC_NANO, pcap.PMUDPCT_MAGIC_NANO)
_TIMED = {pcapng.PCAPNG_BT_EPB: "EnhancedPacketBlock", pcapng.PCAPNG_BT_PB: "PacketBlock"}
_LEAST_BLOCK = 12


class BrokenCapture(ValueError):
    """Nothing can be read from here on."""


@dataclass(frozen=True, slots=True)
class Packet:
    link_type: int
    data: bytes
    time: int | None = None
    interface: str | None = None
    size: int = 0
    """What it had before the capture cut it short."""


@dataclass(frozen=True, slots=True)
class _Interface:
    name: str
    link_type: int
    ticks_a_second: int
    origin: int


def is_capture(magic: bytes) -> bool:
    """By a file's first four bytes."""
    return magic == _SECTION or int.from_bytes(magic) in pcap.MAGIC_TO_PKT_HDR


def packets(magic: bytes, read: Read) -> Iterator[Packet]:
    """`read` gives what follows the magic. Raises `BrokenCapture`."""
    try:
        yield from _pcapng(read) if magic == _SECTION else _pcap(magic, read)
    except EOFError:
        raise BrokenCapture("the capture is cut off") from None
    except (UnpackError, UnicodeError, struct.error, zlib.error, OSError) as error:
        cause = str(error) or "a block is too short"
        raise BrokenCapture(f"the capture is damaged: {cause}") from None


def _pcap(magic: bytes, read: Read) -> Iterator[Packet]:
    number = int.from_bytes(magic)
    layout = pcap.LEFileHdr if number in _LITTLE_ENDIAN else pcap.FileHdr
    # The upper bits only say whether frames end with their checksum.
    link_type = layout(_whole(magic, layout.__hdr_len__, read)).linktype & 0xFFFF
    record, tick = pcap.MAGIC_TO_PKT_HDR[number], 1 if number in _NANOSECONDS else 1000
    while start := read(1):
        header = record(_whole(start, record.__hdr_len__, read))
        time = header.tv_sec * SECOND + header.tv_usec * tick
        yield Packet(link_type, _whole(b"", header.caplen, read), time, size=header.len)


def _pcapng(read: Read) -> Iterator[Packet]:
    interfaces: list[_Interface] = []
    for order, kind, block in _blocks(read):
        if kind == pcapng.PCAPNG_BT_SHB:
            interfaces.clear()
        elif kind == pcapng.PCAPNG_BT_IDB:
            if len(interfaces) == MAX_INTERFACES or len(block) > MAX_DESCRIPTION:
                raise BrokenCapture("the capture has too many interfaces, or too much about one")
            interfaces.append(_interface(order, block, len(interfaces)))
        elif kind in _TIMED:
            # The header alone, since dpkt refuses a packet whose comment is not UTF-8.
            header = _layout(_TIMED[kind], order)()
            header.unpack_hdr(block)
            on = _described(interfaces, header.iface_id)
            time = on.origin + (header.ts_high << 32 | header.ts_low) * SECOND // on.ticks_a_second
            data = block[header.__hdr_len__ - 4 : -4][: header.caplen]
            yield Packet(on.link_type, data, time, on.name, header.pkt_len)
        elif kind == pcapng.PCAPNG_BT_SPB:
            on, (size,) = _described(interfaces, 0), struct.unpack_from(f"{order}I", block, 8)
            yield Packet(on.link_type, block[_LEAST_BLOCK:-4][:size], None, on.name, size)


def _blocks(read: Read) -> Iterator[tuple[str, int, bytes]]:
    """Each with its section's byte order and its type."""
    order = ""
    for number in count():
        start = read(1) if number else _SECTION
        if not start:
            return
        start = _whole(start, _LEAST_BLOCK, read)
        if start.startswith(_SECTION):
            order = _ORDERS.get(start[8:], "")
        if not order:
            raise BrokenCapture("the capture is damaged: a section has no byte order")
        kind, size = struct.unpack_from(f"{order}II", start)
        if size < _LEAST_BLOCK or (block := _whole(start, size, read))[-4:] != start[4:8]:
            raise BrokenCapture("the capture is damaged: a block's length is wrong")
        yield order, kind, block


def _interface(order: str, block: bytes, number: int) -> _Interface:
    described = _layout("InterfaceDescriptionBlock", order)(block)
    options = {option.code: option.data for option in described.opts}
    name = options.get(pcapng.PCAPNG_OPT_IF_NAME, b"").rstrip(b"\0").decode("utf-8", "replace")
    (power,) = struct.unpack("B", options.get(pcapng.PCAPNG_OPT_IF_TSRESOL, b"\x06"))
    (origin,) = struct.unpack(f"{order}q", options.get(pcapng.PCAPNG_OPT_IF_TSOFFSET, bytes(8)))
    ticks = 2 ** (power & 0x7F) if power & 0x80 else 10**power
    return _Interface(name or str(number), described.linktype, ticks, origin * SECOND)


def _described(interfaces: list[_Interface], number: int) -> _Interface:
    if number >= len(interfaces):
        raise BrokenCapture(f"the capture is damaged: it does not describe interface {number}")
    return interfaces[number]


def _layout(name: str, order: str) -> Any:
    return getattr(pcapng, f"{name}LE" if order == "<" else name)


def _whole(start: bytes, size: int, read: Read) -> bytes:
    if size > MAX_RECORD:
        raise BrokenCapture(f"a record of {size} bytes is over the limit of {MAX_RECORD >> 20} MiB")
    data = start + read(size - len(start))
    if len(data) < size:
        raise EOFError
    return data
