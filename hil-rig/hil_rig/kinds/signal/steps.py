"""A signal in scenarios: the steps, and how a replay and an acceptance run write them."""

from collections.abc import Iterator
from functools import partial

from gateway.elements.signal.design import Aspect, Luminosity, SignalDesign
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.codec import Telegram
from gateway.settings.cabinet import ElementSettings
from hil_rig.kinds.kind import Acceptance, Replay, Steps
from hil_rig.kinds.signal.plant import DeadLamp, Signal
from hil_rig.kinds.signal.verbs import NO_ASPECT, aspect_codes, aspect_name, aspect_of, show
from hil_rig.scenario.meanings import Action, Injection, State, in_plant, last_report, several
from hil_rig.scenario.phrase import Phrase
from hil_rig.scenario.tokens import NONE, timed, written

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


def _acceptance(element: ElementSettings, design: SignalDesign, time: int) -> Iterator[str]:
    name = written(element.name)
    soon, stop = f"within {timed(time)}", design.stop

    def shows(aspect: Aspect, within: str = soon) -> Iterator[str]:
        yield f"expect aspect {name} {written(aspect.name)} {within}"
        yield f"expect lamps {name} {_lamps_in(aspect)} {within} for 200ms"

    def command(aspect: Aspect) -> Iterator[str]:
        yield f"show {name} {written(aspect.name)}"
        yield from shows(aspect)

    yield from shows(stop)
    for aspect in design.aspects[1:]:
        yield from command(aspect)
        for lamp in aspect.lamps:
            fallback = aspect
            while lamp in fallback.lamps and fallback.fallback:
                fallback = fallback.fallback
            yield f"inject dead-lamp {name} {written(lamp.name)}"
            yield f"expect alarm {name} {written(f'{lamp.name} lamp failed')} {soon}"
            yield from shows(fallback, f"within {timed(2 * time)}")
            yield f"repair dead-lamp {name} {written(lamp.name)}"
            yield from command(aspect)  # a lamp counts as failed until it is seen to burn
    yield from command(stop)
    for lamp in stop.lamps:
        yield f"inject dead-lamp {name} {written(lamp.name)}"
        yield f"expect aspect {name} none {soon}"
        yield f"repair dead-lamp {name} {written(lamp.name)}"
        yield from shows(stop)
    if design.dark_coil:
        yield f"show {name} {written(stop.name)} dark"
        yield f"expect aspect {name} dark {soon}"
        yield f"expect lamps {name} none"
        yield from command(stop)
    if design.dimmer:
        for level in sorted(Luminosity, key=lambda each: each is design.luminosity):
            state = "off" if level is design.luminosity else "on"
            yield f"dim {name} {level.value}"
            yield f"expect luminosity {name} {level.value} {soon}"
            yield f"expect coil {name} {written(design.dimmer.coil)} {state}"
    yield from command(design.aspects[-1])
    yield f"disconnect {name}"
    yield f"expect coils {name} none {soon} for 200ms"
    yield f"connect {name}"
    yield f"expect connection {name} up {soon}"
    yield from shows(stop)
    # Last, and downwards, since a `never` stands to the end: no aspect may pass through a higher.
    for aspect in reversed(design.aspects[1:]):
        yield from command(aspect)
        yield from command(stop)
        yield f"never lamps {name} {_lamps_in(aspect)}"


def _lamps_in(aspect: Aspect) -> str:
    return " ".join(written(lamp.name) for lamp in aspect.lamps)


def _undisturbed(name: str, design: SignalDesign) -> Iterator[str]:
    clearing = (lamp for lamp in design.lamps if lamp not in design.stop.lamps)
    return (f"never lamp {name} {written(lamp.name)} lit" for lamp in clearing)


def _permit(name: str, design: SignalDesign, time: int) -> Iterator[str]:
    both = f"{name} {written(design.aspects[-1].name)}"
    yield f"show {both}"
    yield f"expect aspect {both} within {timed(time)}"


STEPS = Steps(
    commands={"show": _show, "dim": _dim},
    faults={"dead-lamp": _dead_lamp},
    reported={"aspect": _aspect, "luminosity": _luminosity},
    truth={"lamp": _lamp, "lamps": _lamps},
)
REPLAY = Replay[SignalDesign](_commanded, _reported, holds=lambda _: ["hold"])
ACCEPTANCE = Acceptance[SignalDesign](
    proof_time=lambda design: design.prove_time * (1 + max(len(x.lamps) for x in design.aspects)),
    run=_acceptance,
    undisturbed=_undisturbed,
    permit=_permit,
    withdrawn=lambda name, design: [f"expect aspect {name} {written(design.stop.name)} for 500ms"],
)
