"""Which alarms an element's faults raise, and which channels each of them blames."""

import pytest
import yaml

from gateway.cabinet.alarms import COVERED
from gateway.times import SECOND
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.point.machine import Obstruction
from hil_rig.scenario.session import Session
from tests.probes import logged
from tests.sites import element, generic_io, site, train_detection

MJ81 = element("mj81-parallel")
JAM = "inject obstruction X frog; move X reverse; wait 14s"
THROW = "move X reverse; wait 14s"
DARK = "show X proceed; wait 2s"


def blamed(bench, subject="X"):
    """By the kind of alarm, the lines without the element's name."""
    return {
        kind: " ".join(wire.line.removeprefix(f"{subject}.") for wire in alarm.channels)
        for (of, kind), alarm in bench.cabinet.alarms.items()
        if of == subject
    }


@pytest.mark.parametrize(
    ("kind", "steps", "alarms"),
    [
        ("mj81-parallel", JAM, {"throw": "fRKR"}),
        ("mj81-checked", JAM, {"throw": "fRKR fRKR_back"}),
        ("mj81-parallel", f"inject dead-relay X fMCR; {THROW}", {"throw": "fMCR"}),
        (
            "mj81-parallel",
            f"inject welded-relay X fMCR; {THROW}",
            {"throw": "fMCR", "ability": "fMCR"},
        ),
        ("ns", f"inject dead-relay X WR_R; {THROW}", {"throw": "WR_R WR_N"}),
        ("ns", f"inject open-contact X WR_R; {THROW}", {"throw": "WR_R"}),
        ("mj81-parallel", "force X fNKR open", {"detection": "fNKR"}),
        ("mj81-parallel", "force X fNKR open; force X fRKR made", {"detection": "fNKR fRKR"}),
        ("mj81-checked", "force X fNKR_back made", {"detection": "fNKR_back"}),
        ("ns", "force X WR_N open", {"detection": "WR_N"}),
        ("ns", "force X WR_N open; force X NKR open", {"detection": "WR_N WR_R"}),
        ("ns", "force X WR_R made", {"detection": "WR_R", "trust": "WR_R"}),
        ("ns", "force X RKR made", {"ability": "RKR", "detection": "RKR", "trust": "RKR"}),
        ("three-aspect", f"inject dead-lamp X green; {DARK}", {"green failed": "green"}),
        (
            "four-aspect",
            f"inject welded-relay X green; {DARK}; show X stop; wait 3s",
            {"green stray": "green", "red failed": "red", "containment": ""},
        ),
        ("three-aspect-checked", f"inject dead-relay X ISR; {DARK}", {"isolator": "ISR"}),
        ("three-aspect-checked", "force X ISR made; wait 1s", {"isolator": "ISR"}),
        ("three-aspect-checked", "force X green_relay made", {"green stray": "green_relay"}),
    ],
)
def test_only_the_contacts_at_fault_are_blamed(play, kind, steps, alarms):
    assert blamed(play(f"{steps}; wait 100ms", X=element(kind))) == alarms


def test_a_machine_that_never_left_has_both_its_contacts_blamed(play):
    bench = play(f"inject no-motor-power X; {THROW}", X=element("ns"))
    assert blamed(bench)["throw"] == "RKR NKR"


@pytest.mark.parametrize(("fault", "wire"), [("fMCR open", "fMCR"), ("fRKR made", "fRKR")])
def test_a_throw_that_is_stopped_blames_what_stopped_it(play, fault, wire):
    bench = play(f"move X reverse; wait 500ms; force X {fault}; wait 1s", X=MJ81)
    assert blamed(bench)["throw"] == wire


def test_a_jammed_frog_raises_one_alarm_however_often_it_is_tried(play):
    bench = play(f"{JAM}; {THROW}", X=MJ81)
    assert list(bench.cabinet.alarms) == [("X", "throw")]
    assert len(logged(bench, "ALARM X")) + len(logged(bench, "cleared")) <= 1
    assert len(logged(bench, f"(fRKR open, fNKR open, pRKR made){COVERED}")) == 2


@pytest.mark.parametrize(
    ("steps", "lost"),
    [
        ("force X pRKR open", "pRKR fRKR"),
        ("force X fNKR made", "fRKR fNKR"),
        ("force X WR_R open", "WR_N WR_R"),
        ("force X fRKR made; wait 1s; force X fRKR open", "fRKR"),
    ],
)
def test_another_fault_beside_a_failed_throw_has_its_own_alarm(play, steps, lost):
    bench = play(f"{JAM}; {steps}; wait 100ms", X=MJ81)
    assert blamed(bench) == {"throw": "fRKR", "detection": lost}


def test_wr_that_falls_back_under_a_jammed_machine_has_its_own_alarm(play):
    steps = f"{JAM.replace('frog', 'machine')}; force X WR_R open; force X WR_N made; wait 1s"
    assert blamed(play(steps, X=element("ns"))) == {"throw": "RKR", "detection": "NKR"}


def test_the_jam_is_raised_once_the_throw_s_alarm_tells_of_something_else(play):
    bench = play(f"{JAM}; inject dead-relay X WLR; {THROW}", X=MJ81)
    assert blamed(bench) == {"throw": "WLR", "detection": "fRKR"}


def test_the_second_alarm_ends_with_the_second_fault(play):
    bench = play(f"{JAM}; force X pRKR open; wait 1s; force X pRKR made; wait 1s", X=MJ81)
    assert blamed(bench) == {"throw": "fRKR"}


def test_a_covered_fault_meets_an_expect_and_breaks_no_never(play):
    lost = 'alarm X "frog not detected reverse, where WR lies (fRKR open, fNKR open, pRKR made)"'
    jam = JAM.removesuffix("; wait 14s")
    play(f"never {lost}; {jam}; expect {lost} within 14s", X=MJ81)
    with pytest.raises(AssertionError, match="there was none"):
        play(f'{jam}; expect alarm X "tongue not detected" within 14s', X=MJ81)


@pytest.mark.parametrize(
    "names",
    [
        ("open", "made", "reverse", "in"),
        ("cannot drive", "a, b", "RKR (frog)", "{seen}"),
        ("frog", "tongue", "not", "did"),
    ],
)
def test_a_contact_may_have_any_name(tmp_path, names):
    ends = dict(zip(("normal", "reverse"), names[:2], strict=True))
    other = dict(zip(("normal", "reverse"), names[2:], strict=True))
    control = {"coils": {"normal": "WR_N", "reverse": "WR_R"}, "normal": "WR_N", "reverse": "WR_R"}
    kind = {"version": 1, "control": control, "lock": {"coil": "WLR", "up": "WLR"}}
    (tmp_path / "own.yaml").write_text(
        yaml.safe_dump({**kind, "machines": {"tongue": other, "frog": ends}})
    )
    path = site(tmp_path, X=element("own.yaml", "WR_N WR_R WLR", "WR_N WR_R WLR"))
    cabinet = yaml.safe_load(path.read_text())
    cabinet["points"]["X"]["inputs"] |= {name: f"plant/in{n}" for n, name in enumerate(names)}
    path.write_text(yaml.safe_dump(cabinet))
    with SimulatedBench(path) as bench:
        bench.connect()
        bench.inject("X", Obstruction("frog"))
        Session(bench).do("move X reverse")
        bench.run_for(14 * SECOND)
        assert blamed(bench) == {"throw": "in1"}
        assert f"({names[1]} open, {names[0]} open, {names[3]} made)" in logged(bench, "reach")[0]


@pytest.mark.parametrize(("lost", "lines"), [("coils", "out"), ("plant", "in")])
def test_an_input_and_an_output_of_one_name_are_told_apart(tmp_path, lost, lines):
    lamp = {"name": "lamp", "wire": "coils/out", "monitor": "plant/in"}
    path = site(tmp_path, X=generic_io([lamp]), W=element("ns"))
    cabinet = yaml.safe_load(path.read_text())
    cabinet["io"]["coils"] = {"driver": "wire", "socket": "coils.sock"}
    cabinet["points"]["W"]["outputs"]["WLR"] = "coils/WLR"
    path.write_text(yaml.safe_dump(cabinet))
    with SimulatedBench(path) as bench:
        bench.connect()
        bench.cabinet.device_lost(lost, "unplugged", bench.now)
        assert blamed(bench) == {"output lamp": lines}
        wires = bench.cabinet.alarms["W", "ability"].channels
        assert {wire.device for wire in wires} == {lost}


def test_a_section_blames_its_own_contacts_although_another_is_named_like_a_word(play):
    sections = train_detection({"T1": "relay back power", "supply": "relay"})
    bench = play("force X T1.power open; force X T1.back made; wait 1s", X=sections)
    assert blamed(bench) == {"T1 relay": "T1.relay T1.back", "T1 power": "T1.power"}
