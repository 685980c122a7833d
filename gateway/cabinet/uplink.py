"""One link to an interlocking, and the elements that it serves."""

from collections.abc import Callable
from typing import assert_never

from gateway.cabinet.controller import Controller
from gateway.cabinet.effects import HangUp, LinkChanged, Send, Telegram
from gateway.cabinet.lapse import Lapse
from gateway.cabinet.outbox import Outbox
from gateway.protocols.link import Close, Delivered, Down, Link, Notice, Transmit, Up
from gateway.protocols.sci.codec import identifier, receiver_of
from gateway.settings.links import LinkSettings
from gateway.times import MS, spoken


class Uplink:
    """`update_controller` is called after each thing that a controller is told."""

    def __init__(
        self,
        settings: LinkSettings,
        link: Link,
        outbox: Outbox,
        lapse: Lapse,
        update_controller: Callable[[Controller, int], None],
    ) -> None:
        self.settings = settings
        self.link = link
        self.up = False
        self._outbox = outbox
        self._lapse = lapse
        self._command_age = settings.protocol.command_age
        self._update_controller = update_controller
        self._controllers: dict[bytes, Controller] = {}
        self._parts: dict[bytes, Controller] = {}

    @property
    def wake(self) -> int | None:
        return self.link.wake

    def attach(self, controller: Controller) -> None:
        self._controllers[identifier(controller.settings.name)] = controller
        self._parts.update(dict.fromkeys(map(identifier, controller.settings.parts), controller))

    def tick(self, now: int) -> None:
        self.link.tick(now)

    def update(self, now: int) -> None:
        """Act on what the link has to say. A telegram counts only once all behind it is known."""
        name, peer = self.settings.name, self.settings.interlocking
        addressed: list[Controller] = []
        while (events := self.link.drain()) or addressed:
            for event in events:
                match event:
                    case Delivered(telegram):
                        self._deliver(telegram, addressed, now)
                    case Transmit(bearer, data):
                        self._outbox.put(Send(name, bearer, data))
                        self._outbox.hand_over()
                    case Close(bearer):
                        self._outbox.put(HangUp(name, bearer))
                    case Up():
                        self._outbox.clear(name, "link")
                        self._outbox.note(name, f"link to {peer} is up")
                        self._tell_all(now, up=True)
                    case Down(cause):
                        self._outbox.alarm(name, "link", f"link to {peer} is down: {cause}")
                        self._tell_all(now, up=False)
                    case Notice(text):
                        self._outbox.note(name, text)
                    case _:
                        assert_never(event)
            if addressed:  # one at a time, since each may drop the link
                self._update_controller(addressed.pop(0), now)

    def _deliver(self, telegram: bytes, addressed: list[Controller], now: int) -> None:
        receiver = receiver_of(telegram)
        controller = self._controllers.get(receiver) or self._parts.get(receiver)
        element = controller.settings.name if controller else None
        self._outbox.put(Telegram(self.settings.name, element, telegram, True))
        if self._command_age and self._lapse.waited >= self._command_age:
            waited = spoken(self._lapse.waited // MS * MS)
            self.link.drop(f"a telegram may have waited for {waited}, too long to be obeyed", now)
        elif controller:
            controller.inbox.append(telegram)
            addressed.append(controller)
        else:
            # No element is at fault, and a Reset PDI would lock a sound one out.
            whom = receiver.decode("latin-1").rstrip("_")
            why = f"for {whom!r}, which is not on this link" if receiver else "with half a header"
            self._outbox.note(self.settings.name, f"ignored a telegram {why}")

    def _tell_all(self, now: int, *, up: bool) -> None:
        self.up = up
        self._outbox.put(LinkChanged(self.settings.name, up))
        for controller in self._controllers.values():
            controller.inbox.clear()
            (controller.pdi.link_up if up else controller.pdi.link_down)()
            self._update_controller(controller, now)
