from random import Random

import pytest

from gateway.elements.track.reader import MAX_SECTIONS
from gateway.protocols.sci import messages as m
from gateway.times import MS, SECOND
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.track.plant import NoTrackPower
from hil_rig.kinds.track.verbs import occupancy_of, occupy, vacate
from hil_rig.plant import faults
from tests.carriers import CARRIERS
from tests.links import reports
from tests.probes import logged
from tests.sites import rasta, site, train_detection

SECTIONS = {"A": "relay", "B": "relay back power", "V": ""}


@pytest.fixture(params=["bl4", "bl3"])
def bench(request, connected):
    return connected(links={"ixl": rasta(dialect=request.param)}, TDS=train_detection(SECTIONS))


def told(bench, section, since=0, after=SECOND):
    bench.run_for(after)
    return [x.occupancy.name.lower() for x in reports(bench, section, m.OccupancyStatus, since)]


def hold(bench, section, cause):
    controller = bench.cabinet.controllers["TDS"]
    controller.element.sections[section].hold(cause, bench.now)
    controller.update(bench.now)
    controller.explain()


def test_start_up_has_one_status_from_each_section_inside_the_handshake_of_their_element(bench):
    received = [
        (each.telegram.sender, type(each.telegram.message))
        for each in bench.interlocking("TDS").history
        if each.telegram.sender != "IXL"
    ]
    assert received == [
        ("TDS", m.VersionAnswer),
        ("TDS", m.StartInitialisation),
        *((section, m.OccupancyStatus) for section in "ABV"),
        ("TDS", m.InitialisationCompleted),
    ]
    assert [occupancy_of(bench, section) for section in "ABV"] == ["vacant", "vacant", "occupied"]
    assert not bench.cabinet.alarms


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(("section", "other"), ["AB", "BA"])
def test_a_train_makes_one_report_as_it_comes_and_one_as_it_goes(connected, seed, section, other):
    bench = connected(seed, TDS=train_detection(SECTIONS))
    occupy(bench, section)
    assert told(bench, section, after=32 * MS) == ["vacant", "occupied"]
    bench.run_for(SECOND)
    vacate(bench, section)
    assert told(bench, section) == ["vacant", "occupied", "vacant"]
    assert told(bench, other) == ["vacant"]


def test_a_relay_that_cannot_be_read_at_start_is_disturbed(tmp_path):
    bench = SimulatedBench(site(tmp_path, TDS=train_detection(SECTIONS)))
    bench.unplug("plant")
    with bench:
        bench.connect()
        assert told(bench, "A") == told(bench, "B") == ["disturbed"]


def test_a_lost_device_is_disturbed_at_once_and_vacant_only_when_proven_again(bench):
    bench.unplug("plant")
    assert told(bench, "A", after=2 * MS) == ["vacant", "disturbed"]
    assert logged(bench, "TDS: A disturbed: cannot read A.relay")
    assert bench.latest("B", m.OccupancyStatus).power is m.Power.FAILED
    bench.replug("plant")
    assert told(bench, "A", after=19 * MS) == ["vacant", "disturbed"]
    assert told(bench, "A") == told(bench, "B") == ["vacant", "disturbed", "vacant"]
    assert not bench.cabinet.alarms


@pytest.mark.parametrize("section", "AB")
def test_a_train_that_came_while_the_device_was_away_is_never_vacant(bench, section):
    bench.unplug("plant")
    occupy(bench, section)
    bench.run_for(20 * MS)  # the relay is still up as the device returns, and drops 10 ms later
    bench.replug("plant")
    first, *meanwhile, last = told(bench, section)
    assert (first, set(meanwhile), last) == ("vacant", {"disturbed"}, "occupied")


@pytest.mark.parametrize("lost_first", [False, True])
def test_a_contact_that_goes_on_bouncing_is_never_vacant(bench, lost_first):
    occupy(bench, "A")
    bench.run_for(SECOND)
    since, random = bench.now, Random(1)
    if lost_first:
        bench.unplug("plant")
        bench.replug("plant")
    for _ in range(100):
        for act in bench.inject, bench.repair:
            act("A", faults.ShortedContact("A.relay"))
            bench.run_for(random.randint(1, 19) * MS)
    assert told(bench, "A", since) == (["disturbed", "occupied"] if lost_first else [])


def test_a_back_contact_shows_up_a_shorted_front_one(bench):
    bench.inject("B", faults.ShortedContact("B.relay"))
    occupy(bench, "B")
    assert told(bench, "B", after=60 * MS) == ["vacant", "occupied"]
    assert told(bench, "B") == ["vacant", "occupied", "disturbed"]
    assert logged(bench, "B disturbed: not antivalent (B.relay made, B.back made)")


def test_a_disturbance_has_its_trigger_and_a_power_failure_is_told_apart(connected):
    bench = connected(TDS=train_detection(SECTIONS))
    bench.inject("B", faults.OpenContact("B.power"))
    bench.run_for(SECOND)
    bench.unplug("plant")
    bench.run_for(SECOND)
    assert reports(bench, "B", m.OccupancyStatus) == [
        m.OccupancyStatus(m.Occupancy.VACANT, power=m.Power.GOOD),
        m.OccupancyStatus(m.Occupancy.VACANT, power=m.Power.FAILED),
        m.OccupancyStatus(
            m.Occupancy.DISTURBED, power=m.Power.FAILED, trigger=m.ChangeTrigger.TECHNICAL_FAILURE
        ),
    ]


def test_a_track_circuit_without_its_supply_is_occupied(bench):
    bench.inject("B", NoTrackPower("B"))
    assert told(bench, "B")[-1] == "occupied"
    assert logged(bench, "B supply not proven (B.power open)")


@pytest.mark.parametrize("receiver", ["A", "TDS"])
@pytest.mark.parametrize(
    "command",
    [*map(m.ForceClear, m.ClearMode), m.UpdateFillingLevel(), m.LiftClearRestriction(), m.Cancel()],
)
def test_every_command_is_rejected_and_clears_nothing(bench, receiver, command):
    occupy(bench, "A")
    bench.run_for(SECOND)
    bench.command(receiver, command)
    assert told(bench, "A") == ["vacant", "occupied"]
    assert reports(bench, receiver, m.CommandRejected) == [m.CommandRejected(m.Cause.OPERATIONAL)]
    assert bench.established("TDS")


@pytest.mark.parametrize("carrier", CARRIERS)
def test_the_most_sections_start_up_and_fail_together_on_every_link(connected, carrier):
    names = [f"T{n}" for n in range(MAX_SECTIONS)]
    sections = train_detection(dict.fromkeys(names, "relay"))
    bench = connected(links={"ixl": CARRIERS[carrier]}, TDS=sections)
    assert {occupancy_of(bench, name) for name in names} == {"vacant"}
    bench.unplug("plant")
    bench.run_for(SECOND)
    assert {occupancy_of(bench, name) for name in names} == {"disturbed"}


def test_detection_goes_on_without_the_link(bench):
    bench.network.cut("ixl")
    bench.run_until(lambda: not bench.established("TDS"))
    occupy(bench, "A")
    bench.run_for(3 * SECOND)
    bench.network.restore("ixl")
    bench.connect()
    assert told(bench, "A") == ["vacant", "occupied"]


@pytest.mark.parametrize(("section", "free"), [("A", "vacant"), ("V", "occupied")])
def test_a_held_section_is_disturbed_whatever_is_commanded(bench, section, free):
    hold(bench, section, "broken rail")
    bench.command(section, m.ForceClear(m.ClearMode.FC_U))
    occupy(bench, section)
    bench.run_for(SECOND)
    vacate(bench, section)
    assert told(bench, section) == [free, "disturbed"]
    assert logged(bench, f"TDS: {section} held disturbed: broken rail")
    assert bench.cabinet.controllers["TDS"].element.sections[section].relay_up is (free == "vacant")
    hold(bench, section, None)
    assert told(bench, section) == [free, "disturbed", free]
    assert not bench.cabinet.alarms
