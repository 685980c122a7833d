"""A signal in the words of SCI-LS."""

from gateway.elements.element import Interpreter, NotConfigured
from gateway.elements.signal.behaviour import Signal
from gateway.elements.signal.design import FIRST_BYTE, Aspect, Luminosity, SignalDesign
from gateway.elements.signal.picture import Indications
from gateway.protocols.sci import messages as m

DARK = 0xFF
NO_ASPECT = bytes([DARK]) * 6
LEVELS = {Luminosity.DAY: m.Level.DAY, Luminosity.NIGHT: m.Level.NIGHT}
LUMINOSITIES = {level: luminosity for luminosity, level in LEVELS.items()}


class SciSignal(Interpreter):
    interface = m.Interface.LS

    def __init__(self, design: SignalDesign) -> None:
        self.element: Signal = Signal(design)
        self._aspects = {aspect.code: aspect for aspect in design.aspects}
        self._indicators = design.indicators
        self._discarded = False

    def obey(self, command: m.Said, now: int) -> None:
        match command:
            case m.IndicateAspect(asked):
                # All six bytes must match: proceed without its speed limit is less restrictive.
                aspect, indications = self._meaning(asked.code)
                self.element.show(aspect, now, dark=asked.is_dark, indications=indications)
                self._discarded = self.element.held is not None
            case m.SetLuminosity(level):
                self.element.dim(LUMINOSITIES[level], now)

    def status(self) -> tuple[m.Said, ...]:
        picture = self.element.picture
        code = picture.aspect.code if picture.aspect else NO_ASPECT
        for indicator, shown in zip(self._indicators, picture.indications, strict=False):
            if shown:
                code = _with_byte(code, indicator.byte, shown.code)
        return (
            m.IndicatedAspect(m.SignalAspect(code, dark=picture.dark)),
            m.LuminosityStatus(LEVELS[self.element.luminosity]),
        )

    def answers(self) -> list[m.Said]:
        discarded, self._discarded = self._discarded, False
        # On the way to stop the last picture still stands, and would read as a confirmation.
        picture = self.element.picture
        at_stop = picture.aspect in (None, self.element.design.stop)
        if discarded and at_stop and not any(picture.indications):
            return [self.status()[0]]
        return []

    def words(self, said: m.Said) -> str:
        verb = "commanded to" if isinstance(said, m.IndicateAspect | m.SetLuminosity) else "shows"
        match said:
            case m.IndicateAspect(seen) | m.IndicatedAspect(seen):
                name = "no aspect" if seen.code == NO_ASPECT else self._name(seen.code)
                held = isinstance(said, m.IndicateAspect) and self.element.held is not None
                dark = ", switched dark" * seen.is_dark
                return f"{verb} {name}{dark}{', but held at stop' * held}"
            case m.SetLuminosity(level) | m.LuminosityStatus(level):
                return f"{verb} {level.name.lower()} luminosity"
            case _:
                return repr(said)

    def _meaning(self, code: bytes) -> tuple[Aspect, Indications]:
        plain, found = code, []
        for indicator in self._indicators:
            byte = code[indicator.byte - FIRST_BYTE]
            found.append(next((x for x in indicator.indications if x.code == byte), None))
            if found[-1]:
                plain = _with_byte(plain, indicator.byte, DARK)
        if (aspect := self._aspects.get(plain)) is None:
            raise NotConfigured(f"the signal has no aspect {code.hex(' ')}")
        for indicator, indication in zip(self._indicators, found, strict=True):
            if indication and aspect not in indicator.aspects:
                raise NotConfigured(
                    f"the signal has no aspect {code.hex(' ')}: {indicator.name} is not shown with "
                    f"{aspect.name}"
                )
        return aspect, tuple(found)

    def _name(self, code: bytes) -> str:
        try:
            aspect, indications = self._meaning(code)
        except NotConfigured:
            return "no aspect"
        pairs = zip(self._indicators, indications, strict=True)
        return ", ".join((aspect.name, *(f"{x.name} {y.name}" for x, y in pairs if y)))


def _with_byte(code: bytes, number: int, value: int) -> bytes:
    at = number - FIRST_BYTE
    return code[:at] + bytes([value]) + code[at + 1 :]
