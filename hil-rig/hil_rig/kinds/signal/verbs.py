"""A signal on the bench, between a test engineer's words, such as "caution", and SCI's."""

from collections.abc import Iterator, Mapping
from functools import partial

from gateway.elements.signal.design import SignalDesign
from gateway.protocols.sci import messages as m
from gateway.settings.cabinet import ElementSettings
from hil_rig.bench.core import Bench
from hil_rig.bench.terms import design_of, pick
from hil_rig.kinds.kind import Amiss

NO_ASPECT = "no aspect"


def show(bench: Bench, signal: str, aspect: str, *, dark: bool = False) -> None:
    code = pick("aspect", aspect, aspect_codes(bench.element(signal)))
    bench.command(signal, m.IndicateAspect(m.SignalAspect(code, dark=dark)))


def aspect_of(bench: Bench, signal: str) -> str | None:
    """As reported: the aspect's name, "dark" or "no aspect"."""
    report = bench.latest(signal, m.IndicatedAspect)
    return aspect_name(bench.element(signal), report.aspect) if report else None


def bring_to_rest(bench: Bench, signals: Mapping[str, SignalDesign]) -> Iterator[Amiss]:
    """The gateway holds a lamp for failed until it burns again, and would fall back past it."""

    def amiss(aspects: Mapping[str, str]) -> list[str]:
        return [
            f"{name} reports {aspect_of(bench, name) or 'nothing'} for {aspect}"
            for name, aspect in aspects.items()
            if aspect_of(bench, name) != aspect
        ]

    most = max((len(each.aspects) for each in signals.values()), default=0)
    for place in *range(most), 0:
        aspects = {n: x.aspects[place].name for n, x in signals.items() if place < len(x.aspects)}
        for name in filter(bench.established, aspects):
            show(bench, name, aspects[name])
        yield partial(amiss, aspects)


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


def aspect_codes(signal: ElementSettings) -> dict[str, bytes]:
    return {x.name: x.code for x in design_of(signal, SignalDesign, "a signal").aspects}


def aspect_name(signal: ElementSettings, aspect: m.SignalAspect) -> str:
    """A code that the signal's type does not have is given in hex."""
    names = {code: name for name, code in aspect_codes(signal).items()} | {b"\xff" * 6: NO_ASPECT}
    return "dark" if aspect.is_dark else names.get(aspect.code, aspect.code.hex())
