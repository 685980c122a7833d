"""Track sections in scenarios: the steps, and how a replay and an acceptance run write them."""

from collections.abc import Iterator
from functools import partial

from gateway.elements.track.design import SectionDesign, TrainDetectionDesign
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.codec import Telegram
from gateway.settings.cabinet import ElementSettings
from hil_rig.bench.terms import owner
from hil_rig.kinds.kind import Acceptance, Replay, Steps
from hil_rig.kinds.track.plant import NoTrackPower
from hil_rig.kinds.track.verbs import occupancy_of, occupy, sections_of, vacate
from hil_rig.scenario.meanings import Action, Injection, State, in_plant, last_report
from hil_rig.scenario.phrase import Phrase
from hil_rig.scenario.tokens import timed, written


def _section(phrase: Phrase) -> SectionDesign:
    sections = sections_of(phrase.settings)
    return sections[phrase.name("section", sections)]


def _train(phrase: Phrase, *, enters: bool) -> Action:
    section = _section(phrase).name
    return Action(lambda bench: (occupy if enters else vacate)(bench, section))


def _no_track_power(phrase: Phrase) -> Injection:
    section = _section(phrase).name
    return in_plant(owner(section, phrase.settings).name, NoTrackPower(section))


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


def _reported(telegram: Telegram, element: ElementSettings) -> str | None:
    section = next((x for x in element.parts if x.rstrip("_") == telegram.sender), None)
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


STEPS = Steps(
    actions={"occupy": partial(_train, enters=True), "vacate": partial(_train, enters=False)},
    faults={"no-track-power": _no_track_power},
    reported={"occupancy": _occupancy, "supply": _supply},
)
REPLAY = Replay[TrainDetectionDesign](
    report=_reported, holds=lambda element: [f"{name} hold" for name in element.parts]
)
ACCEPTANCE = Acceptance[TrainDetectionDesign](lambda design: design.switching_period, _acceptance)
