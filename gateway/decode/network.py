"""From a captured packet down to its UDP or TCP payload.

Checksums are not checked: a network card fills them in after the capture has taken its copy.
"""

from collections.abc import Callable
from dataclasses import dataclass
from ipaddress import ip_address
from typing import Any

from dpkt import ethernet, ip, ip6, sll, sll2, tcp, udp

from gateway.decode.capture import Packet
from gateway.settings.links import Address


class NoSegment(ValueError):
    """The packet holds neither UDP nor TCP. The text says what it does hold."""


@dataclass(frozen=True, slots=True)
class Segment:
    source: str
    destination: str
    vlans: tuple[int, ...]
    data: bytes
    missing: int
    """The bytes at the end that the capture has not got."""
    seq: int | None = None
    """None for UDP."""
    opens: bool = False
    closes: bool = False


def _raw(data: bytes) -> Any:
    return {4: ip.IP, 6: ip6.IP6}[data[0] >> 4](data)


def _cooked(header: Any) -> Any:
    """As an Ethernet frame, since dpkt looks behind VLAN tags only there."""
    if not isinstance(header.data, bytes):
        return header.data
    return ethernet.Ethernet(bytes(12) + header.ethtype.to_bytes(2) + header.data)


_LINKS: dict[int, Callable[[bytes], Any]] = {
    1: ethernet.Ethernet,
    113: lambda data: _cooked(sll.SLL(data)),
    276: lambda data: _cooked(sll2.SLL2(data)),
    **dict.fromkeys((101, 12, 14, 228, 229), _raw),
    **dict.fromkeys((0, 108), lambda data: _raw(data[4:])),  # loopback, behind a family's number
}


def segment_of(packet: Packet) -> Segment:
    """Raises `NoSegment`."""
    if packet.link_type not in _LINKS:
        raise NoSegment(f"link type {packet.link_type} is not supported")
    try:
        layer = _LINKS[packet.link_type](packet.data)
    except Exception:  # On damaged headers dpkt raises whatever it runs into.
        raise NoSegment("its headers are cut off or damaged") from None
    vlans = tuple(tag.id for tag in getattr(layer, "vlan_tags", ()))
    if isinstance(layer, ethernet.Ethernet):
        layer = layer.data
    if not isinstance(layer, ip.IP | ip6.IP6):
        raise NoSegment(_other(layer, "it is not IP, or its IP header is cut off"))
    if _later_fragment(layer):
        raise NoSegment("an IP fragment; these are not put together")
    inner = layer.data
    if not isinstance(inner, udp.UDP | tcp.TCP):
        raise NoSegment(_other(inner, "it is neither UDP nor TCP, or that header is cut off"))
    ends = _address(layer.src, inner.sport), _address(layer.dst, inner.dport)
    if isinstance(inner, udp.UDP):
        size = inner.ulen - inner.__hdr_len__ if inner.ulen else len(inner.data)
        return Segment(*ends, vlans, inner.data[: max(size, 0)], max(size - len(inner.data), 0))
    missing = max(_payload_size(layer) - 4 * inner.off - len(inner.data), 0)
    opens, closes = inner.flags & tcp.TH_SYN, inner.flags & tcp.TH_FIN
    # Whatever a reset holds is no part of the stream.
    data, missing = (b"", 0) if inner.flags & tcp.TH_RST else (inner.data, missing)
    return Segment(*ends, vlans, data, missing, inner.seq, bool(opens), bool(closes))


def as_packet(data: bytes) -> Packet | None:
    """Pasted bytes as a whole packet, if they are one of any link type."""
    for link_type in _LINKS:
        try:
            segment_of(packet := Packet(link_type, data))
        except NoSegment:
            continue
        return packet
    return None


def _later_fragment(layer: Any) -> bool:
    if isinstance(layer, ip.IP):
        return bool(layer.offset)
    return any(getattr(header, "frag_off", 0) for header in layer.all_extension_headers)


def _payload_size(layer: Any) -> int:
    if isinstance(layer, ip.IP):
        return int(layer.len - 4 * layer.hl)
    return int(layer.plen - sum(header.length for header in layer.all_extension_headers))


def _other(layer: object, otherwise: str) -> str:
    return otherwise if isinstance(layer, bytes) else type(layer).__name__


def _address(host: bytes, port: int) -> str:
    return str(Address(str(ip_address(host)), port))
