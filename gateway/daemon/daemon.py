"""A cabinet joined to its sockets, devices and clock. Every way out turns the outputs off."""

import asyncio
import os
import signal
import sys
import traceback
from collections import deque
from collections.abc import Callable, Mapping
from contextlib import ExitStack, closing, suppress
from time import monotonic_ns
from typing import TYPE_CHECKING, Any

from drivers.device import Device, DeviceError
from gateway.cabinet import effects as fx
from gateway.cabinet.attendant import Attendant
from gateway.cabinet.cabinet import STOP_TIME, Cabinet
from gateway.cabinet.effects import Alarm, Drive, Effect, Note, Send
from gateway.daemon.collector import begin_collecting
from gateway.daemon.disk.record_file import store
from gateway.daemon.disk.suspect_file import SuspectFile
from gateway.daemon.errors import InUse, StartError
from gateway.daemon.local.feed import Feed
from gateway.daemon.local.history import Event
from gateway.daemon.log import Log
from gateway.daemon.log_sinks import sink_for
from gateway.daemon.loop import Loop, new_loop
from gateway.daemon.network.bearers import Bearers
from gateway.daemon.network.strangers import Strangers
from gateway.daemon.notify import Notifier
from gateway.daemon.safe_state import pins_first
from gateway.frozen import frozen
from gateway.settings.cabinet import CabinetSettings
from gateway.state.outputs import FOLDER_MODE, OUTPUTS, STOPPED, outputs_record
from gateway.times import MS, SECOND, due

if TYPE_CHECKING:
    from gateway.daemon.local.cab_port import CabPort
    from gateway.daemon.local.rail_port import RailPort

BOOT_TIME = 150 * MS
"""How long the links wait for every contact to be known."""
STOP_SIGNALS = (signal.SIGTERM, signal.SIGINT, signal.SIGHUP, signal.SIGQUIT)


def run(settings: CabinetSettings) -> int:
    """Serve until a signal, and return the exit status. Raises `StartError`."""
    with closing(new_loop(fine=settings.cab is not None)) as loop:
        return loop.run_until_complete(Daemon(settings, loop).serve())


class Daemon:
    def __init__(self, settings: CabinetSettings, loop: Loop) -> None:
        self._settings = settings
        self._loop = loop
        self.cabinet = Cabinet(settings, lambda: int.from_bytes(os.urandom(4)), self._act)
        self._attendant = Attendant(self.cabinet, self, monotonic_ns())
        self._log = Log(sink_for(sys.stderr.fileno()), loop)
        self._feed = Feed(self.cabinet, loop)
        self._systemd = Notifier()
        self._ports = Bearers(settings.bearers, loop, self, Strangers(settings.name, self._tell))
        self._devices: dict[str, Device] = {}
        self._cab_port: CabPort | None = None
        self._rail_port: RailPort | None = None
        self._suspects = SuspectFile(self.cabinet, loop, self.apply)
        self._timer: asyncio.TimerHandle | None = None
        self._timer_at: int | None = None
        self._ending = asyncio.Event()
        self._crashed = False
        self._untold: deque[Event] = deque()

    async def serve(self) -> int:
        self._loop.set_exception_handler(self._crash)
        for number in STOP_SIGNALS:
            self._loop.add_signal_handler(number, self._ending.set)
        with ExitStack() as stack:
            stack.callback(self._log.flush)
            stack.callback(self._feed.close)
            stack.callback(self._ports.close)
            stack.callback(self._close_devices)
            # Sockets first: a second daemon must fail before it touches the first one's relays.
            self._ports.bind()
            with suppress(OSError):
                self._settings.state.mkdir(FOLDER_MODE)
            if cab := self.cabinet.cab:
                from gateway.daemon.local.cab_port import CabPort

                self._cab_port = CabPort(self.cabinet, self._loop, self.apply, self.now)
                stack.callback(self._cab_port.close)
            self._open_feed()
            self._record_outputs()
            self._suspects.recall()
            self._open_devices()
            if self.cabinet.rail:
                from gateway.daemon.local.rail_port import RailPort

                self._rail_port = RailPort(self.cabinet, self._loop, self.apply, self.now)
                stack.callback(self._rail_port.close)
                self._rail_port.open()
            begin_collecting(self._loop, cab)
            await self._until(lambda: self.cabinet.settled, BOOT_TIME)
            self.apply(self._attendant.start(monotonic_ns()))
            self._ports.start()
            for text in *self._settings.warnings, "ready":
                self._tell(Note(self._settings.name, str(text)))
            self._show_life()
            await self._ending.wait()
            self._systemd.tell("STOPPING=1")
            if not self._crashed:
                self.apply(self.cabinet.stop(self.now()))
                await self._until(lambda: self._suspects.flush() and self.cabinet.safe, STOP_TIME)
            self._tell(Note(self._settings.name, STOPPED, "stopped"))
        return 1 if self._crashed else 0

    def apply(self, effects: list[Effect]) -> None:
        if self._crashed:
            return
        self._act(effects)
        while self._untold:
            self._tell(self._untold.popleft())
            self._keep_slot()
        wake = self._attendant.wake
        if wake is not None and (self._timer_at is None or wake < self._timer_at):
            if self._timer:
                self._timer.cancel()
            self._timer, self._timer_at = self._loop.call_at(wake / SECOND, self._tick), wake

    def now(self) -> int:
        return self._attendant.look(monotonic_ns())

    def unread(self) -> bool:
        return self._loop.has_input() or self._ports.admitting

    def closing(self, link: str, bearer: int) -> bool:
        return self._ports.closing(link, bearer)

    def opened(self, name: str, bearer: int) -> None:
        self.apply(self.cabinet.opened(name, bearer, self.now()))

    def received(self, name: str, bearer: int, data: bytes) -> None:
        self.apply(self._attendant.received(name, bearer, data, monotonic_ns()))

    def closed(self, name: str, bearer: int, cause: str) -> None:
        self.apply(self.cabinet.closed(name, bearer, cause, self.now()))

    def _act(self, effects: list[Effect]) -> None:
        """Events are kept back, so that neither the record nor the log comes before a relay."""
        if self._crashed:
            return
        for effect in effects:
            if isinstance(effect, Drive):
                self._devices[effect.channel.device].write(effect.channel.line, effect.on)
            if isinstance(effect, Event):
                self._untold.append(effect)
            else:
                self._carry_out(effect)
        self._keep_slot()

    def _keep_slot(self) -> None:
        """A burst of work can last many milliseconds, and a frame of the cab bus cannot wait."""
        if (cab := self.cabinet.cab) and due(cab.next_frame, now := monotonic_ns()):
            self._act(self.cabinet.speak(now))

    def _carry_out(self, effect: fx.Errand) -> None:
        if isinstance(effect, Send):
            self._ports.send(effect.link, effect.bearer, effect.data)
        elif isinstance(effect, fx.HangUp):
            self._ports.hang_up(effect.link, effect.bearer)
        elif isinstance(effect, fx.Store | fx.Cleared):
            assert self._rail_port
            self._rail_port.carry_out(effect)
        elif isinstance(effect, fx.Remember):
            self._suspects.keep(effect.distrusted)
        elif self._cab_port:
            self._cab_port.carry_out(effect)

    def _tell(self, event: Event) -> None:
        self._feed.add(event)
        if isinstance(event, Note | Alarm):
            self._log.write(event)

    def _tick(self) -> None:
        self._timer = self._timer_at = None
        self.apply(self._attendant.tick(monotonic_ns()))

    def _show_life(self) -> None:
        """Only after a whole pass, so that a loop which turns but cannot work is restarted too."""
        self.apply(self._attendant.tick(monotonic_ns()))
        if self._crashed:
            return
        status = f"STATUS=active alarms: {len(self.cabinet.alarms)}"
        taken = self._systemd.tell("READY=1", "WATCHDOG=1", status)
        if self._systemd.interval or not taken:
            self._loop.call_later(self._systemd.interval or 1, self._show_life)

    def _open_feed(self) -> None:
        try:
            self._feed.listen()
        except InUse:
            raise
        except StartError as error:
            cause = f"{error}, so neither status nor the monitor can see this cabinet"
            self.apply(self.cabinet.alarm(self._settings.name, "status", cause))

    def _record_outputs(self) -> None:
        path = self._settings.state / OUTPUTS
        try:
            store(path, outputs_record(self._settings.devices))
        except OSError as error:
            cause = f"cannot write {path}: {error.strerror}; safe-state needs a sound configuration"
            self.apply(self.cabinet.alarm(self._settings.name, "state", cause))

    def _open_devices(self) -> None:
        for device in pins_first(self._settings.devices.values()):  # and so they are closed
            name = device.name
            try:
                self._devices[name] = device.driver.open(
                    device.outputs, device.inputs, self._loop, _DeviceListener(self, name)
                )
            except DeviceError as error:
                raise StartError(f"{name}: {error}") from error

    def _close_devices(self) -> None:
        for device in self._devices.values():
            device.close()

    def _crash(self, _: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
        """The cabinet's state can no longer be trusted, so it is not asked to stop."""
        self._crashed = True
        self._close_devices()
        self._ending.set()
        while self._untold:  # coils that were written before the error belong in the record
            self._tell(self._untold.popleft())
        error = context.get("exception")
        cause = f"internal error: {error!r}" if error else context["message"]
        self._tell(Alarm(self._settings.name, "crash", cause))
        for line in "".join(traceback.format_exception(error) if error else ()).splitlines():
            self._tell(Note(self._settings.name, line))

    async def _until(self, condition: Callable[[], bool], limit: int) -> None:
        ends = monotonic_ns() + limit
        while not condition() and monotonic_ns() < ends:
            await asyncio.sleep(0.001)


@frozen
class _DeviceListener:
    daemon: Daemon
    device: str

    def sensed(self, levels: Mapping[str, bool]) -> None:
        self.daemon.apply(self.daemon.cabinet.sensed(self.device, levels, self.daemon.now()))

    def lost(self, cause: str) -> None:
        self.daemon.apply(self.daemon.cabinet.device_lost(self.device, cause, self.daemon.now()))
