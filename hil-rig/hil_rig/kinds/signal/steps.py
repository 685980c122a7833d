"""What a scenario can do to a signal, and ask of it."""

from functools import partial

from gateway.elements.signal.design import SignalDesign
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.codec import Telegram
from gateway.settings.cabinet import ElementSettings
from hil_rig.kinds.kind import Replay, Steps
from hil_rig.kinds.signal.plant import DeadLamp, Signal
from hil_rig.kinds.signal.verbs import NO_ASPECT, aspect_codes, aspect_name, aspect_of, show
from hil_rig.scenario.meanings import (
    Action,
    Injection,
    State,
    in_plant,
    last_report,
    several,
)
from hil_rig.scenario.phrase import Phrase
from hil_rig.scenario.tokens import NONE, written

LEVELS = {"day": m.Level.DAY, "night": m.Level.NIGHT}


def _signal(phrase: Phrase) -> tuple[str, SignalDesign]:
    return phrase.of_kind("signal", SignalDesign)


def _show(phrase: Phrase) -> Action:
    signal, design = _signal(phrase)
    aspect = phrase.name(f"aspect of {signal}", [each.name for each in design.aspects])
    dark = phrase.skip("dark")
    return Action(lambda bench: show(bench, signal, aspect, dark=dark))


def _dim(phrase: Phrase) -> Action:
    (signal, _), level = _signal(phrase), phrase.choice("luminosity", LEVELS)
    return Action(lambda bench: bench.command(signal, m.SetLuminosity(level)))


def _dead_lamp(phrase: Phrase) -> Injection:
    signal, design = _signal(phrase)
    lamp = phrase.name(f"lamp of {signal}", [each.name for each in design.lamps])
    return in_plant(signal, DeadLamp(lamp))


def _aspect(phrase: Phrase) -> State:
    signal, design = _signal(phrase)
    names = [*(each.name for each in design.aspects), "dark", NONE]
    wanted = NO_ASPECT if phrase.skip(NONE) else phrase.name(f"aspect of {signal}", names)
    return State(f"{signal} reports", wanted, lambda bench: aspect_of(bench, signal))


def _luminosity(phrase: Phrase) -> State:
    (signal, _), wanted = _signal(phrase), phrase.fixed("luminosity", ("day", "night"))
    read = last_report(signal, m.LuminosityStatus, lambda x: x.level.name.lower())
    return State(f"{signal} reports its luminosity as", wanted, read)


def _lamp(phrase: Phrase) -> State:
    signal, design = _signal(phrase)
    lamp = phrase.name(f"lamp of {signal}", [each.name for each in design.lamps])
    return State(
        f"the {lamp} lamp of {signal} is",
        phrase.fixed("state", ("lit", "dark")),
        lambda bench: "lit" if lamp in bench.model(signal, Signal).lit else "dark",
    )


def _lamps(phrase: Phrase) -> State:
    signal, design = _signal(phrase)
    wanted = phrase.names(f"lamp of {signal}", [each.name for each in design.lamps])
    say = partial(several, none="no lamp")
    return State(f"{signal} really shows", say(wanted), lambda b: say(b.model(signal, Signal).lit))


def _commanded(message: m.Message, signal: ElementSettings) -> str | None:
    match message:
        case m.IndicateAspect(aspect):
            for word, code in aspect_codes(signal).items():
                if code == aspect.code:
                    return f"show {written(signal.name)} {written(word)}{' dark' * aspect.is_dark}"
        case m.SetLuminosity(level):
            return f"dim {written(signal.name)} {level.name.lower()}"
    return None


def _reported(telegram: Telegram, signal: ElementSettings) -> str | None:
    if isinstance(telegram.message, m.IndicatedAspect):
        word = aspect_name(signal, telegram.message.aspect)
        return f"aspect {written(signal.name)} {NONE if word == NO_ASPECT else written(word)}"
    return None


STEPS = Steps(
    commands={"show": _show, "dim": _dim},
    faults={"dead-lamp": _dead_lamp},
    reported={"aspect": _aspect, "luminosity": _luminosity},
    truth={"lamp": _lamp, "lamps": _lamps},
)
REPLAY = Replay[SignalDesign](_commanded, _reported)
