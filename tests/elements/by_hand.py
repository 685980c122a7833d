"""An element on a table, with a switch for each contact and a clock that is turned by hand."""

from gateway.cabinet.alarms import in_words
from gateway.times import MS


class ByHand:
    def __init__(self, element, made):
        self.element = element
        self.now = 0
        self.contacts = {name: name in made.split() for name in element.design.inputs}
        self.dead = frozenset()
        self.set()

    def set(self, **levels):
        self.contacts = {
            **self.contacts,
            **{name: None if level is None else bool(level) for name, level in levels.items()},
        }
        self.element.sense(self.contacts, self.dead, self.now)

    def wait(self, ms):
        ends = self.now + ms * MS
        while self.element.wake is not None and self.element.wake <= ends:
            self.now = self.element.wake
            self.element.tick(self.now)
            assert self.element.wake != self.now, "the element would spin"
        self.now = ends

    def coils_after(self, ms):
        self.wait(ms)
        return self.coils

    @property
    def coils(self):
        return " ".join(sorted(self.element.outputs))

    @property
    def alarms(self):
        return list(map(in_words, self.element.faults.values()))
