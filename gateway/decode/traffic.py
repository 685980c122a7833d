"""Every PDU in a capture or a paste, with where it was seen."""

from collections import OrderedDict
from collections.abc import Iterable, Iterator

from gateway.decode.capture import USER0, BrokenCapture, Packet
from gateway.decode.cutter import Cutter, begins_pdu, lacking
from gateway.decode.hex_text import Run
from gateway.decode.network import NoSegment, Segment, as_packet, segment_of
from gateway.decode.reading import Place, Sighting, unknown
from gateway.decode.stream import Stream
from gateway.protocols.rasta.settings import Md4Words

MAX_STREAMS = 1024


def read_capture(packets: Iterable[Packet], words: tuple[Md4Words, ...]) -> Iterator[Sighting]:
    traffic = _Traffic(words)
    try:
        for packet in packets:
            yield from traffic.receive(packet)
    except BrokenCapture as error:
        yield from traffic.finish()
        yield Place(traffic.packets + 1), unknown().with_problem(str(error))
    else:
        yield from traffic.finish()


def read_paste(runs: Iterable[Run], words: tuple[Md4Words, ...]) -> Iterator[Sighting]:
    traffic = _Traffic(words)
    for data, breaks in runs:
        # A dump from Wireshark or tcpdump has the packet's headers too.
        if not begins_pdu(data) and (packet := as_packet(data)):
            yield from traffic.receive(packet)
        else:
            yield from ((Place(), reading) for reading in Cutter(words).finish(data, breaks))
    yield from traffic.finish()


class _Traffic:
    def __init__(self, words: tuple[Md4Words, ...]) -> None:
        self._words = words
        self._streams: OrderedDict[object, Stream] = OrderedDict()
        self.packets = 0

    def receive(self, packet: Packet) -> Iterator[Sighting]:
        self.packets += 1
        place = Place(self.packets, packet.time, packet.interface)
        if packet.link_type == USER0:
            yield from self._datagram(place, packet.data, packet.size - len(packet.data))
            return
        try:
            segment = segment_of(packet)
        except NoSegment as error:
            yield place, unknown(packet.data, str(error))
            return
        transport = "udp" if segment.seq is None else "tcp"
        route = transport, segment.source, segment.destination
        place = Place(self.packets, packet.time, packet.interface, *route)
        if segment.seq is None:
            yield from self._datagram(place, segment.data, segment.missing)
        else:
            yield from self._tcp(segment.seq + segment.opens, place, segment)

    def finish(self) -> Iterator[Sighting]:
        for stream in self._streams.values():
            yield from stream.finish()

    def _datagram(self, place: Place, data: bytes, missing: int) -> Iterator[Sighting]:
        readings = list(Cutter(self._words).finish(data)) or [unknown(b"", "no payload")]
        if missing > 0:
            cause = f"the packet lacks the last {missing} bytes of its payload"
            readings[-1] = lacking(readings[-1], cause)
        return ((place, reading) for reading in readings)

    def _tcp(self, seq: int, place: Place, segment: Segment) -> Iterator[Sighting]:
        # Duplicated LANs may use the same addresses.
        key = place.interface, segment.vlans, segment.source, segment.destination
        stream = self._streams.pop(key, None)
        if stream and segment.opens and seq != stream.origin:
            yield from stream.finish()
            stream = None
        carries = bool(segment.data or segment.missing)
        if stream is None and not (carries or segment.opens):
            return
        self._streams[key] = stream = stream or Stream(seq, self._words)
        if carries or segment.closes:
            yield from stream.receive(seq, place, segment)
        if len(self._streams) > MAX_STREAMS:
            yield from self._streams.popitem(last=False)[1].finish()
