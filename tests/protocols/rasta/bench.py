"""Links on a simulated clock: two joined by a line, or one facing a scripted peer."""

import heapq
import itertools
import random
from dataclasses import replace

from gateway.protocols.link import Delivered, Down, Notice, Transmit, Up
from gateway.protocols.rasta.codec import Codec
from gateway.protocols.rasta.link import RastaLink
from gateway.protocols.rasta.pdu import U32, Pdu, PduType, pack_connect, pack_message
from gateway.protocols.rasta.settings import CheckCode, RastaSettings, SafetyCode
from gateway.protocols.rasta.states import State
from gateway.times import MS

CLIENT = RastaSettings(0x60, 0x61)
SERVER = RastaSettings(0x61, 0x60)


def codes(config):
    """The codes of a vector's `config`, under the names that `Codec` and the settings use."""
    return {
        "check_code": CheckCode(config["check_code"]),
        "safety_code": SafetyCode(config["safety_code"]),
        "md4_words": tuple(int(word, 16) for word in config["md4_iv"]),
    }


class End:
    """A link and all that it has said. `origin` is its clock at time 0, in milliseconds."""

    def __init__(self, settings, bearers=1, origin=0, seed=0):
        rng = random.Random(f"{settings.local_id} {seed}")
        self.link = RastaLink(settings, bearers, lambda: rng.getrandbits(32))
        self.codec = Codec(settings.check_code, settings.safety_code, settings.md4_words)
        self.origin = origin
        self.events = []

    def clock(self, ms):
        return (self.origin + ms) * MS

    def drain(self):
        events = self.link.drain()
        self.events += events
        return [event for event in events if isinstance(event, Transmit)]

    def tick_if_due(self, ms):
        now = self.clock(ms)
        if self.link.wake is not None and self.link.wake <= now:
            self.link.tick(now)
            assert self.link.wake is None or self.link.wake > now, "the caller would spin"

    def said(self, kind):
        return [event for event in self.events if isinstance(event, kind)]

    @property
    def state(self):
        connection = self.link._connection
        return connection.state if connection else State.CLOSED

    @property
    def up(self):
        return len(self.said(Up)) > len(self.said(Down))

    @property
    def delivered(self):
        return [event.message for event in self.said(Delivered)]

    @property
    def causes(self):
        return [event.cause for event in self.said(Down)]

    @property
    def notices(self):
        return [event.text for event in self.said(Notice)]

    @property
    def sent(self):
        return [self.codec.decode(e.data)[1] for e in self.said(Transmit) if e.bearer == 0]


def perfect(sender, transmit):
    return [(5, transmit.data)]


class Pair:
    """A client and a server. `line` says after what delays, and as what bytes, a frame arrives."""

    def __init__(self, bearers=1, origins=(0, 7_000_000), seed=0, server=None, **settings):
        self.client = End(replace(CLIENT, **settings), bearers, origins[0], seed)
        self.server = End(replace(SERVER, **settings | (server or {})), bearers, origins[1], seed)
        self.ends = self.client, self.server
        self.line = perfect
        self.ms = 0
        self._flying = []
        self._order = itertools.count()
        for end in self.ends:
            end.link.start(end.clock(0))

    def connect(self):
        self.run(50)
        assert self.client.up
        assert self.server.up
        return self

    def send(self, end, *messages):
        for message in messages:
            end.link.send(message, end.clock(self.ms))
        self._launch(end)

    def lose_next(self, end):
        def line(sender, transmit):
            if sender is not end:
                return perfect(sender, transmit)
            self.line = perfect
            return []

        self.line = line

    def run(self, duration):
        until = self.ms + duration
        while True:
            for end in self.ends:
                self._launch(end)
            due = [end.link.wake // MS - end.origin for end in self.ends if end.link.wake]
            due += [flight[0] for flight in self._flying[:1]]
            if min(due, default=until + 1) > until:
                self.ms = until
                return
            self.ms = max(self.ms, min(due))
            if self._flying and self._flying[0][0] <= self.ms:
                _, _, end, bearer, data = heapq.heappop(self._flying)
                end.link.receive(bearer, data, end.clock(self.ms))
            for end in self.ends:
                end.tick_if_due(self.ms)

    def _launch(self, end):
        peer = self.server if end is self.client else self.client
        for transmit in end.drain():
            for delay, data in self.line(end, transmit):
                flight = self.ms + delay, next(self._order), peer, transmit.bearer, data
                heapq.heappush(self._flying, flight)


class Scripted(End):
    """A server whose client is the test. PDUs are right except for the fields that it names."""

    def __init__(self, **settings):
        super().__init__(replace(SERVER, **settings))
        self.ms = 1000
        self.seq = 0
        self.sn = 500
        self.link.start(self.clock(self.ms))

    def frame(self, kind, body=b"", **fields):
        last = next((self.codec.decode(e.data)[1] for e in self.said(Transmit)[-1:]), None)
        cs, cts = (last.sn, last.ts) if last and kind is not PduType.CONN_REQ else (0, 0)
        pdu = Pdu(kind, 0x61, 0x60, self.sn & U32, cs, self.ms, cts, body)._replace(**fields)
        self.seq += 1
        self.sn += 1
        return self.codec.encode(self.seq - 1, pdu)

    def feed(self, data):
        """Give the server a datagram, and return the PDUs that it answers with."""
        self.link.receive(0, data, self.clock(self.ms))
        return self.answers()

    def answers(self):
        return [self.codec.decode(transmit.data)[1] for transmit in self.drain()]

    def say(self, kind, body=b"", **fields):
        return self.feed(self.frame(kind, body, **fields))

    def data(self, message, **fields):
        return self.say(PduType.DATA, pack_message(message), **fields)

    def send(self, *messages):
        for message in messages:
            self.link.send(message, self.clock(self.ms))
        return self.answers()

    def request(self, version=b"0303", window=20):
        self.seq = 0
        return self.say(PduType.CONN_REQ, version + pack_connect("0303", window)[4:])

    def connect(self, window=20):
        self.request(window=window)
        self.say(PduType.HB)
        assert self.up
        return self


def numbered(count):
    return [b"%d" % number for number in range(count)]


def types(pdus):
    return [pdu.type.name for pdu in pdus]
