"""The gateway's place on one CAN bus: one port and one timer, for all the modules on it."""

from collections import deque
from dataclasses import dataclass

from drivers.canopen.frames import Frame
from drivers.canopen.module import Effect, Lost, Module, Sensed
from drivers.canopen.plan import Plan
from drivers.canopen.port import Address, Port, PortError
from drivers.device import Device, Handle, Listener, Loop
from drivers.supervision import POLL, RETRY

# Devices are opened one by one and know nothing of each other, but an adapter opens only once.
_stations: dict[tuple[Loop, str], "_Station"] = {}


def join(address: Address, plan: Plan, loop: Loop, listener: Listener) -> Device:
    key = loop, address.bus
    if key not in _stations:
        _stations[key] = _Station(address, key)
    return _stations[key].admit(plan, listener)


def named(address: Address, plan: Plan, cause: object) -> str:
    return f"node {plan.node} on {address.channel}: {cause}"


@dataclass(slots=True, eq=False)
class _Member:
    station: "_Station"
    module: Module
    listener: Listener
    told_lost: bool = False

    def write(self, line: str, on: bool) -> None:
        self.station.write(self, line, on)

    def close(self) -> None:
        self.station.dismiss(self)


class _Station:
    def __init__(self, address: Address, key: tuple[Loop, str]) -> None:
        self._address = address
        self._key = key
        self._loop = key[0]
        self._members: list[_Member] = []
        self._news: deque[tuple[_Member, Sensed | Lost]] = deque()
        self._port: Port | None = None
        self._fault = ""
        self._retry_at = 0.0
        self._open()
        self._next: Handle = self._loop.call_soon(self._poll)

    def admit(self, plan: Plan, listener: Listener) -> Device:
        member = _Member(self, Module(plan), listener)
        self._members.append(member)
        if self._port is None:
            self._carry_out(member, member.module.fail(self._fault, self._now()))
        return member

    def write(self, member: _Member, line: str, on: bool) -> None:
        # A listener that was told of a loss counts every output as off until it hears otherwise.
        if member in self._members and not member.told_lost:
            self._carry_out(member, member.module.write(line, on, self._now()))

    def dismiss(self, member: _Member) -> None:
        if member not in self._members:
            return
        self._members.remove(member)
        self._carry_out(member, member.module.close())
        if not self._members:
            self._next.cancel()
            self._close(discard=False)
            del _stations[self._key]

    def _poll(self) -> None:
        self._next = self._loop.call_later(POLL.total_seconds(), self._poll)
        if self._port is None and self._loop.time() >= self._retry_at:
            self._open()
        if self._port is not None:
            self._read(self._port)  # a heartbeat that waits came in time
        for member in self._members:
            if self._port is not None:
                self._carry_out(member, member.module.tick(self._now()))

    def _read(self, port: Port) -> None:
        try:
            for frame in port.receive():
                for member in self._members:
                    self._carry_out(member, member.module.receive(frame, self._now()))
                if self._port is not port:
                    return
        except PortError as fault:
            self._fail(fault)
        self._tell()  # in this pass, or the listener's timers would run before it had heard

    def _carry_out(self, member: _Member, effects: list[Effect]) -> None:
        # News first, so that a fault in sending is heard after it, as the later event.
        for effect in effects:
            if not isinstance(effect, Frame):
                if not self._news:
                    self._loop.call_soon(self._tell)
                self._news.append((member, effect))
        try:
            for effect in effects:
                if isinstance(effect, Frame) and self._port is not None:
                    self._port.send(effect)
        except PortError as fault:
            self._fail(fault)

    def _tell(self) -> None:
        while self._news:
            member, news = self._news.popleft()
            if member not in self._members:
                continue
            member.told_lost = isinstance(news, Lost)
            if isinstance(news, Sensed):
                member.listener.sensed(news.levels)
            else:
                member.listener.lost(named(self._address, member.module.plan, news.cause))

    def _open(self) -> None:
        try:
            self._port = Port(self._address)
        except PortError as fault:
            self._fail(fault)
        else:
            self._loop.add_reader(self._port.fileno(), self._read, self._port)

    def _fail(self, fault: PortError) -> None:
        """Every fault is met with a new port, which also forgets the frames that wait unread."""
        self._fault = str(fault)
        self._retry_at = self._loop.time() + RETRY.total_seconds()
        self._close(discard=True)
        for member in self._members:
            self._carry_out(member, member.module.fail(self._fault, self._now()))

    def _close(self, *, discard: bool) -> None:
        port, self._port = self._port, None
        if port is not None:
            self._loop.remove_reader(port.fileno())
            port.close(discard=discard)

    def _now(self) -> int:
        return round(self._loop.time() * 1e9)
