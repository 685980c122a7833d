"""A signal in the words of SCI-LS."""

from gateway.elements.element import Interpreter, NotConfigured
from gateway.elements.signal.behaviour import Signal
from gateway.elements.signal.design import Luminosity, SignalDesign
from gateway.protocols.sci import messages as m

NO_ASPECT = b"\xff" * 6
LEVELS = {Luminosity.DAY: m.Level.DAY, Luminosity.NIGHT: m.Level.NIGHT}
LUMINOSITIES = {level: luminosity for luminosity, level in LEVELS.items()}


class SciSignal(Interpreter):
    interface = m.Interface.LS

    def __init__(self, design: SignalDesign) -> None:
        self.element: Signal = Signal(design)
        self._aspects = {aspect.code: aspect for aspect in design.aspects}
        self._discarded = False

    def obey(self, command: m.Said, now: int) -> None:
        match command:
            case m.IndicateAspect(asked):
                # All six bytes must match: proceed without its speed limit is less restrictive.
                if asked.code not in self._aspects:
                    raise NotConfigured(f"the signal has no aspect {asked.code.hex(' ')}")
                self.element.show(self._aspects[asked.code], now, dark=asked.is_dark)
                self._discarded = self.element.held is not None
            case m.SetLuminosity(level):
                self.element.dim(LUMINOSITIES[level], now)

    def status(self) -> tuple[m.Said, ...]:
        picture = self.element.picture
        code = picture.aspect.code if picture.aspect else NO_ASPECT
        return (
            m.IndicatedAspect(m.SignalAspect(code, dark=picture.dark)),
            m.LuminosityStatus(LEVELS[self.element.luminosity]),
        )

    def answers(self) -> list[m.Said]:
        discarded, self._discarded = self._discarded, False
        # On the way to stop the last picture still stands, and would read as a confirmation.
        if discarded and self.element.picture.aspect in (None, self.element.design.stop):
            return [self.status()[0]]
        return []

    def words(self, said: m.Said) -> str:
        verb = "commanded to" if isinstance(said, m.IndicateAspect | m.SetLuminosity) else "shows"
        match said:
            case m.IndicateAspect(seen) | m.IndicatedAspect(seen):
                aspect = self._aspects.get(seen.code)
                name = aspect.name if aspect else "no aspect"
                held = isinstance(said, m.IndicateAspect) and self.element.held is not None
                dark = ", switched dark" * seen.is_dark
                return f"{verb} {name}{dark}{', but held at stop' * held}"
            case m.SetLuminosity(level) | m.LuminosityStatus(level):
                return f"{verb} {level.name.lower()} luminosity"
            case _:
                return repr(said)
