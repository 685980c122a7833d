"""A CiA 401 module's keys in the configuration."""

import re
import time
from collections.abc import Hashable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from datetime import timedelta
from select import select
from typing import Self

from drivers.canopen import frames, setup, station
from drivers.canopen.frames import Abort, Command, Request
from drivers.canopen.module import unanswered
from drivers.canopen.plan import MS, Bank, Plan, number
from drivers.canopen.port import SLCAN, SOCKETCAN, Address, Port, PortError
from drivers.device import BadKey, Device, DeviceError, Line, Listener, Loop

_MILLISECOND = timedelta(milliseconds=1)
_BITRATES = (10_000, 20_000, 50_000, 100_000, 125_000, 250_000, 500_000, 1_000_000)
_PATIENCE = 1.0  # seconds for each answer to `make_safe`


@dataclass(frozen=True, slots=True)
class Canopen:
    channel: str
    node: int
    interface: str = SOCKETCAN
    bitrate: int = 0
    """0 leaves the adapter as it is."""
    heartbeat: timedelta = 100 * _MILLISECOND
    gateway_node: int = 127

    def __post_init__(self) -> None:
        object.__setattr__(self, "interface", self.interface.lower())
        self._check_port()
        for key, node in ("node", self.node), ("gateway_node", self.gateway_node):
            if not 1 <= node <= 127:
                raise BadKey(key, "must be from 1 to 127")
        if self.node == self.gateway_node:
            raise BadKey("node", f"{self.node} is the gateway's own; set gateway_node to another")
        if not 50 <= self.heartbeat / _MILLISECOND <= 1000 or self.heartbeat % _MILLISECOND:
            raise BadKey("heartbeat", "must be whole milliseconds, from 50ms to 1s")

    def locate(self, line: str, *, output: bool) -> Hashable:
        return (self.channel, self.node, output, number(line, output=output))

    def check(self, outputs: Sequence[Line], inputs: Sequence[Line]) -> None:
        """Only the module can say how many lines it has."""

    @property
    def bus(self) -> Hashable:
        return self._address().bus

    def check_neighbour(self, other: Self) -> None:
        if self.node == other.node:
            raise DeviceError(f"both are node {self.node} on {self.channel}")
        if clash := {self.node, other.node} & {self.gateway_node, other.gateway_node}:
            raise DeviceError(f"{clash.pop()} is both a node and a gateway_node on {self.channel}")
        if self.bitrate != other.bitrate:
            raise DeviceError(f"they share {self.channel}, but differ in their bitrate")
        if self._address().baud != other._address().baud:
            raise DeviceError(f"they share {self.bus}, but differ in the baud rate after @")

    def open(
        self, outputs: Sequence[Line], inputs: Sequence[Line], loop: Loop, listener: Listener
    ) -> Device:
        return station.join(self._address(), self.plan(outputs, inputs), loop, listener)

    def make_safe(self, outputs: Sequence[Line]) -> None:
        """By SDO, which is acknowledged. The module is left pre-operational, deaf to stale PDOs."""
        if not outputs:
            return
        address, plan = self._address(), self.plan(outputs, [])
        dialogue = setup.turn_off(plan)
        try:
            with closing(Port(address)) as port, suppress(StopIteration):
                port.send(frames.command(Command.PRE_OPERATIONAL, self.node))
                asked = next(dialogue)
                while True:
                    asked = dialogue.send(self._ask(port, asked))
        except (PortError, setup.UnfitError, TimeoutError) as fault:
            raise DeviceError(station.named(address, plan, fault)) from fault

    def plan(self, outputs: Sequence[Line], inputs: Sequence[Line]) -> Plan:
        banks = Bank.of(outputs, output=True), Bank.of(inputs, output=False)
        return Plan(self.node, self.gateway_node, self.heartbeat // _MILLISECOND * MS, *banks)

    def _address(self) -> Address:
        return Address(self.interface, self.channel, self.bitrate or None)

    def _ask(self, port: Port, asked: Request) -> int | Abort:
        port.send(frames.request(self.node, asked))
        ends = time.monotonic() + _PATIENCE
        while (left := ends - time.monotonic()) > 0:
            select([port], [], [], left)
            for frame in port.receive():
                if (answer := frames.reply(self.node, asked, frame)) is not None:
                    return answer
        raise TimeoutError(unanswered(asked))

    def _check_port(self) -> None:
        if self.interface == SOCKETCAN:
            if not re.fullmatch(r"[\w.-]{1,15}", self.channel, re.ASCII):
                raise BadKey(
                    "channel",
                    "must be a network interface such as can0; "
                    "for a serial adapter, add interface: slcan",
                )
            if self.bitrate:
                raise BadKey("bitrate", "is only for slcan; set a SocketCAN link's with ip link")
        elif self.interface == SLCAN:
            if not re.fullmatch(r"/(?!.*://)[^@\0]+(@[0-9]{1,7})?", self.channel):
                raise BadKey("channel", "must be the adapter's full path, such as /dev/ttyACM0")
            if self.bitrate and self.bitrate not in _BITRATES:
                raise BadKey("bitrate", f"must be one of {', '.join(map(str, _BITRATES))}")
        else:
            raise BadKey("interface", f"must be {SOCKETCAN} or {SLCAN}")
