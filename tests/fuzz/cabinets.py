"""A cabinet with no plant: its contacts are open until a harness makes them."""

import json
import tempfile

from gateway.cabinet.cabinet import Cabinet
from gateway.cabinet.effects import Alarm, Note, Store
from gateway.config.load import load
from tests.fuzz.steps import times_due
from tests.sites import site


def settings_of(**keys):
    with tempfile.TemporaryDirectory(prefix="fuzz-") as folder:
        return load(site(folder, **json.loads(json.dumps(keys))))  # a copy, with no aliases


class Running:
    """`effects` gathers all that the cabinet has asked for."""

    def __init__(self, settings, made=()):
        self.cabinet = Cabinet(settings, lambda: 1)
        self.now = 0
        self.effects = []
        if settings.rail:
            self.cabinet.recall({})
        for name, device in settings.devices.items():
            self.tell("sensed", name, {line.name: line.name in made for line in device.inputs})
        self.tell("start")

    def tell(self, event, *arguments):
        effects = getattr(self.cabinet, event)(*arguments, self.now)
        self.effects += effects
        for effect in effects:
            if isinstance(effect, Note | Alarm):
                assert effect.text.isprintable(), "a peer could forge a line of the log"
            elif isinstance(effect, Store):
                self.tell("stored", None)
        return effects

    def wait(self, duration):
        until = self.now + duration
        for self.now in times_due(self.cabinet, self.now, until):  # noqa: B020
            self.tell("tick")
        self.now = until
