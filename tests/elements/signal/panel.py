"""Any signal on a table, whose contacts a test may set one by one or let follow the coils."""

from gateway.elements.signal.behaviour import Signal
from tests.elements.by_hand import ByHand


class Panel(ByHand):
    def __init__(self, design, *command, **indications):
        self.design, self.stuck = design, {}
        super().__init__(Signal(design), " ".join(x for x, y in self.sound(()).items() if y))
        self.run(600)
        if command:
            self.command(*command, **indications)
            self.run(600)

    def sound(self, coils):
        """The contacts of a signal with nothing wrong, once its relays have followed."""
        design = self.design
        cut = design.isolator and design.isolator.coil not in coils
        up = [x for x in design.worked if x.coil in coils and not cut]
        lit = [x for x in design.lamps if not x.coil and not any(map(x.is_cut_by, up))]
        lit += (x for x in up if not (design.flasher in coils and x in design.flashed))
        lit += (x for x in design.every_lamp if x not in design.lamps and x.coil in coils)
        lit = [] if "dark" in coils else lit
        levels = {name: name in coils for name in design.inputs}
        for lamp in design.every_lamp:
            levels |= {lamp.proof: False, lamp.back: True, lamp.up: lamp.coil in coils}
            levels[lamp.main] = True
        for lamp in lit:
            levels |= {lamp.proof: True, lamp.back: False}
        return {name: levels[name] for name in design.inputs}

    def follow(self):
        self.set(**self.sound(self.element.outputs) | self.stuck)

    def run(self, ms):
        for _ in range(ms // 20):
            self.wait(20)
            self.follow()

    def stall(self, ms, **levels):
        """No tick comes, and then the contacts are read."""
        self.now += ms * 1_000_000
        self.set(**levels)

    def command(self, name, dark=False, **shows):
        aspect = next(each for each in self.design.aspects if each.name == name)
        indications = tuple(
            next((x for x in each.indications if x.name == shows.get(_key(each))), None)
            for each in self.design.indicators
        )
        self.element.show(aspect, self.now, dark=dark, indications=indications)

    def steps(self, ms=600):
        """The coils, each time that they change."""
        seen = [self.coils]
        for _ in range(ms // 20):
            for step in lambda: self.wait(20), self.follow:
                step()
                seen += [self.coils] * (self.coils != seen[-1])
        return seen

    @property
    def picture(self):
        picture = self.element.picture
        names = (each.name for each in (picture.aspect, *picture.indications) if each)
        return (" ".join(names) or "none") + " dark" * picture.dark


def _key(indicator):
    return indicator.name.replace("-", "_")
