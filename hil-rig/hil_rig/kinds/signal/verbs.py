"""A signal on the bench, between a test engineer's words, such as "caution", and SCI's."""

from collections.abc import Iterator, Mapping
from functools import partial

from gateway.elements.signal.design import SignalDesign
from gateway.protocols.sci import messages as m
from gateway.settings.cabinet import ElementSettings
from hil_rig.bench.core import Bench
from hil_rig.bench.terms import design_of
from hil_rig.kinds.kind import Amiss
from hil_rig.kinds.signal.displays import Display, every_lamp_in_turn

NO_ASPECT = "no aspect"


def show(
    bench: Bench,
    signal: str,
    aspect: str,
    indications: Mapping[str, str] | None = None,
    *,
    dark: bool = False,
) -> None:
    """`indications` are by indicator, such as {"speed": "40"}."""
    display = Display.named(_design(bench.element(signal)), aspect, indications or {})
    command(bench, signal, display, dark=dark)


def command(bench: Bench, signal: str, display: Display, *, dark: bool = False) -> None:
    bench.command(signal, m.IndicateAspect(m.SignalAspect(display.code, dark=dark)))


def aspect_of(bench: Bench, signal: str) -> str | None:
    """As reported: such as "caution" or "caution speed 40", or else "dark" or "no aspect"."""
    report = bench.latest(signal, m.IndicatedAspect)
    return aspect_name(bench.element(signal), report.aspect) if report else None


def bring_to_rest(bench: Bench, signals: Mapping[str, SignalDesign]) -> Iterator[Amiss]:
    """The gateway holds a lamp for failed until it burns again, and would fall back past it."""

    def amiss(displays: Mapping[str, Display]) -> list[str]:
        return [
            f"{name} reports {aspect_of(bench, name) or 'nothing'} for {display}"
            for name, display in displays.items()
            if aspect_of(bench, name) != str(display)
        ]

    turns = {name: every_lamp_in_turn(design) for name, design in signals.items()}
    for place in *range(max(map(len, turns.values()), default=0)), 0:
        displays = {name: each[place] for name, each in turns.items() if place < len(each)}
        for name in filter(bench.established, displays):
            command(bench, name, displays[name])
        yield partial(amiss, displays)


def in_words(message: m.Message, signal: ElementSettings) -> str | None:
    match message:
        case m.IndicateAspect(aspect):
            return f"show {aspect_name(signal, aspect)}"
        case m.IndicatedAspect(aspect):
            return aspect_name(signal, aspect)
        case m.SetLuminosity(level):
            return f"set luminosity {level.name.lower()}"
        case m.LuminosityStatus(level):
            return f"luminosity status {level.name.lower()}"
    return None


def display_of(signal: ElementSettings, aspect: m.SignalAspect) -> Display | None:
    return Display.coded(_design(signal), aspect.code)


def aspect_name(signal: ElementSettings, aspect: m.SignalAspect) -> str:
    """A code that the signal's type does not have is given in hex."""
    if aspect.is_dark:
        return "dark"
    if aspect.code == b"\xff" * 6:
        return NO_ASPECT
    return str(display_of(signal, aspect) or aspect.code.hex())


def _design(signal: ElementSettings) -> SignalDesign:
    return design_of(signal, SignalDesign, "a signal")
