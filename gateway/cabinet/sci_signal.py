"""A signal in the words of SCI-LS."""

from gateway.cabinet.interpreter import NotConfigured
from gateway.elements.signal import Signal
from gateway.elements.signal_design import Luminosity, SignalDesign
from gateway.protocols.sci.messages import (
    IndicateAspect,
    IndicatedAspect,
    Interface,
    Level,
    LuminosityStatus,
    Message,
    SetLuminosity,
    SignalAspect,
)

NO_ASPECT = b"\xff" * 6
LEVELS = {Luminosity.DAY: Level.DAY, Luminosity.NIGHT: Level.NIGHT}
LUMINOSITIES = {level: luminosity for luminosity, level in LEVELS.items()}


class SciSignal:
    interface = Interface.LS

    def __init__(self, design: SignalDesign) -> None:
        self.element = Signal(design)
        self._aspects = {aspect.code: aspect for aspect in design.aspects}

    def obey(self, command: Message, now: int) -> None:
        match command:
            case IndicateAspect(asked):
                # All six bytes must match: proceed without its speed limit is less restrictive.
                if asked.code not in self._aspects:
                    raise NotConfigured(f"the signal has no aspect {asked.code.hex(' ')}")
                self.element.show(self._aspects[asked.code], now, dark=asked.is_dark)
            case SetLuminosity(level):
                self.element.dim(LUMINOSITIES[level], now)

    def status(self) -> tuple[Message, ...]:
        picture = self.element.picture
        code = picture.aspect.code if picture.aspect else NO_ASPECT
        return (
            IndicatedAspect(SignalAspect(code, dark=picture.dark)),
            LuminosityStatus(LEVELS[self.element.luminosity]),
        )

    def answers(self) -> list[Message]:
        return []

    def words(self, message: Message) -> str:
        verb = "commanded to" if isinstance(message, IndicateAspect | SetLuminosity) else "shows"
        match message:
            case IndicateAspect(seen) | IndicatedAspect(seen):
                aspect = self._aspects.get(seen.code)
                name = aspect.name if aspect else "no aspect"
                return f"{verb} {name}{', switched dark' if seen.is_dark else ''}"
            case SetLuminosity(level) | LuminosityStatus(level):
                return f"{verb} {level.name.lower()} luminosity"
            case _:
                return repr(message)
