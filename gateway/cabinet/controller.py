"""One element with all that is its own: its wiring, its debouncing and its PDI connection."""

import re
from collections.abc import Mapping
from typing import assert_never

from gateway.cabinet.effects import Drive, Telegram
from gateway.cabinet.interpreter import Interpreter, NotConfigured
from gateway.cabinet.outbox import Outbox
from gateway.cabinet.sci_io import SciIo
from gateway.cabinet.sci_point import SciPoint
from gateway.cabinet.sci_signal import SciSignal
from gateway.cabinet.sci_tds import SciTds
from gateway.config.link_settings import LinkSettings
from gateway.config.settings import Channel, ElementSettings
from gateway.elements.channel_design import GenericIoDesign
from gateway.elements.debounce import Debouncer
from gateway.elements.element import CANNOT_DRIVE
from gateway.elements.point_design import PointDesign
from gateway.elements.signal_design import SignalDesign
from gateway.elements.track_design import TrainDetectionDesign
from gateway.protocols.link import Link
from gateway.protocols.sci import pdi
from gateway.protocols.sci.dialects import Dialect
from gateway.protocols.sci.messages import Said
from gateway.times import earliest


class Controller:
    """Each event is given to the PDI or to the contacts. `update` acts on it; `explain` follows."""

    def __init__(
        self,
        settings: ElementSettings,
        link_settings: LinkSettings,
        link: Link,
        outbox: Outbox,
    ) -> None:
        self.settings = settings
        self._link = link
        self._outbox = outbox
        self._interpreter = _interpreter_for(settings, link_settings.dialect)
        self.element = self._interpreter.element
        self.debouncer = Debouncer(settings.inputs, settings.debounce, settings.break_delay)
        self.pdi = pdi.Pdi(
            self._interpreter.interface,
            settings.name,
            link_settings.interlocking,
            link_settings.dialect,
            settings.pdi_version,
            settings.checksum,
            status=self._interpreter.status,
            parts=settings.parts,
        )
        self.driven: frozenset[str] = frozenset()
        # Off before on, so that opposed coils never overlap.
        self._drives = [
            (coil, Drive(settings.outputs[coil], on))
            for on in (False, True)
            for coil in sorted(settings.outputs)
        ]
        self._dead_coils = frozenset(settings.outputs)
        self._fed = True
        self._status = self._interpreter.status()
        self._alarms: Mapping[str, str] = {}
        self._unexplained: list[Said] = []

    @property
    def wake(self) -> int | None:
        return earliest(self.debouncer.wake, self.element.wake, self.pdi.wake)

    def device_changed(self, device: str, now: int, *, working: bool) -> None:
        coils = {name for name, wire in self.settings.outputs.items() if wire.device == device}
        self._dead_coils = self._dead_coils - coils if working else self._dead_coils | coils
        self._show_element(now)

    def feed_changed(self, now: int, *, fed: bool) -> None:
        self._fed = fed
        self._show_element(now)

    def tick(self, now: int) -> None:
        # Contacts go first, so that a proof which came in time is not judged late.
        self.settle(now)
        self.element.tick(now)
        self.pdi.tick(now)

    def settle(self, now: int, *, makes: bool = True) -> None:
        if self.debouncer.settle(now, makes=makes):
            self._show_element(now)

    def update(self, now: int) -> None:
        """Act on what the PDI has to say, then bring coils and reports up to date."""
        if self._unexplained:
            self.explain()
        self._serve_pdi(now)
        self._drive()
        status = self._interpreter.status()
        changed = [new for new, old in zip(status, self._status, strict=True) if new != old]
        self._status = status
        self._unexplained = self._interpreter.answers() + changed
        for message in self._unexplained:
            self.pdi.report(message)
        self._serve_pdi(now)

    def explain(self) -> None:
        """Bring the alarms up to date, and then put the last reports into words."""
        name, alarms = self.settings.name, self.element.alarms
        for kind in self._alarms:
            if kind not in alarms:
                self._outbox.clear(name, kind)
        for kind, text in alarms.items():
            if text != self._alarms.get(kind):
                self._outbox.alarm(name, kind, text, self._channels_in(text))
        self._alarms = alarms
        for message in self._unexplained:
            self._note(self._interpreter.words(message))
        self._unexplained = []

    def _show_element(self, now: int) -> None:
        dead = self._dead_coils if self._fed else frozenset(self.settings.outputs)
        self.element.sense(self.debouncer.contacts, dead, now)

    def _serve_pdi(self, now: int) -> None:
        while events := self.pdi.drain():
            for event in events:
                match event:
                    case pdi.Outgoing(data):
                        self._link.send(data, now)
                        settings = self.settings
                        self._outbox.put(Telegram(settings.link, settings.name, data, False))
                    case pdi.Command(command):
                        self._obey(command, now)
                    case pdi.Established():
                        self._note("PDI established")
                    case pdi.Closed(cause, suspended):
                        self._note(f"PDI closed: {cause}")
                        (self.element.halt if suspended else self.element.link_lost)(now)
                    case pdi.DropLink(cause):
                        self._link.drop(f"{self.settings.name}: {cause}", now)
                    case pdi.Ignored(text):
                        self._note(text)
                    case _:
                        assert_never(event)

    def _obey(self, command: Said, now: int) -> None:
        try:
            self._interpreter.obey(command, now)
        except NotConfigured as error:
            self.pdi.refuse(str(error))
        else:
            self._note(self._interpreter.words(command))

    def _drive(self) -> None:
        wanted = self.element.outputs
        if wanted == self.driven:
            return
        for coil, drive in self._drives:
            if drive.on is (coil in wanted) and drive.on is not (coil in self.driven):
                self._outbox.put(drive)
        self.driven = wanted
        self._outbox.hand_over()

    def _channels_in(self, text: str) -> list[Channel]:
        wires = self.settings.outputs if CANNOT_DRIVE in text else self.settings.inputs
        return [wires[word] for word in dict.fromkeys(re.split(r"[ ,()]+", text)) if word in wires]

    def _note(self, text: str) -> None:
        self._outbox.note(self.settings.name, text)


def _interpreter_for(settings: ElementSettings, dialect: Dialect) -> Interpreter:
    match design := settings.design:
        case PointDesign():
            return SciPoint(design, dialect)
        case SignalDesign():
            return SciSignal(design)
        case GenericIoDesign():
            return SciIo(design, *settings.parts)
        case TrainDetectionDesign():
            return SciTds(design)
        case _:
            assert_never(design)
