"""Telegrams for the codec in every dialect, and for a cabinet whose PDIs are established.

Only `TelegramError` refuses one, and one that is read is written back with the same meaning. The
cabinet sends only sound telegrams, and moves its point only after a sound command to do so.
"""

from enum import IntEnum
from functools import cache

from gateway.cabinet.effects import Drive, HangUp, Telegram
from gateway.protocols.sci import codec
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.dialects import DIALECTS
from gateway.times import MS
from tests.carriers import framed
from tests.fuzz import steps
from tests.fuzz.cabinets import Running, settings_of
from tests.sites import element, generic_io, train_detection
from tests.vectors.files import vectors

NAMES = list(DIALECTS)
INTERLOCKING, POINT = "IXL_NORTH", "W12"
ELEMENTS = {
    POINT: m.Interface.P,
    "SIG_N3": m.Interface.LS,
    "IO_07": m.Interface.IO,
    "TDS_1": m.Interface.TDS,
}
AT_REST = {"W12.NKR", "W12.WR_N", "SIG_N3.red", "TVPS_101.relay"}


class Do(IntEnum):
    TELEGRAM = 0
    WAIT = 1
    CONTACT = 2
    ESTABLISH = 3


@cache
def _settings(dialect):
    elements = {POINT: element("ns"), "SIG_N3": element("three-aspect")}
    if DIALECTS[dialect].carries(m.SetOutputs):
        elements["IO_07"] = generic_io(["a", "b", "c"], ["d"])
        elements["TDS_1"] = train_detection({"TVPS_101": "relay"})
    links = {"ixl": framed(interlocking=INTERLOCKING, dialect=dialect)}
    return settings_of(links=links, **elements)


def seeds():
    known = vectors("sci_telegrams")
    for vector in known["vectors"] + known["invalid"]:
        for dialect in vector["dialects"]:
            telegram = Do.TELEGRAM, 0, bytes.fromhex(vector["hex"])
            yield bytes([NAMES.index(dialect)]) + steps.script(telegram, (Do.WAIT, 5))
    for number, dialect in enumerate(DIALECTS.values()):
        move = codec.Telegram(m.Interface.P, "STRANGER", POINT, m.MovePoint(m.Position.LEFT))
        yield bytes([number]) + steps.script((Do.TELEGRAM, 0, codec.encode(move, dialect)))


mutate = steps.mutator(seeds())


def attempt(data):
    """Whether a coil was driven."""
    peer = Interlocking(NAMES[data[0] % len(NAMES) if data else 0])
    for verb, argument, telegram in steps.read(data[1:], Do):
        match verb:
            case Do.TELEGRAM:
                for dialect in DIALECTS.values():
                    _round_trip(telegram, dialect)
                peer.say(telegram[: codec.MAX_SIZE])
            case Do.WAIT:
                peer.wait(argument * 64 * MS)
            case Do.CONTACT:
                lines = peer.cabinet.settings.devices["plant"].inputs
                line = lines[(argument >> 1) % len(lines)]
                peer.tell("sensed", "plant", {line.name: bool(argument & 1)})
            case Do.ESTABLISH:
                peer.establish()
    return any(isinstance(effect, Drive) for effect in peer.effects)


def _round_trip(data, dialect):
    try:
        telegram = codec.decode(data, dialect)
    except codec.TelegramError:
        return None
    again = codec.encode(telegram, dialect)
    assert (len(again), again[: codec.HEADER_SIZE]) == (len(data), data[: codec.HEADER_SIZE])
    assert codec.decode(again, dialect) == telegram
    return telegram


class Interlocking(Running):
    def __init__(self, dialect):
        self.dialect, self.sequence, self.asked_to_move = DIALECTS[dialect], None, False
        super().__init__(_settings(dialect), AT_REST)
        self.wait(100 * MS)
        self.establish()
        assert all(each.pdi.established for each in self.cabinet.controllers.values())

    def establish(self):
        for name in self.cabinet.controllers:
            for message in m.VersionCheck(1), m.InitialisationRequest():
                telegram = codec.Telegram(ELEMENTS[name], INTERLOCKING, name, message)
                self.say(codec.encode(telegram, self.dialect))

    def say(self, data):
        match _round_trip(data, self.dialect):
            case codec.Telegram(_, sender, receiver, m.MovePoint()):
                self.asked_to_move |= (sender, receiver) == (INTERLOCKING, POINT)
        if self.sequence is None:
            self.sequence = 0
            self.tell("opened", "ixl", 0)
        frame = self.cabinet.settings.links["ixl"].protocol.envelope.wrap(self.sequence, data)
        self.sequence += 1
        self.tell("received", "ixl", 0, frame)

    def tell(self, event, *arguments):
        for effect in super().tell(event, *arguments):
            match effect:
                case HangUp():
                    self.sequence = None
                case Telegram(data=data, incoming=False):
                    assert codec.decode(data, self.dialect).receiver == INTERLOCKING
                case Drive(channel, True) if channel.line.startswith(POINT):
                    assert self.asked_to_move, f"{channel} was driven unasked"
