"""Track sections in scenarios: the steps, and how a replay and an acceptance run write them."""

from collections.abc import Iterator
from functools import partial

from gateway.elements.track.design import ResetDesign, SectionDesign, TrainDetectionDesign
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.codec import Telegram
from gateway.settings.cabinet import ElementSettings
from hil_rig.bench.terms import owner
from hil_rig.kinds.kind import Acceptance, Replay, Steps
from hil_rig.kinds.track.evaluator import Miscount
from hil_rig.kinds.track.plant import NoTrackPower
from hil_rig.kinds.track.verbs import MODES, force_clear, occupancy_of, occupy, sections_of, vacate
from hil_rig.scenario.meanings import (
    Action,
    Event,
    Injection,
    State,
    in_plant,
    last_report,
    telegram_from,
)
from hil_rig.scenario.phrase import Phrase
from hil_rig.scenario.tokens import timed, written

_FC_C = {"yes": "allowed", "no": "not allowed"}


def _section(phrase: Phrase) -> SectionDesign:
    sections = sections_of(phrase.settings)
    return sections[phrase.name("section", sections)]


def _counter(phrase: Phrase) -> str:
    section = _section(phrase)
    if section.reset is None:
        raise ValueError(f"{section.name} has no reset, so it is no axle counter")
    return section.name


def _force_clear(phrase: Phrase) -> Action:
    section, mode = _section(phrase).name, phrase.fixed("mode", MODES)
    return Action(lambda bench: force_clear(bench, section, mode))


def _train(phrase: Phrase, *, enters: bool) -> Action:
    section = _section(phrase).name
    return Action(lambda bench: (occupy if enters else vacate)(bench, section))


def _no_track_power(phrase: Phrase) -> Injection:
    section = _section(phrase).name
    return in_plant(owner(section, phrase.settings).name, NoTrackPower(section))


def _miscount(phrase: Phrase) -> Injection:
    section = _counter(phrase)
    return in_plant(owner(section, phrase.settings).name, Miscount(section))


def _occupancy(phrase: Phrase) -> State:
    name = _section(phrase).name
    wanted = phrase.fixed("occupancy", ("vacant", "occupied", "disturbed"))
    return State(f"{name} reports", wanted, lambda bench: occupancy_of(bench, name))


def _supply(phrase: Phrase) -> State:
    section = _section(phrase)
    if section.power is None:
        raise ValueError(f"{section.name} has no power contact")
    read = last_report(section.name, m.OccupancyStatus, lambda x: x.power.name.lower())
    wanted = phrase.fixed("state", ("good", "failed"))
    return State(f"{section.name} reports its supply as", wanted, read)


def _resettable(phrase: Phrase) -> State:
    name = _section(phrase).name
    read = last_report(
        name, m.OccupancyStatus, lambda x: _FC_C["yes" if x.can_be_cleared else "no"]
    )
    return State(f"{name} reports FC-C as", phrase.choice("answer", _FC_C), read)


def _cleared(phrase: Phrase) -> Event:
    name = _counter(phrase)
    _need_causes(name, phrase)
    return telegram_from(
        name,
        f"{name} reports vacant after a reset",
        lambda x: isinstance(x, m.OccupancyStatus) and x.trigger is m.ChangeTrigger.COMMAND,
    )


def _rejected(phrase: Phrase) -> Event:
    name = _section(phrase).name
    what = f"{name} rejects a command"
    if not phrase.more:
        return telegram_from(name, what, lambda x: isinstance(x, m.CommandRejected))
    _need_causes(name, phrase)
    cause = phrase.fixed("cause", ("operational", "technical"))
    wanted = m.CommandRejected(m.Cause[cause.upper()])
    return telegram_from(name, f"{what} ({cause})", lambda x: x == wanted)


def _need_causes(section: str, phrase: Phrase) -> None:
    dialect = phrase.settings.links[owner(section, phrase.settings).link].dialect
    if dialect.name == "bl3":
        raise ValueError(f"the {dialect.name} dialect does not tell the cause of a report")


def _named(identifier: str, element: ElementSettings) -> str | None:
    return next((x for x in element.parts if x.rstrip("_") == identifier), None)


def _commanded(telegram: Telegram, element: ElementSettings) -> str | None:
    section = _named(telegram.receiver, element)
    for word, mode in MODES.items():
        if section and telegram.message == m.ForceClear(mode):
            return f"force-clear {written(section)} {word}"
    return None


def _reported(telegram: Telegram, element: ElementSettings) -> str | None:
    section = _named(telegram.sender, element)
    if section and isinstance(telegram.message, m.OccupancyStatus):
        return f"occupancy {written(section)} {telegram.message.occupancy.name.lower()}"
    return None


def _acceptance(element: ElementSettings, design: TrainDetectionDesign, time: int) -> Iterator[str]:
    soon = f"within {timed(time)}"
    for section in design.sections:
        name = written(section.name)
        if section.front is None:
            yield f"expect occupancy {name} occupied {soon} for 200ms"
            continue
        vacant = f"expect occupancy {name} vacant {soon}"
        yield vacant
        if section.power:
            yield f"expect supply {name} good"
        yield f"occupy {name}"
        yield f"expect occupancy {name} occupied {soon} for {timed(2 * design.switching_period)}"
        if section.back:
            front = f"{written(element.name)} {written(section.front)}"
            yield f"inject shorted-contact {front}"
            yield f"expect occupancy {name} disturbed {soon}"
            yield f"repair shorted-contact {front}"
        yield f"vacate {name}"
        yield vacant
        yield f"inject no-track-power {name}"
        yield f"expect occupancy {name} occupied {soon}"
        if section.power:
            yield f"expect supply {name} failed {soon}"
        yield f"repair no-track-power {name}"
        yield vacant
        if section.reset:
            yield from _reset_run(written(element.name), name, section.reset, time)


def _reset_run(element: str, name: str, reset: ResetDesign, time: int) -> Iterator[str]:
    soon, relay = f"within {timed(time)}", f"{element} {written(reset.coil)}"

    def cleared(mode: str) -> Iterator[str]:
        yield f"force-clear {name} {mode}"
        yield f"expect coil {relay} on {soon}"
        yield f"expect coil {relay} off within {timed(reset.pulse + time)}"
        yield f"expect occupancy {name} vacant {soon} for {timed(time)}"

    for mode in "unconditional", *["conditional"] * bool(reset.resettable):
        yield f"inject miscount {name}"
        yield f"repair miscount {name}"
        yield f"expect occupancy {name} occupied {soon}"
        yield f"occupy {name}"
        yield f"expect resettable {name} no {soon}"
        yield f"force-clear {name} conditional"
        yield f"expect rejected {name} {soon}"
        yield f"vacate {name}"
        yield f"expect occupancy {name} occupied for {timed(time)}"
        if reset.resettable:
            yield f"expect resettable {name} yes {soon}"
        yield from cleared(mode)
    if reset.back:
        yield f"inject false-feed {relay}"
        yield f"expect occupancy {name} disturbed {soon}"
        yield f"repair false-feed {relay}"
        yield f"expect occupancy {name} disturbed for {timed(time)}"
        yield from cleared("unconditional")


def _proof_time(design: TrainDetectionDesign) -> int:
    proves = any(each.reset and each.reset.back for each in design.sections)
    return max(design.switching_period, design.prove_time * proves)


def _undisturbed(name: str, design: TrainDetectionDesign) -> list[str]:
    return [f"never coil {name} {written(coil)} on" for coil in design.outputs]


STEPS = Steps(
    commands={"force-clear": _force_clear},
    actions={"occupy": partial(_train, enters=True), "vacate": partial(_train, enters=False)},
    faults={"no-track-power": _no_track_power, "miscount": _miscount},
    reported={
        "occupancy": _occupancy,
        "supply": _supply,
        "resettable": _resettable,
        "cleared": _cleared,
        "rejected": _rejected,
    },
)
REPLAY = Replay[TrainDetectionDesign](
    report=_reported,
    holds=lambda element: [f"{name} hold" for name in element.parts],
    pulse=_commanded,
)
ACCEPTANCE = Acceptance[TrainDetectionDesign](_proof_time, _acceptance, _undisturbed)
