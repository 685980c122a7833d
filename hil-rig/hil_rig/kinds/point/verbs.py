"""A point on the bench, between a test engineer's words, such as "reverse", and SCI's."""

from collections.abc import Iterator, Mapping

from gateway.elements.point.design import PointDesign, Side
from gateway.protocols.sci import messages as m
from gateway.settings.cabinet import ElementSettings
from hil_rig.bench.core import Bench
from hil_rig.bench.terms import design_of, pick
from hil_rig.kinds.kind import Amiss

NO_END_POSITION = "no end position"


def move(bench: Bench, point: str, end: str) -> None:
    bench.command(point, m.MovePoint(pick("end", end, ends(bench.element(point)))))


def crank(bench: Bench, point: str, place: str) -> None:
    """Begin to throw a hand point to "normal" or "reverse", or to leave it "between"."""
    bench.operate(point, place, True)


def position_of(bench: Bench, point: str) -> str | None:
    """As reported: "normal", "reverse", "no end position" or "unintended"."""
    report = bench.latest(point, m.PointPosition)
    return position_name(bench.element(point), report.position) if report else None


def bring_to_rest(bench: Bench, points: Mapping[str, PointDesign]) -> Iterator[Amiss]:
    def amiss(*allowed: str) -> list[str]:
        return [
            f"{name} lies normal but reports {position or 'nothing'}"
            for name, design in points.items()
            if (position := position_of(bench, name)) != "normal"
            and not (design.directions and position in allowed)
        ]

    yield lambda: amiss("unintended")
    # With no WR, the gateway may remember that the last run left the point reverse.
    for name in points:
        if position_of(bench, name) != "normal":
            move(bench, name, "normal")
    yield lambda: amiss() + [f"{name} is still driven" for name in points if bench.coils(name)]


def in_words(message: m.Message, point: ElementSettings) -> str | None:
    match message:
        case m.MovePoint(position):
            return f"move {position_name(point, position)}"
        case m.PointPosition(position):
            return position_name(point, position)
        case m.AbilityToMove(able):
            return "able to move" if able else "unable to move"
    return None


def ends(point: ElementSettings) -> dict[str, m.Position]:
    if design_of(point, PointDesign, "a point").normal_is is Side.LEFT:
        return {"normal": m.Position.LEFT, "reverse": m.Position.RIGHT}
    return {"normal": m.Position.RIGHT, "reverse": m.Position.LEFT}


def position_name(point: ElementSettings, position: m.Position) -> str:
    names = {m.Position.NO_END: NO_END_POSITION, m.Position.UNINTENDED: "unintended"}
    return (names | {side: end for end, side in ends(point).items()})[position]
