"""Direction contactors, a staggered start, detection only and trailing, through SCI."""

import pytest

from gateway.protocols.sci import messages as m
from gateway.times import MS, SECOND
from hil_rig.kinds.point.verbs import crank, position_of
from tests.carriers import framed, ktcs
from tests.links import reports
from tests.probes import logged
from tests.sites import element

DRIVEN = ["four-wire", "uk-nwr", "high-speed-5"]
SHORT = "inject shorted-contact W"
PAIRED = """
version: 1
machines: {a: {normal: {all: [aN, {not: aNb}]}, reverse: {all: [aR, {not: aRb}]}}}
"""
each_dialect = pytest.mark.parametrize("dialect", ["bl4", "bl3", "swapped"])


def cabinet(kind, dialect="bl4", **keys):
    return {"links": {"ixl": framed(dialect=dialect)}, "W": element(kind, checksum="01", **keys)}


def alarms_of(bench):
    """Every one that the point has ever raised."""
    return [line for line in bench.log.after(0) if line.startswith("ALARM W: ")]


def positions(bench):
    return [report.position.name for report in reports(bench, "W", m.PointPosition)]


@each_dialect
@pytest.mark.parametrize("kind", DRIVEN)
def test_there_and_back(play, kind, dialect):
    bench = play(
        """move W reverse; wait 8s; expect lies W reverse; expect coils W none
        move W normal; wait 8s; expect lies W normal; expect coils W none""",
        **cabinet(kind, dialect),
    )
    assert positions(bench) == ["RIGHT", "NO_END", "LEFT", "NO_END", "RIGHT"]
    assert (reports(bench, "W", m.MovementFailed), bench.cabinet.alarms) == ([], {})
    assert reports(bench, "W", m.AbilityToMove) == [m.AbilityToMove(True)] * (dialect == "bl4")


@pytest.mark.parametrize("held_up", range(100, 1100, 200))
def test_a_staggered_throw_finishes_when_the_link_goes_in_a_stall(play, held_up):
    play(
        f"""never inrush W 200ms; move W reverse; wait {held_up + 100}ms; stall 300ms; hang-up ixl
        expect lies W reverse within 8s""",
        links={"ixl": ktcs()},
        W=element("high-speed-5"),
    )


@each_dialect
@pytest.mark.parametrize("report_ability", [True, False])
def test_a_hand_point_refuses_as_its_link_allows_and_says_why(play, dialect, report_ability):
    bench = play(
        "move W normal; wait 1s; move W reverse; wait 1s; crank W reverse; wait 8s",
        **cabinet("hand-point", dialect, report_ability=report_ability),
    )
    told = dialect == "bl4" and report_ability
    assert reports(bench, "W", m.AbilityToMove) == [m.AbilityToMove(False)] * told
    assert len(reports(bench, "W", m.MovementFailed)) == (not told)
    assert positions(bench) == ["RIGHT"] * (1 + (dialect != "bl4")) + ["NO_END", "LEFT"]
    (line,) = logged(bench, "refused")
    assert line.endswith(
        "commanded to reverse (left), which is refused: "
        "the point is only detected, and has no drive"
    )
    assert alarms_of(bench) == []


@each_dialect
def test_a_trailing_contact_is_reported_as_04_and_fails_a_throw_that_leaves_it_made(play, dialect):
    bench = play(
        """inject open-contact W intact; expect position W unintended within 100ms
        move W reverse; expect movement-failed W within 6s; expect lies W reverse
        expect coils W none; repair open-contact W intact; expect position W reverse within 1s""",
        **cabinet("four-wire", dialect),
    )
    assert positions(bench) == ["RIGHT", "UNINTENDED", "LEFT"]
    assert "W: machine reports trailing (intact open)" in alarms_of(bench)[0]
    assert len(reports(bench, "W", m.MovementFailed)) == 1


def test_a_restart_forgets_the_last_end(play):
    play(
        """inject run-through W machine; expect position W unintended within 2s; wait 5s
        expect position W unintended; daemon stop; daemon start
        expect position W reverse within 5s""",
        **cabinet("uk-nwr"),
    )


def test_a_restart_in_mid_stroke_does_not_believe_a_detection_that_never_broke(play):
    bench = play(
        f"""{SHORT} NKR; move W reverse; wait 1500ms; daemon kill; wait 2s; daemon start
        wait 5s; expect lies W between; expect position W none""",
        dead_man="200ms",
        **cabinet("four-wire"),
    )
    assert logged(bench, "not trusted: NKR")


def test_a_stall_does_not_make_a_hand_point_distrust_a_pair_that_was_changing_over(
    connected, tmp_path
):
    (tmp_path / "paired.yaml").write_text(PAIRED)
    bench = connected(W=element("hand-point", None, "aN aNb aR aRb", type="paired.yaml"))
    crank(bench, "W", "reverse")
    bench.run_until(lambda: bench.cabinet.controllers["W"].debouncer.contacts["aRb"] is False)
    bench.stall(700 * MS)
    bench.run_for(2 * SECOND)
    assert (position_of(bench, "W"), alarms_of(bench)) == ("reverse", [])
