"""A signal in scenarios: the steps, and how a replay writes them."""

from functools import partial

from gateway.elements.signal.design import SignalDesign
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.codec import Telegram
from gateway.settings.cabinet import ElementSettings
from hil_rig.bench.core import Bench
from hil_rig.kinds.kind import Replay, Steps
from hil_rig.kinds.signal.displays import Display
from hil_rig.kinds.signal.plant import BurntMain, DeadLamp, Signal
from hil_rig.kinds.signal.verbs import NO_ASPECT, aspect_name, aspect_of, command, display_of
from hil_rig.scenario.meanings import Action, Injection, State, in_plant, last_report, several
from hil_rig.scenario.phrase import Phrase
from hil_rig.scenario.tokens import NONE, written

LEVELS = {"day": m.Level.DAY, "night": m.Level.NIGHT}


def _signal(phrase: Phrase) -> tuple[str, SignalDesign]:
    return phrase.of_kind("signal", SignalDesign)


def _display(
    phrase: Phrase, signal: str, design: SignalDesign, aspect: str
) -> tuple[Display, bool]:
    """The indications that follow an aspect, and whether the word "dark" ends them."""
    left, chosen = {each.name: each for each in design.indicators}, {}
    while not (dark := phrase.skip("dark")) and phrase.more and left:
        indicator = left.pop(phrase.name(f"indicator of {signal}", left))
        names = [each.name for each in indicator.indications]
        chosen[indicator.name] = phrase.name(f"indication of {indicator.name}", names)
    return Display.named(design, aspect, chosen), dark


def _show(phrase: Phrase) -> Action:
    signal, design = _signal(phrase)
    aspect = phrase.name(f"aspect of {signal}", [each.name for each in design.aspects])
    display, dark = _display(phrase, signal, design, aspect)
    return Action(lambda bench: command(bench, signal, display, dark=dark))


def _dim(phrase: Phrase) -> Action:
    (signal, _), level = _signal(phrase), phrase.choice("luminosity", LEVELS)
    return Action(lambda bench: bench.command(signal, m.SetLuminosity(level)))


def _dead_lamp(phrase: Phrase) -> Injection:
    signal, design = _signal(phrase)
    lamp = phrase.name(f"lamp of {signal}", [each.name for each in design.every_lamp])
    return in_plant(signal, DeadLamp(lamp))


def _burnt_main(phrase: Phrase) -> Injection:
    signal, design = _signal(phrase)
    watched = [each.name for each in design.every_lamp if each.main]
    return in_plant(signal, BurntMain(phrase.name(f"lamp of {signal} with a reserve", watched)))


def _aspect(phrase: Phrase) -> State:
    signal, design = _signal(phrase)
    aspects = [each.name for each in design.aspects]
    if phrase.skip(NONE):
        wanted = NO_ASPECT
    elif (wanted := phrase.name(f"aspect of {signal}", [*aspects, "dark", NONE])) in aspects:
        display, dark = _display(phrase, signal, design, wanted)
        if dark:
            raise ValueError(f"a dark signal reports just dark, without {display}")
        wanted = str(display)
    return State(f"{signal} reports", wanted, lambda bench: aspect_of(bench, signal))


def _luminosity(phrase: Phrase) -> State:
    (signal, _), wanted = _signal(phrase), phrase.fixed("luminosity", ("day", "night"))
    read = last_report(signal, m.LuminosityStatus, lambda x: x.level.name.lower())
    return State(f"{signal} reports its luminosity as", wanted, read)


def _lamp(phrase: Phrase) -> State:
    signal, design = _signal(phrase)
    lamp = phrase.name(f"lamp of {signal}", [each.name for each in design.every_lamp])
    return State(
        f"the {lamp} lamp of {signal} is",
        phrase.fixed("state", ("lit", "dark")),
        lambda bench: "lit" if lamp in bench.model(signal, Signal).lit else "dark",
    )


def _lamps(phrase: Phrase) -> State:
    signal, design = _signal(phrase)
    lamps, wanted = [each.name for each in design.every_lamp], set[str]()
    flashed = sorted({lamp.name for each in design.aspects for lamp in each.flashing})
    if not phrase.skip(NONE):
        while phrase.more or not wanted:
            if flashed and phrase.skip("flashing"):
                wanted.add(f"flashing {phrase.name(f'lamp of {signal} that flashes', flashed)}")
            else:
                wanted.add(phrase.name(f"lamp of {signal}", lamps))
    return State(f"{signal} really shows", several(wanted, "no lamp"), partial(_seen, signal))


def _seen(signal: str, bench: Bench) -> str:
    """A lamp that can flash is neither flashing nor steady until a driver could tell."""
    plant = bench.model(signal, Signal)
    look, undecided = plant.sight.look, plant.sight.undecided
    words = (
        "flashing " * (name in look.flashing) + name + " (just lit)" * (name in undecided)
        for name in look.lamps | plant.lit
    )
    return several(words, "no lamp")


def in_steps(display: Display) -> str:
    return " ".join(map(written, display.words))


def _commanded(message: m.Message, signal: ElementSettings) -> str | None:
    match message:
        case m.IndicateAspect(aspect):
            if (display := display_of(signal, aspect)) and display.may_be_commanded:
                return f"show {written(signal.name)} {in_steps(display)}{' dark' * aspect.is_dark}"
        case m.SetLuminosity(level):
            return f"dim {written(signal.name)} {level.name.lower()}"
    return None


def _reported(telegram: Telegram, signal: ElementSettings) -> str | None:
    if isinstance(telegram.message, m.IndicatedAspect):
        aspect = telegram.message.aspect
        word = aspect_name(signal, aspect)
        if not aspect.is_dark and (display := display_of(signal, aspect)):
            return f"aspect {written(signal.name)} {in_steps(display)}"
        return f"aspect {written(signal.name)} {NONE if word == NO_ASPECT else written(word)}"
    return None


STEPS = Steps(
    commands={"show": _show, "dim": _dim},
    faults={"dead-lamp": _dead_lamp, "burnt-filament": _burnt_main},
    reported={"aspect": _aspect, "luminosity": _luminosity},
    truth={"lamp": _lamp, "lamps": _lamps},
)
REPLAY = Replay[SignalDesign](_commanded, _reported, holds=lambda _: ["hold"])
