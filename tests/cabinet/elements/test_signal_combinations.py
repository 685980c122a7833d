"""Flashing, shared proving and indicators through SCI, against the rig's plant."""

from dataclasses import replace
from itertools import product
from random import Random

import pytest

from gateway.config.load import load
from gateway.protocols.sci import messages as m
from gateway.times import MS, SECOND
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.signal.plant import BurntMain, DeadLamp
from hil_rig.kinds.signal.verbs import aspect_of, show
from hil_rig.kinds.table import derive
from hil_rig.plant.faults import DeadRelay, FalseFeed, OpenContact, ShortedContact, Welded
from tests.elements.signal import combinations
from tests.links import reports
from tests.probes import logged
from tests.sites import rasta, site


@pytest.fixture
def signal(connected, tmp_path):
    def make(name, links=None, **keys):
        bench = connected(links=links, S=combinations.keys(name, tmp_path, **keys))
        bench.run_for(SECOND)
        return bench

    return make


def commands(design):
    """Every aspect, with every choice of the indications that it may be shown with."""
    return [
        (aspect, {x.name: y for x, y in zip(design.indicators, chosen, strict=True) if y})
        for aspect in design.aspects
        for chosen in product(
            *((None, *x.indications) if aspect in x.aspects else (None,) for x in design.indicators)
        )
    ]


def order(bench, aspect, indications, dark=False):
    show(bench, "S", aspect.name, {x: y.name for x, y in indications.items()}, dark=dark)
    return " ".join((aspect.name, *(f"{x} {y.name}" for x, y in indications.items())))


def shown(bench, aspect, seconds=3, **indications):
    show(bench, "S", aspect, {x.replace("_", "-"): y for x, y in indications.items()})
    bench.run_for(seconds * SECOND)
    return aspect_of(bench, "S")


def alarms(bench):
    return [alarm.text for alarm in bench.cabinet.alarms.values()]


def truth(bench):
    return bench.plant["S"].sight.look, bench.plant["S"].indications


def as_it_should_look(aspect, indications):
    return aspect.look, {each.lamp.name for each in indications.values()}


@pytest.mark.parametrize("name", combinations.NAMES)
def test_each_command_is_shown_and_reported_once_without_an_alarm(signal, name):
    bench, random = signal(name), Random(name)
    design, last = bench.element("S").design, aspect_of(bench, "S")
    for command in random.choices(commands(design), k=20):
        since, dark = bench.now, bool(design.dark_coil) and random.random() < 0.2
        words = order(bench, *command, dark)
        bench.run_for(random.randrange(2300, 3300) * MS)
        assert aspect_of(bench, "S") == ("dark" if dark else words)
        assert len(reports(bench, "S", m.IndicatedAspect, since)) == (last != words + " " * dark)
        if not dark:
            assert truth(bench) == as_it_should_look(*command)
        last = words + " " * dark
    assert logged(bench, "ALARM") == []


@pytest.mark.slow_except("0-de-ks", "0-uk", "0-uk isolator", "0-de-ks flasher", "0-kr-home dark")
@pytest.mark.parametrize("name", combinations.NAMES)
@pytest.mark.parametrize("seed", range(2))
def test_hasty_commands_and_stalls_are_never_taken_for_faults(signal, name, seed):
    bench, random = signal(name, {"ixl": rasta(t_max="10s")}), Random(f"{name} {seed}")
    design = bench.element("S").design
    for _ in range(8):
        for command in random.choices(commands(design), k=random.randint(1, 4)):
            order(bench, *command, dark=random.random() < 0.15)
            bench.run_for(random.choice((10, 60, 200, 700)) * random.randrange(MS // 2, 2 * MS))
        words = order(bench, *command)
        for _ in range(3):
            bench.run_for(random.randrange(600) * MS)
            bench.stall(stall := random.randrange(20, 1300) * MS)
            bench.run_for(stall + 350 * MS)
        bench.run_for(3 * SECOND)
        assert logged(bench, "ALARM") == []
        assert (aspect_of(bench, "S"), truth(bench)) == (words, as_it_should_look(*command))


@pytest.mark.slow_except("0-de-ks", "0-uk", "0-uk isolator", "0-kr-home")
@pytest.mark.parametrize("name", combinations.NAMES)
@pytest.mark.parametrize("seed", range(2))
def test_any_one_fault_comes_to_rest_within_the_command_and_can_be_mended(signal, name, seed):
    bench, random = signal(name), Random(f"{name} {seed}")
    design, every = bench.element("S").design, commands(bench.element("S").design)
    faults = [
        *(DeadLamp(lamp.name) for lamp in design.every_lamp),
        *(kind(x) for kind in (OpenContact, ShortedContact) for x in design.inputs),
        *(kind(x) for kind in (DeadRelay, Welded, FalseFeed) for x in design.outputs),
    ]
    for fault in random.sample(faults, 8):
        order(bench, *random.choice(every))
        bench.run_for(random.randrange(2000) * MS)
        bench.inject("S", fault)
        aspect, indications = random.choice(every)
        order(bench, aspect, indications)
        bench.run_for(6 * SECOND)
        told = bench.log.total
        bench.run_for(2 * SECOND)
        assert bench.log.after(told) == [], fault
        look, lit = truth(bench)
        if not isinstance(fault, Welded | FalseFeed):
            assert design.ranks.get(look, 0) <= design.ranks[aspect.look], fault
            for each in design.indicators:
                if each.name in indications and each.fallback:
                    held_back = design.ranks.get(look, 0) <= design.ranks[each.fallback.look]
                    assert held_back or lit & {lamp.name for lamp in each.lamps}, fault
        said = next((x for x in design.aspects if aspect_of(bench, "S").split()[0] == x.name), None)
        assert said is None or said.look == look, fault
        bench.repair("S", fault)
        for each in design.aspects[-1], *design.aspects[1:], design.stop:
            order(bench, each, {})
            bench.run_for(1200 * MS)
        assert aspect_of(bench, "S") == design.stop.name, fault


@pytest.mark.parametrize("dialect", ["bl4", "bl3", "swapped"])
def test_indications_are_commanded_and_reported_in_their_bytes(signal, dialect):
    bench = signal("de-ks", {"ixl": rasta(dialect=dialect)}, checksum="01")
    words = shown(bench, "flashing-green", speed="60", speed_ahead="40")
    assert words == "flashing-green speed 60 speed-ahead 40"
    assert bench.latest("S", m.IndicatedAspect).aspect.code.hex(" ") == "05 ff 06 04 ff ff"
    assert logged(bench, "S: shows flashing-green, speed 60, speed-ahead 40")
    bench.inject("S", DeadLamp("speed_60"))
    bench.run_for(3 * SECOND)
    assert bench.latest("S", m.IndicatedAspect).aspect.code.hex(" ") == "05 ff 04 04 ff ff"


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("04 ff 05 ff ff ff", "no aspect 04 ff 05"),
        ("04 ff 08 ff ff ff", "no aspect 04 ff 08"),
        ("04 ff ff ff 01 ff", "no aspect 04 ff ff ff 01"),
        ("04 ff ff 04 ff ff", "speed-ahead is not shown with proceed"),
        ("01 ff 04 ff ff ff", "speed is not shown with stop"),
    ],
)
def test_an_indication_that_the_signal_cannot_show_is_a_content_error(signal, code, cause):
    bench = signal("de-ks")
    shown(bench, "proceed", speed="40")
    bench.command("S", m.IndicateAspect(m.SignalAspect(bytes.fromhex(code))))
    bench.run_for(SECOND)
    assert logged(bench, cause)
    assert (bench.established("S"), bench.coils("S")) == (False, set())


def test_green_flashes_with_a_steady_report_although_red_lights_between(tmp_path):
    path = site(tmp_path, S=combinations.keys("de-ks", tmp_path))
    plain = replace(derive(load(path))["S"], stop_delay=0)
    with SimulatedBench(path, wiring={"S": plain}) as bench:
        bench.connect()
        since = bench.now
        assert shown(bench, "flashing-green", 10) == "flashing-green"
        assert len(reports(bench, "S", m.IndicatedAspect, since)) == 1
        assert (shown(bench, "stop"), logged(bench, "ALARM")) == ("stop", [])


@pytest.mark.parametrize(
    ("name", "aspect", "fault", "report", "lit"),
    [
        ("de-ks", "flashing-green", Welded("green"), "no aspect", "green yellow"),
        ("de-ks isolator", "flashing-green", Welded("green"), "stop", "red"),
        ("de-ks dark night", "flashing-green", Welded("green"), "no aspect", ""),
        ("de-ks flasher", "flashing-green", DeadRelay("flasher"), "caution", "yellow"),
        ("uk", "flashing-YY", DeadRelay("flasher"), "YY", "yellow yellow2"),
        ("uk own proofs", "flashing-Y", DeadRelay("flasher"), "Y", "yellow"),
    ],
)
def test_a_flash_that_does_not_end_is_promptly_made_safe(signal, name, aspect, fault, report, lit):
    bench = signal(name)
    shown(bench, aspect)
    bench.inject("S", fault)
    bench.run_for(1800 * MS)
    for _ in range(2):
        assert (aspect_of(bench, "S"), bench.plant["S"].lit) == (report, set(lit.split()))
        assert any("did not go dark between flashes" in each for each in alarms(bench))
        bench.run_for(3 * SECOND)


@pytest.mark.parametrize("name", ["uk", "uk isolator"])
@pytest.mark.parametrize(("dead", "left"), [("yellow2", "Y"), ("yellow", "R")])
def test_a_shared_proof_finds_the_dead_lamp_by_trying(signal, name, dead, left):
    bench = signal(name)
    shown(bench, "flashing-YY")
    bench.inject("S", DeadLamp(dead))
    bench.run_for(3 * SECOND)
    assert (aspect_of(bench, "S"), alarms(bench)) == (left, [f"{dead} lamp failed (ECR open)"])
    bench.repair("S", DeadLamp(dead))
    assert (shown(bench, "YY"), alarms(bench)) == ("YY", [])


@pytest.mark.parametrize(
    ("name", "report", "lit"),
    [
        ("uk", "no aspect", {"green"}),
        ("uk isolator", "R", {"red"}),
        ("uk dark night", "no aspect", set()),
    ],
)
def test_under_a_shared_proof_a_welded_relay_is_cut_but_nothing_is_lit(signal, name, report, lit):
    bench = signal(name)
    shown(bench, "G")
    bench.inject("S", Welded("green"))
    assert (shown(bench, "R"), bench.plant["S"].lit) == (report, lit)
    assert (shown(bench, "Y", junction="1"), bench.plant["S"].lit) == (report, lit)


@pytest.mark.parametrize(
    ("name", "aspect"), [("kr-home", "proceed"), ("de-ks checked", "flashing-green")]
)
def test_a_burnt_main_filament_raises_one_alarm_and_changes_nothing(signal, name, aspect):
    bench = signal(name)
    shown(bench, aspect)
    since = bench.now
    bench.inject("S", BurntMain("green"))
    bench.run_for(6 * SECOND)
    asks = "green lamp burns on its reserve filament: fit a new lamp (green_main open)"
    assert (len(logged(bench, asks)), reports(bench, "S", m.IndicatedAspect, since)) == (1, [])
    shown(bench, "stop")
    bench.repair("S", BurntMain("green"))
    assert (shown(bench, "caution"), alarms(bench)) == ("caution", [asks])
    assert (shown(bench, aspect), alarms(bench)) == (aspect, [])
