"""A signal in the words of SCI-LS."""

from collections.abc import Mapping

from gateway.elements.interpreter import NotConfigured
from gateway.elements.signal.behaviour import Signal
from gateway.elements.signal.design import Luminosity, SignalDesign
from gateway.protocols.sci.messages import (
    IndicateAspect,
    IndicatedAspect,
    Interface,
    Level,
    LuminosityStatus,
    Said,
    SetLuminosity,
    SignalAspect,
)

NO_ASPECT = b"\xff" * 6
LEVELS = {Luminosity.DAY: Level.DAY, Luminosity.NIGHT: Level.NIGHT}
LUMINOSITIES = {level: luminosity for luminosity, level in LEVELS.items()}


class SciSignal:
    interface = Interface.LS
    meanings: Mapping[Said, str] = {}

    def __init__(self, design: SignalDesign) -> None:
        self.element = Signal(design)
        self._aspects = {aspect.code: aspect for aspect in design.aspects}
        self._discarded = False

    def obey(self, command: Said, now: int) -> None:
        match command:
            case IndicateAspect(asked):
                # All six bytes must match: proceed without its speed limit is less restrictive.
                if asked.code not in self._aspects:
                    raise NotConfigured(f"the signal has no aspect {asked.code.hex(' ')}")
                self.element.show(self._aspects[asked.code], now, dark=asked.is_dark)
                self._discarded = self.element.held is not None
            case SetLuminosity(level):
                self.element.dim(LUMINOSITIES[level], now)

    def status(self) -> tuple[Said, ...]:
        picture = self.element.picture
        code = picture.aspect.code if picture.aspect else NO_ASPECT
        return (
            IndicatedAspect(SignalAspect(code, dark=picture.dark)),
            LuminosityStatus(LEVELS[self.element.luminosity]),
        )

    def answers(self) -> list[Said]:
        discarded, self._discarded = self._discarded, False
        # On the way to stop the last picture still stands, and would read as a confirmation.
        if discarded and self.element.picture.aspect in (None, self.element.design.stop):
            return [self.status()[0]]
        return []

    def words(self, said: Said) -> str:
        verb = "commanded to" if isinstance(said, IndicateAspect | SetLuminosity) else "shows"
        match said:
            case IndicateAspect(seen) | IndicatedAspect(seen):
                aspect = self._aspects.get(seen.code)
                name = aspect.name if aspect else "no aspect"
                held = isinstance(said, IndicateAspect) and self.element.held is not None
                return (
                    f"{verb} {name}{', switched dark' * seen.is_dark}{', but held at stop' * held}"
                )
            case SetLuminosity(level) | LuminosityStatus(level):
                return f"{verb} {level.name.lower()} luminosity"
            case _:
                return repr(said)
