"""A signal on a table."""

from gateway.elements.signal.behaviour import Signal
from tests.elements.by_hand import ByHand
from tests.sites import design

FIVE = design("five-aspect")
FULL = design("three-aspect", "yellow green dark night", "red yellow green night")


class Mast(ByHand):
    """Lamps that follow their coils 30 ms later, unless they are stuck."""

    def __init__(self, kind=FIVE, aspect=None, made="red"):
        super().__init__(Signal(kind), made)
        self.stuck = {}
        self.steps = []
        self.pictures = []
        if aspect:
            self.show(aspect)
            self.steps, self.pictures = [], []

    def command(self, name, **keys):
        aspect = next(each for each in self.element.design.aspects if each.name == name)
        self.element.show(aspect, self.now, **keys)

    def show(self, name, **keys):
        self.command(name, **keys)
        self.run()

    def run(self):
        for _ in range(80):
            self.record()
            self.wait(30)
            self.record()
            coils = self.element.outputs
            fed = {name: name in coils for name in self.contacts}
            self.set(**{**fed, "red": not coils - {"night", "day"}, **self.stuck})

    def record(self):
        for history, latest in (self.steps, self.coils), (self.pictures, self.picture):
            if history[-1:] != [latest]:
                history.append(latest)

    @property
    def picture(self):
        picture = self.element.picture
        return (picture.aspect.name if picture.aspect else "none") + " dark" * picture.dark
