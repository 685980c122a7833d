from itertools import product

import pytest

from gateway.protocols.sci import messages as m
from gateway.times import MS, SECOND
from hil_rig.kinds.point.machine import Obstruction, Trailing
from hil_rig.kinds.point.plant import NoMotorPower
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.plant import faults
from tests.links import reports
from tests.probes import logged, moved
from tests.sites import CHANNELS, element, rasta

TYPES = ["ns", "ns-am", "mj81-parallel", "mj81-separate"]
THREE_MACHINES = """
version: 1
control: {coils: {normal: WR_N, reverse: WR_R}, normal: WR_N, reverse: WR_R}
lock: {coil: WLR, up: WLR}
able: supply
report_ability: true
machines:
  tongue: {contactor: {coil: aM, up: aM}, normal: {all: [aN, {not: aR}]}, reverse: aR}
  heel: {contactor: {coil: bM, up: bM}, normal: bN, reverse: bR, crucial: false}
  frog: {contactor: {coil: cM, up: cM}, normal: cN, reverse: cR}
"""


def positions(bench, since):
    return [report.position.name for report in reports(bench, "W", m.PointPosition, since)]


def in_mid_stroke(bench):
    move(bench, "W", "reverse")
    bench.run_for(1 * SECOND)
    assert bench.plant["W"].moving


@pytest.fixture
def long_point(connected, tmp_path):
    (tmp_path / "long.yaml").write_text(THREE_MACHINES)
    wiring = "WR_N WR_R WLR aM bM cM", "WR_N WR_R WLR supply aM bM cM aN aR bN bR cN cR"
    return connected(W=element("long.yaml", *wiring))


@pytest.mark.parametrize("cut_off", ["common", "individual"])
@pytest.mark.parametrize("polarity", [False, True])
@pytest.mark.parametrize("kind", TYPES)
def test_there_and_back(connected, kind, polarity, cut_off):
    outputs = CHANNELS[kind][0].replace("WR_N WR_R", "WR") if polarity else None
    keys = {"cut_off": cut_off} if kind.startswith("mj81") else {}
    bench = connected(W=element(kind, outputs, **keys))
    assert (position_of(bench, "W"), moved(bench.plant["W"])) == ("normal", False)
    since = bench.now
    for end in "reverse", "normal":
        move(bench, "W", end)
        bench.run_for(5 * SECOND)
        assert position_of(bench, "W") == bench.plant["W"].position.name.lower() == end
        assert bench.coils("W") == set()
    assert positions(bench, since) == ["NO_END", "LEFT", "NO_END", "RIGHT"]
    assert (reports(bench, "W", m.MovementFailed), bench.cabinet.alarms) == ([], {})


def test_normal_may_be_left(connected):
    bench = connected(W=element("ns", normal_is="left"))
    assert bench.latest("W", m.PointPosition) == m.PointPosition(
        m.Position.LEFT, m.Degraded.NOT_APPLICABLE
    )
    bench.command("W", m.MovePoint(m.Position.RIGHT))
    bench.run_for(5 * SECOND)
    assert bench.plant["W"].position.name == "REVERSE"


@pytest.mark.parametrize(
    ("kind", "outputs", "after"),
    [
        *product(
            ["mj81-parallel"],
            [None, "WR WLR pMCR fMCR"],
            [0, 10, 30, 45, 60, 75, 90, 110, 130, 160, 400, 1500, 3300],
        ),
        *product(
            ["four-wire", "uk-nwr", "high-speed-5"],
            [None],
            [0, 15, 45, 75, 110, 160, 200, 420, 660, 1500],
        ),
    ],
)
def test_a_change_of_mind_at_any_moment_ends_where_it_was_asked_to(connected, kind, outputs, after):
    bench = connected(W=element(kind, outputs))
    move(bench, "W", "reverse")
    bench.run_for(after * MS)
    move(bench, "W", "normal")
    bench.run_for(6 * SECOND)
    assert (position_of(bench, "W"), bench.plant["W"].position.name) == ("normal", "NORMAL")
    assert (bench.coils("W"), reports(bench, "W", m.MovementFailed)) == (set(), [])


def test_reversal_in_mid_stroke_sends_no_second_report(connected):
    bench = connected(W=element("mj81-parallel"))
    since = bench.now
    in_mid_stroke(bench)
    move(bench, "W", "normal")
    bench.run_for(5 * SECOND)
    assert positions(bench, since) == ["NO_END", "RIGHT"]


def test_a_jammed_frog_is_named_and_not_retried(connected):
    bench = connected(W=element("mj81-parallel"))
    bench.inject("W", Obstruction("frog"))
    move(bench, "W", "reverse")
    bench.run_for(13 * SECOND)
    bench.repair("W", Obstruction("frog"))
    bench.run_for(30 * SECOND)
    assert logged(bench, "W: frog did not reach reverse in 12 s (fRKR open, fNKR open, pRKR made)")
    assert len(reports(bench, "W", m.MovementFailed)) == 1
    assert (position_of(bench, "W"), bench.coils("W")) == ("no end position", set())


def test_a_trailed_point_is_unintended_and_is_not_driven_back(connected):
    bench = connected(W=element("mj81-parallel"))
    bench.inject("W", Trailing("tongue", through=True))
    bench.run_for(20 * SECOND)
    assert (position_of(bench, "W"), moved(bench.plant["W"])) == ("unintended", False)
    assert logged(bench, "tongue not detected normal")


@pytest.mark.parametrize(
    ("keys", "dialect", "ability", "failures"),
    [({}, "bl4", [True, False], 1), ({"report_ability": False}, "bl4", [], 2), ({}, "bl3", [], 2)],
)
def test_a_welded_contactor_refuses_the_next_throw(connected, keys, dialect, ability, failures):
    bench = connected(links={"ixl": rasta(dialect=dialect)}, W=element("mj81-parallel", **keys))
    bench.inject("W", faults.Welded("fMCR"))
    for end in "reverse", "normal":
        move(bench, "W", end)
        bench.run_for(6 * SECOND)
    assert [report.able for report in reports(bench, "W", m.AbilityToMove)] == ability
    assert len(reports(bench, "W", m.MovementFailed)) == failures
    assert bench.plant["W"].position.name == "REVERSE"
    assert logged(bench, "unable to move: frog contactor up at rest (fMCR made)")


def test_three_machines_need_no_code_and_one_may_be_degraded(long_point):
    assert long_point.latest("W", m.PointPosition).degraded is m.Degraded.NOT_DEGRADED
    long_point.inject("W", Obstruction("heel"))
    move(long_point, "W", "reverse")
    long_point.run_for(13 * SECOND)
    report = long_point.latest("W", m.PointPosition)
    assert report == m.PointPosition(m.Position.NO_END, m.Degraded.LEFT)
    assert logged(long_point, "heel did not reach reverse")


def test_becoming_unable_stops_a_throw_without_movement_failed(long_point):
    in_mid_stroke(long_point)
    long_point.inject("W", NoMotorPower())
    long_point.run_for(100 * MS)
    assert (long_point.coils("W"), long_point.latest("W", m.AbilityToMove).able) == (set(), False)
    assert reports(long_point, "W", m.MovementFailed) == []


def test_a_throw_finishes_without_the_link_and_its_failure_is_not_kept(connected):
    bench = connected(W=element("mj81-parallel"), V=element("mj81-parallel"))
    bench.inject("V", Obstruction("frog"))
    move(bench, "V", "reverse")
    in_mid_stroke(bench)
    bench.network.cut("ixl")
    bench.run_for(20 * SECOND)
    bench.network.restore("ixl")
    bench.connect()
    assert (position_of(bench, "W"), position_of(bench, "V")) == ("reverse", "no end position")
    assert reports(bench, "V", m.MovementFailed) == []


def test_release_for_maintenance_stops_the_drive(connected):
    bench = connected(W=element("ns"))
    in_mid_stroke(bench)
    bench.interlocking("W").release_for_maintenance("W", bench.now)
    bench.run_for(100 * MS)
    assert (bench.coils("W"), bench.plant["W"].moving) == (set(), False)
    bench.connect()
    assert position_of(bench, "W") == "no end position"


def test_nothing_moves_when_the_device_comes_back(connected):
    bench = connected(W=element("mj81-parallel"))
    in_mid_stroke(bench)
    bench.unplug("plant")
    bench.run_for(1 * SECOND)
    since = bench.now
    bench.replug("plant")
    bench.run_for(20 * SECOND)
    assert [edge for edge in bench.trace if edge.time >= since] == []
    assert len(reports(bench, "W", m.MovementFailed)) == 1
    assert bench.latest("W", m.AbilityToMove).able


@pytest.mark.parametrize(("dialect", "answers"), [("bl4", []), ("bl3", ["RIGHT"])])
def test_a_command_to_the_present_position(connected, dialect, answers):
    bench = connected(links={"ixl": rasta(dialect=dialect)}, W=element("ns"))
    since = bench.now
    move(bench, "W", "normal")
    bench.run_for(1 * SECOND)
    assert (positions(bench, since), list(bench.trace)) == (answers, [])


def test_a_stop_in_mid_stroke_does_not_let_a_polarity_wr_fall_back(connected):
    bench = connected(W=element("ns", "WR WLR"))
    in_mid_stroke(bench)
    bench.stop()
    bench.run_for(1 * SECOND)
    assert (bench.coils("W"), bench.contacts("W")) == (set(), {"WR_R"})
