from dataclasses import replace
from itertools import pairwise, product
from random import Random

import pytest

from gateway.config.load import load
from gateway.protocols.sci import messages as m
from gateway.times import MS, SECOND
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.signal.plant import DeadLamp
from hil_rig.kinds.signal.verbs import aspect_of, show
from hil_rig.kinds.table import derive
from tests.links import reports
from tests.probes import logged
from tests.sites import element, site

ASPECTS = {
    "stop": {"red"},
    "alert": {"yellow", "yellow2"},
    "caution": {"yellow"},
    "reduce": {"yellow", "green"},
    "proceed": {"green"},
}
RANKS = {name: rank for rank, name in enumerate(ASPECTS)}


def as_a_driver_reads(lit):
    """By colour alone. Any red, or no light at all, means stop."""
    yellows = len(lit & {"yellow", "yellow2"})
    if "red" in lit or not lit:
        return "stop"
    if "green" in lit:
        return "reduce" if yellows else "proceed"
    return "alert" if yellows == 2 else "caution"


def least_restrictive(bench, since):
    seen = [each.lit for each in bench.plant["S"].pictures if each.time > since]
    return max(RANKS[as_a_driver_reads(lit)] for lit in [*seen, bench.plant["S"].lit])


def shown(bench, aspect, **keys):
    show(bench, "S", aspect, **keys)
    bench.run_for(2 * SECOND)
    return aspect_of(bench, "S")


@pytest.mark.parametrize(
    ("kind", "aspects"),
    [
        ("three-aspect", ["stop", "caution", "proceed"]),
        ("four-aspect", ["stop", "caution", "reduce", "proceed"]),
        ("five-aspect", list(ASPECTS)),
    ],
)
@pytest.mark.usefixtures("filmed")
def test_every_change_burns_the_right_lamps_and_never_reads_less_restrictive(
    connected, kind, aspects
):
    bench = connected(S=element(kind))
    for old, new in product(aspects, repeat=2):
        shown(bench, old)
        since = bench.now
        assert (shown(bench, new), bench.plant["S"].lit) == (new, ASPECTS[new])
        assert least_restrictive(bench, since) <= max(RANKS[old], RANKS[new])
        assert len(reports(bench, "S", m.IndicatedAspect, since)) == (old != new)
    assert bench.cabinet.alarms == {}


@pytest.mark.parametrize("lamp", ["yellow", "yellow2", "green"])
@pytest.mark.usefixtures("filmed")
def test_no_change_with_a_dead_lamp_reads_less_restrictive(connected, lamp):
    bench = connected(S=element("five-aspect"))
    bench.inject("S", DeadLamp(lamp))
    for old, new in product(ASPECTS, repeat=2):
        before = shown(bench, old)
        since = bench.now
        after = shown(bench, new)
        assert least_restrictive(bench, since) <= max(RANKS[before], RANKS[new]), (old, new)
        assert bench.plant["S"].lit == ASPECTS[after]
        assert (after == new) == (lamp not in ASPECTS[new])


@pytest.mark.usefixtures("filmed")
def test_with_plain_back_contacts_a_lone_yellow_lasts_only_while_the_other_is_tried(tmp_path):
    path = site(tmp_path, S=element("five-aspect"))
    mast = derive(load(path))["S"]
    plain = replace(mast, lamps=tuple(replace(lamp, cuts_stop=True) for lamp in mast.lamps))
    with SimulatedBench(path, wiring={"S": plain}) as bench:
        bench.connect()
        assert (shown(bench, "alert"), shown(bench, "stop")) == ("alert", "stop")
        bench.inject("S", DeadLamp("yellow"))
        assert shown(bench, "alert") == "stop"
    pictures = pairwise(bench.plant["S"].pictures)
    alone = [after.time - each.time for each, after in pictures if each.lit == {"yellow2"}]
    assert [time < 100 * MS for time in alone] == [True, True, False]
    assert alone[-1] < 650 * MS


@pytest.mark.usefixtures("filmed")
def test_yellow_failing_under_a_green_is_made_good_within_the_relays_own_times(connected):
    bench = connected(S=element("four-aspect"))
    shown(bench, "reduce")
    bench.inject("S", DeadLamp("yellow"))
    bench.run_for(50 * MS)
    since = bench.now
    bench.run_for(2 * SECOND)
    assert (least_restrictive(bench, since), aspect_of(bench, "S")) == (RANKS["stop"], "stop")


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.usefixtures("filmed")
def test_commands_in_quick_succession_never_show_green_alone(connected, seed):
    bench, random = connected(seed, S=element("five-aspect")), Random(seed)
    for _ in range(200):
        show(bench, "S", random.choice(["stop", "alert", "caution", "reduce"]))
        bench.run_for(random.randrange(200) * MS)
    assert least_restrictive(bench, 0) == RANKS["reduce"]
    assert (shown(bench, "reduce"), logged(bench, "lamp")) == ("reduce", [])


def test_a_lost_link_gives_stop_day_and_light_and_they_stay(connected):
    wiring = "yellow green dark night", "red yellow green night"
    bench = connected(S=element("three-aspect", *wiring))
    bench.command("S", m.SetLuminosity(m.Level.NIGHT))
    assert (shown(bench, "proceed", dark=True), bench.plant["S"].lit) == ("dark", set())
    assert bench.latest("S", m.LuminosityStatus).level is m.Level.NIGHT
    bench.network.cut("ixl")
    bench.run_for(1900 * MS)
    assert (bench.coils("S"), bench.plant["S"].lit) == (set(), {"red"})
    bench.network.restore("ixl")
    bench.connect()
    assert (aspect_of(bench, "S"), bench.latest("S", m.LuminosityStatus).level) == (
        "stop",
        m.Level.DAY,
    )


@pytest.mark.usefixtures("filmed")
def test_proceed_with_a_speed_that_cannot_be_shown_is_a_content_error(connected):
    bench = connected(S=element("three-aspect"))
    shown(bench, "caution")
    bench.command("S", m.IndicateAspect(m.SignalAspect(bytes.fromhex("04ff06ffffff"))))
    bench.run_for(1 * SECOND)
    assert reports(bench, "S", m.ResetPdi) == [m.ResetPdi(m.ErrorClass.CONTENT)]
    assert [b.lit for _, b in pairwise(bench.plant["S"].pictures)] == [{"yellow"}, {"red"}]
    assert logged(bench, "the signal has no aspect 04 ff 06")


def test_a_signal_stays_at_stop_when_its_device_comes_back(connected):
    bench = connected(S=element("three-aspect"))
    shown(bench, "proceed")
    bench.unplug("plant")
    bench.run_for(10 * MS)
    assert aspect_of(bench, "S") == "no aspect"
    bench.replug("plant")
    bench.run_for(2 * SECOND)
    assert (aspect_of(bench, "S"), bench.coils("S"), bench.cabinet.alarms) == ("stop", set(), {})
