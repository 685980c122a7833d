from dataclasses import replace

from gateway.elements.signal.design import Look
from hil_rig.kinds.signal.readings import STOP, Readings
from tests.sites import design


def lamps(plan, names):
    return frozenset(lamp for lamp in plan.lamps if lamp.name in names.split())


def test_two_yellows_rank_as_each_railways_file_has_them():
    for kind, stricter, other in (
        ("five-aspect", "yellow yellow2", "yellow"),
        (
            "uk-four-aspect",
            "yellow",
            "yellow yellow2",
        ),
    ):
        plan = design(kind)
        assert Readings(plan).stricter(lamps(plan, stricter), lamps(plan, other))
        assert not Readings(plan).stricter(lamps(plan, other), lamps(plan, stricter))


def test_a_picture_in_no_reading_is_taken_for_stop_but_not_relied_on():
    plan = design("uk-four-aspect")
    readings, both, green = Readings(plan), lamps(plan, "yellow green"), lamps(plan, "green")
    assert readings.fed(both) == STOP
    assert not readings.stricter(both, green)
    assert readings.looks_stricter(Look(frozenset()), Look.of(green))


def test_a_lamp_reads_otherwise_when_it_flashes():
    plan = design("de-ks")
    readings, green = Readings(plan), lamps(plan, "green")
    limit = readings.limit(plan.aspects[2])
    assert readings.fed(green, green).within(limit)
    assert not readings.fed(green).within(limit)


def test_a_wire_that_bears_another_lamps_name_lights_that_lamp():
    plan = design("three-aspect")
    red, yellow, green = plan.lamps
    yellow, green = replace(yellow, coil="green"), replace(green, proof="yellow")
    readings = Readings(replace(plan, lamps=(red, yellow, green)))
    caution = readings.limit(plan.aspects[1])
    assert readings.name(readings.fed(frozenset({yellow})), caution) == "proceed"
    assert readings.proven([green]).by_readings == caution.by_readings
