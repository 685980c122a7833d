"""A cabinet: each call takes one event and the time, and returns what to do about it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING

from drivers.device import Polled
from gateway.cabinet.agenda import Agenda
from gateway.cabinet.controller import Controller
from gateway.cabinet.dead_man import DeadMan
from gateway.cabinet.effects import Effect, Sensed
from gateway.cabinet.lapse import Lapse
from gateway.cabinet.link_types import link_for
from gateway.cabinet.outbox import Courier, Outbox
from gateway.cabinet.uplink import Uplink
from gateway.protocols.link import Ends
from gateway.settings.cabinet import CAB_BUS, CabinetSettings, Channel
from gateway.state.suspects import Distrusted
from gateway.times import MS, SECOND, due, spoken

if TYPE_CHECKING:
    from gateway.cabinet.cab.station import Cab
    from gateway.cabinet.rail.guard import RailGuard
    from gateway.state.closures import Closures

    Part = Controller | Uplink | Cab | DeadMan | RailGuard
    """Each has `wake`, `tick`, and an `update` that follows whatever it has been told."""

STOP_TIME = 1 * SECOND
"""How long the elements get to drop their outputs in the safe order."""
NOTABLE_STALL = 400 * MS


def polled_devices(settings: CabinetSettings) -> list[str]:
    return [name for name, each in settings.devices.items() if isinstance(each.driver, Polled)]


class Cabinet:
    """Devices may report before `start`, so that the first status sent is already the true one.

    A `courier` is given effects as they arise, in order, and a call returns only the rest. It is
    called after each element's share of the work, and may call nothing here but `speak`.
    """

    def __init__(
        self,
        settings: CabinetSettings,
        random32: Callable[[], int],
        courier: Courier | None = None,
    ) -> None:
        self.settings = settings
        self._outbox = outbox = Outbox(courier)
        self.alarms = outbox.alarms
        self.lapse = lapse = Lapse()
        self._put_off: dict[Controller, None] = {}
        self._started = False
        self._agenda: Agenda[Part] = Agenda()
        self._stirred: dict[Part, None] = {}
        self._updated: dict[Controller, None] = {}
        self.working: set[str] = set()
        self._on_device: dict[str, dict[Controller, None]] = defaultdict(dict)
        self._on_line: dict[str, dict[str, tuple[Controller | Cab, str]]] = defaultdict(dict)
        self.uplinks = {
            name: Uplink(each, link_for(each, random32), outbox, lapse, self._update)
            for name, each in settings.links.items()
        }
        # For each name in `settings.bearers`: who hears its traffic, and the part to update then.
        self._served: dict[str, tuple[Ends, Part]] = {
            name: (uplink.link, uplink) for name, uplink in self.uplinks.items()
        }
        self.controllers: dict[str, Controller] = {}
        for name, each in settings.elements.items():
            uplink = self.uplinks[each.link]
            self.controllers[name] = Controller(each, uplink.settings, uplink.link, outbox, lapse)
            uplink.attach(self.controllers[name])
            self._wire(self.controllers[name], each.inputs)
            for wire in each.outputs.values():
                self._on_device[wire.device][self.controllers[name]] = None
        self._polled = [
            (part, contact)
            for device in polled_devices(settings)
            for part, contact in self._on_line[device].values()
            if isinstance(part, Controller)
        ]
        # Few cabinets have these two, and importing them is a tenth of the start.
        self.cab: Cab | None = None
        if settings.cab:
            from gateway.cabinet.cab.station import Cab

            self.cab = Cab(settings.cab, self.controllers, outbox, self._press)
            self._wire(self.cab, settings.cab.buttons)
        self._dead_man = settings.dead_man and DeadMan(settings.dead_man, outbox, self._feed)
        self.rail: RailGuard | None = None
        if settings.rail:
            from gateway.cabinet.rail.guard import RailGuard

            self.rail = RailGuard(settings.rail, self.controllers, outbox, lapse, self._update)
            self._served |= {name: (lines, self.rail) for name, lines in self.rail.lines.items()}

    @property
    def wake(self) -> int | None:
        return self._agenda.wake

    @property
    def settled(self) -> bool:
        """Whether every contact on a device is known."""
        return all(
            part.debouncer.contacts[name] is not None
            for device in self.settings.devices
            for part, name in self._on_line[device].values()
        )

    @property
    def safe(self) -> bool:
        """Whether every coil is off, and every closed block is in its file."""
        if self.rail and self.rail.blocks.ledger.storing:
            return False
        return not any(each.driven for each in self.controllers.values())

    def start(self, now: int) -> list[Effect]:
        self._started = True
        self._outbox.mute(False)
        if self.rail:
            self.rail.start(now)
            self._update(self.rail, now)
        for uplink in self.uplinks.values():
            uplink.link.start(now)
        return self._finish(now, *self.controllers.values(), *self.uplinks.values())

    def stop(self, now: int) -> list[Effect]:
        """Close the links and halt the elements. Keep the cabinet going until it is `safe`."""
        self._outbox.mute(True)
        self.lapse.reading, self.lapse.waited = False, 0
        for uplink in self.uplinks.values():
            uplink.link.stop(now)
        for controller in self.controllers.values():
            controller.halt(now)
        if self.cab:
            self.cab.station.stop("the gateway is stopping")
            self._stirred[self.cab] = None
        return self._finish(now, *self.controllers.values(), *self.uplinks.values())

    def opened(self, link: str, bearer: int, now: int) -> list[Effect]:
        ends, part = self._served[link]
        ends.opened(bearer, now)
        return self._finish(now, part)

    def received(self, link: str, bearer: int, data: bytes, now: int) -> list[Effect]:
        ends, part = self._served[link]
        ends.receive(bearer, data, now)
        return self._finish(now, part)

    def closed(self, link: str, bearer: int, cause: str, now: int) -> list[Effect]:
        ends, part = self._served[link]
        ends.closed(bearer, cause, now)
        return self._finish(now, part)

    def sensed(self, device: str, levels: Mapping[str, bool], now: int) -> list[Effect]:
        if due(self._agenda.wake, now) and not self.lapse.reading:
            self._supervise_links(now)
        self._sense(device, levels, now)
        if device not in self.working:
            self.working.add(device)
            self._outbox.clear(device, "device")
            self._device_changed(device, now)
        return self._finish(now)

    def device_lost(self, device: str, cause: str, now: int) -> list[Effect]:
        self.working.discard(device)
        self._outbox.alarm(device, "device", f"I/O device lost: {cause}")
        self._sense(device, dict.fromkeys(self._on_line[device]), now)
        self._device_changed(device, now)
        return self._finish(now)

    def bus_opened(self, now: int) -> list[Effect]:
        assert self.cab
        self.cab.port_opened(now)
        return self._finish(now, self.cab)

    def bus_received(self, data: bytes, now: int) -> list[Effect]:
        assert self.cab
        self.cab.station.receive(data, now)
        return self._finish(now, self.cab)

    def bus_lost(self, cause: str, now: int) -> list[Effect]:
        assert self.cab
        self.cab.port_lost(cause)
        return self._finish(now, self.cab)

    def speak(self, now: int) -> list[Effect]:
        """The cab bus's frame, if `cab.next_frame` has come while other work is under way."""
        assert self.cab
        self.cab.speak(now)
        return self._outbox.take()

    def recall(self, stored: Closures | str) -> None:
        """Before `start`: what the file of closed blocks holds, or why that is not known."""
        assert self.rail
        self.rail.blocks.recall(stored)

    def distrust(self, distrusted: Distrusted) -> list[Effect]:
        """Before any device has reported: the contacts that an earlier run caught lying."""
        for name, controller in self.controllers.items():
            controller.distrust(distrusted.get(name, frozenset()))
        return self._outbox.take()

    def stored(self, error: str | None, now: int) -> list[Effect]:
        assert self.rail
        self.rail.blocks.stored(error, now)
        return self._finish(now, self.rail)

    def clear(self, block: int, who: str, now: int) -> list[Effect]:
        assert self.rail
        self.rail.blocks.clear(block, who, now)
        return self._finish(now, self.rail)

    def alarm(self, subject: str, kind: str, text: str) -> list[Effect]:
        """A fault that only the daemon can see."""
        self._outbox.alarm(subject, kind, text)
        return self._outbox.take()

    def withdraw(self, subject: str, kind: str) -> list[Effect]:
        """The end of such a fault, if it stood."""
        self._outbox.clear(subject, kind)
        return self._outbox.take()

    def tick(self, now: int) -> list[Effect]:
        if self.cab and due(self.cab.wake, now):
            # Alone, so that no frame waits for other work. The rest stays due for the next call.
            self._agenda.arm(self.cab, None)
            self.cab.tick(now)
            return self._finish(now, self.cab)
        self._run_timers(now)
        return self._finish(now)

    def catch_up(self, waited: int, *, stalled: bool = True) -> None:
        """Until `caught_up`, what comes is only noted. It may have waited so long."""
        self.lapse.reading = True
        self.lapse.waited += waited
        if stalled and self._started and waited >= NOTABLE_STALL:
            self._outbox.note(self.settings.name, f"held up for {spoken(waited // MS * MS)}")

    def caught_up(self, now: int) -> list[Effect]:
        """Links, the dead-man and the detectors are judged first, and then the elements act."""
        if self.lapse.waited:
            for part, contact in self._polled:
                if part.overlook(contact, now):
                    self._put_off[part] = None
        self._run_timers(now)
        self.lapse.reading, self.lapse.waited = False, 0
        put_off, self._put_off = self._put_off, {}
        for controller in put_off:
            controller.resume(now)
            self._update(controller, now)
        return self._finish(now, *[self.rail] if self.rail else [])

    def _run_timers(self, now: int) -> None:
        self._supervise_links(now)
        for part in self._agenda.take_due(now):
            part.tick(now)
            self._update(part, now)

    def _supervise_links(self, now: int) -> None:
        """Before all else: after a stall, a dead link must not get one more step of a clearance."""
        for uplink in self.uplinks.values():
            if due(uplink.wake, now):
                uplink.tick(now)
                self._update(uplink, now)

    def _wire(self, part: Controller | Cab, inputs: Mapping[str, Channel]) -> None:
        for name, wire in inputs.items():
            self._on_line[wire.device][wire.line] = part, name

    def _press(self, button: str, pressed: bool | None, now: int) -> None:
        self._sense(CAB_BUS, {button: pressed}, now)

    def _feed(self, fed: bool, now: int) -> None:
        for controller in self.controllers.values():
            controller.feed_changed(now, fed=fed)
            (self._put_off if self.lapse.reading else self._stirred)[controller] = None

    def _sense(self, device: str, levels: Mapping[str, bool | None], now: int) -> None:
        lines = self._on_line[device]
        touched: dict[Controller | Cab, None] = {}
        for line, level in levels.items():
            if line in lines:
                part, name = lines[line]
                if level is not part.debouncer.raw[name]:
                    self._outbox.put(Sensed(Channel(device, line), level))
                part.debouncer.sense(name, level, now, self.lapse.waited)
                touched[part] = self._stirred[part] = None
        for part in touched:
            # More edges may be waiting behind these, so only `tick` counts a contact as made.
            part.settle(now, makes=False)
            self._outbox.hand_over()

    def _device_changed(self, device: str, now: int) -> None:
        for controller in self._on_device[device]:
            controller.device_changed(device, now, working=device in self.working)
            self._stirred[controller] = None
        if self._dead_man and self._dead_man.settings.output.device == device:
            self._dead_man.device_changed(now, working=device in self.working)
            self._stirred[self._dead_man] = None

    def _update(self, part: Part, now: int) -> None:
        if self.lapse.reading and isinstance(part, Controller):
            self._put_off[part] = None
            return
        part.update(now)
        self._agenda.arm(part, part.wake)
        if isinstance(part, Controller):
            self._updated[part] = None
            self._stirred[self.uplinks[part.settings.link]] = None
            if self.rail and self.rail.element_changed(now):
                self._agenda.arm(self.rail, self.rail.wake)
            self._outbox.hand_over()

    def _finish(self, now: int, *parts: Part) -> list[Effect]:
        stirred: Iterable[Part] = (*parts, *self._stirred)
        while stirred:
            self._stirred = {}
            for part in stirred:
                self._update(part, now)
            stirred = self._stirred
        # Last, since putting a fault into words takes longer than reporting it.
        updated, self._updated = self._updated, {}
        for controller in updated:
            controller.explain()
            self._outbox.hand_over()
        return self._outbox.take()
