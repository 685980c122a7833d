"""One element with all that is its own: its wiring, its debouncing and its PDI connection."""

from typing import assert_never

from gateway.cabinet.alarms import Alarms
from gateway.cabinet.effects import Drive, Note, Telegram
from gateway.cabinet.lapse import Lapse
from gateway.cabinet.outbox import Outbox
from gateway.elements.debounce import Debouncer
from gateway.elements.distrust import Suspects
from gateway.elements.element import Delaying, NotConfigured, Punctual, Staged
from gateway.elements.kinds import kind_of
from gateway.elements.logic import inputs_of
from gateway.protocols.link import Link, Notice
from gateway.protocols.sci import pdi
from gateway.protocols.sci.messages import Said
from gateway.settings.cabinet import ElementSettings
from gateway.settings.links import LinkSettings
from gateway.times import due, earliest


class Controller:
    """Each event goes to the inbox or to the contacts. `update` acts on it; `explain` follows.

    After a stall the element is left alone until `resume`, so that it judges nothing by old news.
    """

    def __init__(
        self,
        settings: ElementSettings,
        link_settings: LinkSettings,
        link: Link,
        outbox: Outbox,
        lapse: Lapse,
    ) -> None:
        self.inbox: list[bytes] = []
        """Telegrams that have come since the last `update`."""
        self._lapse = lapse
        self._resumes_at: int | None = None
        self._commands: list[Said] = []
        self._answers: list[Said] = []
        self._died: frozenset[str] | None = None  # coils that were dead at any time in a pause
        self.settings = settings
        self._link = link
        self._outbox = outbox
        kind = kind_of(settings.kind)
        self._interpreter = kind.interpreter(settings.design, settings, link_settings.dialect)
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
        self._alarms = Alarms(settings, outbox)
        self._unexplained: list[Said] = []

    @property
    def wake(self) -> int | None:
        return self._resumes_at or earliest(self.debouncer.wake, self.element.wake, self.pdi.wake)

    @property
    def _paused(self) -> bool:
        return self._lapse.reading or self._resumes_at is not None

    def overlook(self, contact: str, now: int) -> bool:
        """Nobody saw this contact for a while. True if it must prove itself anew."""
        in_on_delay = isinstance(self.element, Delaying) and self.element.in_on_delay(contact)
        return self.debouncer.restart(contact, now, counted_too=in_on_delay)

    def resume(self, now: int) -> None:
        """A proof that was read late gets its debounce before the element's time runs out.

        As a rule, an element with no outputs has no action to lose, and its reports must not wait.
        """
        waits = self.settings.outputs or self._interpreter.waits_after_stall
        ripe = self.debouncer.settled_at if waits else None
        if self._resumes_at is None and ripe is not None and due(self.element.wake, ripe):
            if isinstance(self.element, Punctual):
                self.element.allow_until(ripe)
            else:
                self._resumes_at = ripe
        self.tick(now)

    def distrust(self, suspects: Suspects) -> None:
        """Those of an earlier run. Any whose contacts are no longer wired are forgotten."""
        wired = self.settings.inputs.keys()
        self.element.distrust(frozenset(x for x in suspects if set(inputs_of(x.circuit)) <= wired))
        self._outbox.distrusts(self.settings.name, self.element.suspects)

    def halt(self, now: int) -> None:
        self._resumes_at = None
        self.inbox.clear()
        self.element.halt(now)

    def device_changed(self, device: str, now: int, *, working: bool) -> None:
        coils = {name for name, wire in self.settings.outputs.items() if wire.device == device}
        self._dead_coils = self._dead_coils - coils if working else self._dead_coils | coils
        self._show_element(now)

    def feed_changed(self, now: int, *, fed: bool) -> None:
        self._fed = fed
        self._show_element(now)

    def tick(self, now: int) -> None:
        if due(self._resumes_at, now):
            self._resumes_at = None
        if self._paused:
            return
        # Contacts go first, so that a proof which came in time is not judged late.
        if self.debouncer.settle(now) or self._died is not None:
            self._show_element(now)
        self.element.tick(now)
        self.pdi.tick(now)

    def settle(self, now: int, *, makes: bool = True) -> None:
        if not self._paused and self.debouncer.settle(now, makes=makes):
            self._show_element(now)

    def update(self, now: int) -> None:
        """Act on what the PDI has to say, then bring coils and reports up to date."""
        if self._paused:
            return
        if self._unexplained:
            self.explain()
        while self.inbox:
            self.pdi.receive(self.inbox.pop(0), now)
        self._serve_pdi(now)
        self._drive()
        status = self._interpreter.status()
        changed = [new for new, old in zip(status, self._status, strict=True) if new != old]
        self._status, changed = status, self._interpreter.news(changed)
        self._unexplained, self._answers = self._answers + self._interpreter.answers() + changed, []
        for message in self._unexplained:
            self.pdi.report(message)
        self._serve_pdi(now)

    def explain(self) -> None:
        """Bring the alarms up to date, and then put the last reports into words."""
        self._alarms.update(self.element.faults, self.debouncer.contacts)
        self._outbox.distrusts(self.settings.name, self.element.suspects)
        for message in self._unexplained:
            self._tell(message)
        self._unexplained = []

    def _show_element(self, now: int) -> None:
        dead = self._dead_coils if self._fed else frozenset(self.settings.outputs)
        if self._paused:
            self._died = dead.union(self._died or ())
            return
        if self._died and not self._died <= dead:
            self.element.sense(self.debouncer.contacts, dead | self._died, now)
        self._died = None
        self.element.sense(self.debouncer.contacts, dead, now)

    def _serve_pdi(self, now: int) -> None:
        while (events := self.pdi.drain()) or self._commands:
            for event in events:
                match event:
                    case pdi.Outgoing(data, news):
                        self._link.send(data, now, news)
                        settings = self.settings
                        self._outbox.put(Telegram(settings.link, settings.name, data, False))
                    case pdi.Command(command):
                        self._commands.append(command)
                    case pdi.Established():
                        self._note("PDI established")
                    case pdi.Closed(cause, suspended):
                        self._note(f"PDI closed: {cause}")
                        self._commands.clear()
                        # What has not been driven yet must not begin now.
                        halts = suspended or self._about_to_begin()
                        (self.element.halt if halts else self.element.link_lost)(now)
                    case pdi.DropLink(cause):
                        self._link.drop(f"{self.settings.name}: {cause}", now)
                    case Notice(text):
                        self._note(text)
                    case _:
                        assert_never(event)
            if self._commands:  # only now, since the end of the connection may lie behind it
                self._obey(self._commands.pop(0), now)

    def _about_to_begin(self) -> bool:
        undriven = self.element.outputs - self.driven
        if undriven and isinstance(self.element, Staged):
            undriven -= self.element.sequels
        return bool(undriven)

    def _obey(self, command: Said, now: int) -> None:
        try:
            self._interpreter.obey(command, now)
        except NotConfigured as error:
            self.pdi.refuse(str(error))
        else:
            self._tell(command)
            if self._commands:
                self._answers += self._interpreter.answers()

    def _drive(self) -> None:
        wanted = self.element.outputs
        if wanted == self.driven:
            return
        for coil, drive in self._drives:
            if drive.on is (coil in wanted) and drive.on is not (coil in self.driven):
                self._outbox.put(drive)
        self.driven = wanted
        self._outbox.hand_over()

    def _tell(self, said: Said) -> None:
        means = self._interpreter.meanings.get(said, "")
        self._outbox.put(Note(self.settings.name, self._interpreter.words(said), means))

    def _note(self, text: str) -> None:
        self._outbox.note(self.settings.name, text)
