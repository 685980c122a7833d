"""An aspect with its indications: as a code of SCI-LS, and in a test engineer's words."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self

from gateway.elements.signal.design import FIRST_BYTE, Aspect, Indication, Indicator, SignalDesign
from hil_rig.bench.terms import pick


@dataclass(frozen=True, slots=True)
class Display:
    aspect: Aspect
    indications: tuple[tuple[Indicator, Indication], ...] = ()

    @classmethod
    def named(cls, design: SignalDesign, aspect: str, indications: Mapping[str, str]) -> Self:
        """Raises `ValueError` at a name that the design does not have."""
        for name in indications:
            pick("indicator", name, {x.name: x for x in design.indicators})
        chosen = (
            (
                each,
                pick("indication", indications[each.name], {x.name: x for x in each.indications}),
            )
            for each in design.indicators
            if each.name in indications
        )
        return cls(pick("aspect", aspect, {x.name: x for x in design.aspects}), tuple(chosen))

    @classmethod
    def coded(cls, design: SignalDesign, code: bytes) -> Self | None:
        """None for a code that the design does not have."""
        chosen = tuple(
            (each, indication)
            for each in design.indicators
            for indication in each.indications
            if code[each.byte - FIRST_BYTE :].startswith(bytes([indication.code]))
        )
        displays = (cls(aspect, chosen) for aspect in design.aspects)
        return next((each for each in displays if each.code == code), None)

    @property
    def code(self) -> bytes:
        code = bytearray(self.aspect.code)
        for indicator, indication in self.indications:
            code[indicator.byte - FIRST_BYTE] = indication.code
        return bytes(code)

    @property
    def words(self) -> tuple[str, ...]:
        return self.aspect.name, *(x.name for pair in self.indications for x in pair)

    @property
    def lamps(self) -> frozenset[str]:
        """Of the indications."""
        return frozenset(indication.lamp.name for _, indication in self.indications)

    @property
    def may_be_commanded(self) -> bool:
        return all(self.aspect in indicator.aspects for indicator, _ in self.indications)

    def __str__(self) -> str:
        return " ".join(self.words)


def indicated(indicator: Indicator, indication: Indication) -> Display:
    """With the least restrictive aspect that it is shown with."""
    return Display(indicator.aspects[-1], ((indicator, indication),))


def every_lamp_in_turn(design: SignalDesign) -> list[Display]:
    indications = (indicated(each, x) for each in design.indicators for x in each.indications)
    return [*map(Display, design.aspects), *indications]


def with_fallbacks(indication: Indication | None) -> Iterator[Indication]:
    while indication:
        yield indication
        indication = indication.fallback
