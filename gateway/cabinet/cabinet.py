"""A cabinet: each call takes one event and the time, and returns what to do about it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import assert_never

from gateway.cabinet.agenda import Agenda
from gateway.cabinet.controller import Controller
from gateway.cabinet.effects import Alarm, Effect, Note, Send
from gateway.config.settings import CabinetSettings
from gateway.protocols.link import Delivered, Down, Link, Notice, Transmit, Up
from gateway.protocols.rasta.link import RastaLink
from gateway.protocols.sci.codec import identifier, receiver_of


class Cabinet:
    """Devices may report before `start`, so that the first status sent is already the true one."""

    def __init__(self, settings: CabinetSettings, random32: Callable[[], int]) -> None:
        self.settings = settings
        self.links: dict[str, Link] = {
            name: RastaLink(link.protocol, len(link.channels), random32)
            for name, link in settings.links.items()
        }
        self.controllers = {
            name: Controller(each, settings.links[each.link], self.links[each.link], self._emit)
            for name, each in settings.elements.items()
        }
        self.alarms: dict[tuple[str, str], Alarm] = {}
        self._effects: list[Effect] = []
        self._agenda: Agenda[Controller | str] = Agenda()
        self._running = False
        self._working: set[str] = set()
        self._on_link: dict[str, dict[bytes, Controller]] = {name: {} for name in self.links}
        self._on_device: dict[str, dict[Controller, None]] = defaultdict(dict)
        self._on_input: dict[tuple[str, str], tuple[Controller, str]] = {}
        for name, controller in self.controllers.items():
            wiring = controller.settings
            self._on_link[wiring.link][identifier(name)] = controller
            for wire in (*wiring.outputs.values(), *wiring.inputs.values()):
                self._on_device[wire.device][controller] = None
            for contact, wire in wiring.inputs.items():
                self._on_input[wire] = controller, contact

    @property
    def wake(self) -> int | None:
        return self._agenda.wake

    @property
    def settled(self) -> bool:
        """Whether every contact is known."""
        return all(
            None not in each.debouncer.contacts.values() for each in self.controllers.values()
        )

    @property
    def safe(self) -> bool:
        """Whether every output is off."""
        return not any(each.driven for each in self.controllers.values())

    def start(self, now: int) -> list[Effect]:
        self._running = True
        self._effects += self.alarms.values()
        for link in self.links.values():
            link.start(now)
        return self._finish(now, self.controllers.values(), self.links)

    def stop(self, now: int) -> list[Effect]:
        """Close the links and halt the elements. Keep the cabinet going until it is `safe`."""
        self._running = False
        for link in self.links.values():
            link.stop(now)
        for controller in self.controllers.values():
            controller.element.halt(now)
        return self._finish(now, self.controllers.values(), self.links)

    def received(self, link: str, channel: int, data: bytes, now: int) -> list[Effect]:
        self.links[link].receive(channel, data, now)
        return self._finish(now, (), (link,))

    def sensed(self, device: str, levels: Mapping[str, bool], now: int) -> list[Effect]:
        touched: dict[Controller, None] = {}
        if device not in self._working:
            self._working.add(device)
            self._clear(device, "device")
            touched.update(self._on_device[device])
            for controller in touched:
                controller.device_changed(device, now, working=True)
        for line, level in levels.items():
            if found := self._on_input.get((device, line)):
                controller, contact = found
                controller.debouncer.sense(contact, level, now)
                touched[controller] = None
        for controller in touched:
            controller.settle(now)
        return self._finish(now, touched)

    def device_lost(self, device: str, cause: str, now: int) -> list[Effect]:
        self._working.discard(device)
        self._emit(Alarm(device, "device", f"I/O device lost: {cause}"))
        for controller in self._on_device[device]:
            controller.device_changed(device, now, working=False)
        return self._finish(now, self._on_device[device])

    def tick(self, now: int) -> list[Effect]:
        due = self._agenda.take_due(now)
        # Links go first: after a stall, a dead link must not get one more step of a clearance.
        for name in due:
            if isinstance(name, str):
                self.links[name].tick(now)
                self._serve_link(name, now)
        controllers = [each for each in due if isinstance(each, Controller)]
        for controller in controllers:
            controller.tick(now)
        return self._finish(now, controllers)

    def _finish(
        self, now: int, controllers: Iterable[Controller], links: Iterable[str] = ()
    ) -> list[Effect]:
        used = dict.fromkeys(links)
        for controller in controllers:
            self._update(controller, now)
            used[controller.settings.link] = None
        for name in used:
            self._serve_link(name, now)
        effects, self._effects = self._effects, []
        return effects

    def _update(self, controller: Controller, now: int) -> None:
        controller.update(now)
        self._agenda.arm(controller, controller.wake)

    def _serve_link(self, name: str, now: int) -> None:
        link = self.links[name]
        while events := link.drain():
            for event in events:
                match event:
                    case Delivered(telegram):
                        self._deliver(name, telegram, now)
                    case Transmit(channel, data):
                        self._effects.append(Send(name, channel, data))
                    case Up():
                        self._link_up(name, now)
                    case Down(cause):
                        self._link_down(name, cause, now)
                    case Notice(text):
                        self._emit(Note(name, text))
                    case _:
                        assert_never(event)
        self._agenda.arm(name, link.wake)

    def _deliver(self, link: str, telegram: bytes, now: int) -> None:
        receiver = receiver_of(telegram)
        controller = self._on_link[link].get(receiver)
        if controller is None:
            # No element is at fault, and a Reset PDI would lock a sound one out.
            whom = receiver.decode("latin-1").rstrip("_")
            self._emit(Note(link, f"ignored a telegram for {whom!r}, which is not on this link"))
            return
        controller.pdi.receive(telegram, now)
        self._update(controller, now)

    def _link_up(self, name: str, now: int) -> None:
        self._clear(name, "link")
        self._emit(Note(name, f"link to {self.settings.links[name].interlocking} is up"))
        for controller in self._on_link[name].values():
            controller.pdi.link_up()
            self._update(controller, now)

    def _link_down(self, name: str, cause: str, now: int) -> None:
        peer = self.settings.links[name].interlocking
        self._emit(Alarm(name, "link", f"link to {peer} is down: {cause}"))
        for controller in self._on_link[name].values():
            controller.pdi.link_down()
            self._update(controller, now)

    def _clear(self, subject: str, kind: str) -> None:
        if alarm := self.alarms.get((subject, kind)):
            self._emit(Alarm(subject, kind, alarm.text, active=False))

    def _emit(self, effect: Effect) -> None:
        if isinstance(effect, Alarm):
            key = effect.subject, effect.kind
            if self.alarms.get(key) == effect:
                return
            if effect.active:
                self.alarms[key] = effect
            else:
                del self.alarms[key]
            # Contacts that are still settling, and links that we close, are nobody's fault.
            if not self._running:
                return
        self._effects.append(effect)
