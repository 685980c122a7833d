"""A CANopen module's frames, sent as slcan text through the driver's port to its state machine.

The port gives a frame only for a whole and sound line, and refuses with `PortError` alone. The
module is never sent an output that was not asked for, nor one that was asked for before a loss.
"""

import re
from enum import IntEnum
from unittest import mock

from drivers.canopen import frames
from drivers.canopen.driver import Canopen
from drivers.canopen.frames import Frame
from drivers.canopen.module import Lost, Module, Sensed
from drivers.canopen.plan import MS
from drivers.canopen.port import SLCAN, Address, Port, PortError
from drivers.canopen.slcan import Slcan
from drivers.device import Line
from tests.fuzz import steps

NODE = 5
OUTPUTS = [Line("DO2"), Line("DO11", active_low=True)]
INPUTS = [Line("DI1"), Line("DI16", active_low=True)]
WIRINGS = [(OUTPUTS, INPUTS), (OUTPUTS[:1], []), ([], INPUTS[:1])]
SERVICES = [frames.EMCY, frames.TPDO, frames.SDO_REPLY, frames.HEARTBEAT]
SENDERS = [*(service + NODE for service in SERVICES), frames.HEARTBEAT + 127, 0]
DICTIONARY = {
    (0x1000, 0): 401,
    (0x6208, 1): 0xFF,
    (0x6208, 2): 0xFF,
    **{(index, 0): 2 for index in (0x6000, 0x6200, 0x1600, 0x1A00)},
    **{(index, 2): 0xFF for index in (0x1400, 0x1800)},
    (0x1400, 1): frames.RPDO + NODE,
    (0x1800, 1): frames.TPDO + NODE,
    **{(0x1600, group): 0x6200_0008 | group << 8 for group in (1, 2)},
    **{(0x1A00, group): 0x6000_0008 | group << 8 for group in (1, 2)},
}
_SOUND = re.compile(rb"t([0-7][0-9a-f]{2})([0-8])((?:[0-9a-f]{2})*)\r", re.IGNORECASE)


class Do(IntEnum):
    TEXT = 0
    FRAME = 1
    ANSWER = 2  # so many requests, as a sound module would
    MISANSWER = 3  # one request, with any verb and value
    WAIT = 4
    STALL = 5
    WRITE = 6


def seeds():
    beat = Do.FRAME, SERVICES.index(frames.HEARTBEAT), b"\5"
    working = (Do.ANSWER, 99), beat, (Do.ANSWER, 9), (Do.WRITE, 1), (Do.WAIT, 11), (Do.ANSWER, 9)
    for wiring in range(len(WIRINGS)):
        for then in [
            (Do.TEXT, 0, b"t18520180\rz\r\at18520000EA5F\r"),
            (Do.TEXT, 3, b"T0000018520100\rr7051\rd18520100\r"),
            (Do.FRAME, SERVICES.index(frames.EMCY), b"\x20\x23"),
            (Do.MISANSWER, 0x80, b"\0\0\2\6"),
        ]:
            yield bytes([wiring]) + steps.script(*working, beat, (Do.WAIT, 11), then)


mutate = steps.mutator(seeds())


def attempt(data):
    """Whether the module came to work."""
    bus = Bus(*WIRINGS[data[0] % len(WIRINGS) if data else 0])
    for step in steps.read(data[1:], Do):
        bus.take(*step)
    bus.wait(bus.plan.watch + 10 * MS)
    assert not bus.working, "the module outlived its heartbeat"
    bus.port.close()
    return bus.worked


class Adapter:
    """Stands in for the serial port."""

    def __init__(self):
        self.unread, self.line, self.last_line = bytearray(), b"", b""

    @property
    def in_waiting(self):
        return len(self.unread)

    def read(self, size):
        data = bytes(self.unread[:size])
        del self.unread[:size]
        self.line += data
        if data.endswith((b"\r", b"\a")):
            self.line, self.last_line = b"", self.line
        return data

    def close(self):
        self.unread.clear()


class Bus:
    def __init__(self, outputs, inputs):
        self.plan = Canopen("can0", NODE).plan(outputs, inputs)
        self.module, self.dictionary = Module(self.plan), DICTIONARY.copy()
        self.now = self.wanted = 0
        self.request, self.working, self.worked = None, False, False
        self.open()
        self.hear(self.module.tick(0))

    def open(self):
        self.adapter = Adapter()
        with (
            mock.patch("serial.serial_for_url", return_value=self.adapter),
            mock.patch.multiple(Slcan, open=_nothing),
        ):
            self.port = Port(Address(SLCAN, "adapter", None))
        self.port._bus.close = _nothing

    def take(self, verb, argument, data):
        match verb:
            case Do.TEXT:
                for piece in steps.pieces(data, argument):
                    self.text(piece)
            case Do.FRAME:
                self.frame(SENDERS[argument % len(SENDERS)], data[:8])
            case Do.ANSWER:
                for _ in range(argument):
                    self.answer()
            case Do.MISANSWER if self.request:
                reply = bytes([argument]) + self.request[1:4] + data[:4].ljust(4, b"\0")
                self.frame(frames.SDO_REPLY + NODE, reply)
            case Do.WAIT:
                self.wait(argument % 64 * 10 * MS)
            case Do.STALL:
                self.now += argument * 2 * MS
            case Do.WRITE if bits := self.plan.outputs.bits:
                name, on = list(bits)[(argument >> 1) % len(bits)], bool(argument & 1)
                self.wanted = self.wanted & ~bits[name] | bits[name] * (on and self.working)
                self.hear(self.module.write(name, on, self.now))

    def wait(self, duration):
        for _ in range(duration // (10 * MS)):
            self.now += 10 * MS
            self.hear(self.module.tick(self.now))

    def answer(self):
        if request := self.request:
            self.request = None
            entry = int.from_bytes(request[1:3], "little"), request[3]
            if request[0] != 0x40:
                self.dictionary[entry] = int.from_bytes(request[4:], "little")
            verb = b"\x43" if request[0] == 0x40 else b"\x60"
            value = self.dictionary.get(entry, 0).to_bytes(4, "little")
            reply = Frame(frames.SDO_REPLY + NODE, verb + request[1:4] + value)
            self.hear(self.module.receive(reply, self.now))

    def frame(self, identifier, data):
        self.text(f"t{identifier:03X}{len(data)}{data.hex()}\r".encode())

    def text(self, data):
        self.adapter.unread += data
        try:
            while self.adapter.unread:
                for frame in self.port.receive():
                    _check_line(self.adapter.last_line, frame)
                    self.hear(self.module.receive(frame, self.now))
        except PortError as error:
            self.hear(self.module.fail(str(error), self.now))
            self.port.close()
            self.open()

    def hear(self, effects):
        for effect in effects:
            match effect:
                case Lost():
                    self.working, self.wanted = False, 0
                case Sensed(levels):
                    assert self.working or levels.keys() == self.plan.inputs.bits.keys()
                    self.working = self.worked = True
                case Frame(identifier, data) if identifier == frames.SDO_REQUEST + NODE:
                    self.request = data
                case Frame(identifier, data) if identifier == frames.RPDO + NODE:
                    on = int.from_bytes(data, "little") ^ self.plan.outputs.idle
                    assert not on & ~self.wanted, "an output was sent on unasked"
                    self.dictionary |= {(0x6200, n): byte for n, byte in enumerate(data, 1)}


def _check_line(line, frame):
    sound = _SOUND.fullmatch(line)
    assert sound, f"{frame} was read from {line}"
    data, size = bytes.fromhex(sound[3].decode()), int(sound[2])
    assert len(data) in (size, size + 2), f"{frame} was read from {line}"  # 2 for a timestamp
    assert frame == Frame(int(sound[1], 16), data[:size])


def _nothing(*_):
    """What the driver says to the adapter goes nowhere."""
