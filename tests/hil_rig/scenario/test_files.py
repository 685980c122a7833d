import re
from pathlib import Path

import pytest

from gateway.problems import ConfigError
from hil_rig.scenario.conditions import CONDITIONS
from hil_rig.scenario.faults import FAULTS
from hil_rig.scenario.files import MAX_PROBLEMS, read_scenarios
from hil_rig.scenario.runner import run_scenario
from hil_rig.scenario.steps import VERBS
from tests.hil_rig.scenario.writing import play, write
from tests.sites import element, site

MANUAL = (Path(__file__).parents[3] / "docs/scenarios.md").read_text()
CHECK = "expect aspect S1 stop"


def problems(*paths):
    with pytest.raises(ConfigError) as caught:
        read_scenarios(paths)
    return [(each.line, each.cause) for each in caught.value.problems]


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ("mvoe W21 reverse", "unknown step 'mvoe'; did you mean move?"),
        ("move W22 reverse", "unknown point 'W22'; did you mean W21?"),
        ("move S1 reverse", "unknown point 'S1'; expected W11 or W21"),
        ("move W21", "after W21, give the end: normal or reverse"),
        ("move W21 reverse now", "'now' is too much after reverse"),
        ("show S1 reduce", "unknown aspect of S1 'reduce'"),
        ("force W21 NKR made", "unknown contact of W21 'NKR'"),
        ("inject obstruction W11 frog", "unknown machine of W11 'frog'"),
        ("inject welded-relay W11 NKR", "unknown relay of W11 'NKR'"),
        ("inject link-cut ixl 2", "unknown channel of ixl '2'; expected 0 or 1"),
        ("inject bus-noise 101%", "not a share from 0% to 100%"),
        ("inject dead-station atp1", "unknown station of the rig"),
        ("inject broken-rail down 1", "north-throat has no broken_rail"),
        ("repair dead-lamp S1 green", "that fault has not been injected"),
        ("daemon start", "the daemon is running"),
        ("hang-up ixl", "runs over UDP"),
        ("occupy T1", "there is no section"),
        ("wait 3", "3 has no unit"),
        ("expect coil W21 WLR on within", "after within, give the time"),
        ("expect movement-failed W21 for 1s", "an event, which cannot last"),
        ("never aspect S1 proceed within 1s", "never takes `for`"),
        ("never aspect S1 proceed for 0s", "would check nothing"),
        ("never alarm W12", "unknown subject of an alarm"),
        ('expect log "open', "its quote is not closed"),
        ('expect log ""', "is empty"),
        ("expect log \u201cready\u201d", "straight quotes"),
        ("expect log " + "x" * 5000, "longer than the limit"),
        ("", "give the step"),
    ],
)
def test_a_wrong_step_is_told_at_its_line(tmp_path, step, cause):
    ((line, told),) = problems(write(tmp_path, CHECK, step))
    assert line == 5
    assert cause in told


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "the file is empty"),
        ("version: 2\nsteps: []\n", 1, "needs a newer fieldgate"),
        ("version: 1\ncabinet: north-troat\nsteps: [wait 1s]\n", 2, "did you mean north-throat?"),
        ("version: 1\ncabinet: no.yaml\nsteps: [wait 1s]\n", 2, "there is no file"),
        ("version: 1\ncabinet: ktcs\nsteps: [wait 1s]\n", 3, "checks nothing"),
        (f"version: 1\ncabinet: ktcs\nstep: [{CHECK}]\n", 3, "did you mean steps?"),
        ('version: 1\ncabinet: ktcs\nsteps:\n - expect log "S1: x"\n', 4, "in single quotes"),
    ],
)
def test_a_wrong_file_is_told_at_its_line_and_not_passed_over(tmp_path, text, line, cause):
    (tmp_path / "case.yaml").write_text(text)
    ((at, told),) = problems(tmp_path)
    assert at == line
    assert cause in told


def test_every_error_of_every_file_is_told_up_to_a_limit(tmp_path):
    one, other = write(tmp_path, "x", CHECK, "y"), write(tmp_path, "z", name="other")
    assert [line for line, _ in problems(one, other)] == [4, 6, 4]
    assert len(problems(write(tmp_path, *["x"] * 5000))) == MAX_PROBLEMS + 1


def test_a_fault_of_the_cabinet_names_the_cabinets_file(tmp_path):
    site(tmp_path, W1=element("ns", normal_is="up"))
    with pytest.raises(ConfigError, match=r"cabinet\.yaml:\d+: normal_is"):
        read_scenarios([write(tmp_path, CHECK, cabinet="cabinet.yaml")])


def test_a_folder_gives_its_scenarios_and_must_have_some(tmp_path):
    site(tmp_path, S1=element("three-aspect"))
    assert problems(tmp_path) == [(1, "this folder holds no scenario")]
    write(tmp_path, CHECK, cabinet="cabinet.yaml")
    assert [each.title for each in read_scenarios([tmp_path])] == ["case"]


def test_a_scenario_with_keys_of_its_own_is_not_passed_over_as_a_cabinet(tmp_path):
    write(tmp_path, CHECK)
    (tmp_path / "mine.yaml").write_text(f"version: 1\ncabinet: ktcs\nscript: [{CHECK}]\n")
    assert any("script" in cause for _, cause in problems(tmp_path))


def test_a_file_reads_as_people_save_and_type_it(tmp_path):
    path = write(tmp_path, "Show S1 proceed", "EXPECT Aspect S1 proceed WITHIN 0.5 s")
    path.write_bytes(path.read_text().replace("\n", "\r\n").encode("utf-16"))
    assert run_scenario(*read_scenarios([path])).verdict == "passed"


def test_a_name_with_a_space_is_quoted(tmp_path):
    config = site(tmp_path, S1=element("three-aspect"))
    config.write_text(config.read_text().replace("  S1:", "  S 1:"))
    steps = 'show "S 1" caution', 'expect aspect "S 1" caution'
    assert play(tmp_path, *steps, cabinet=config).verdict == "passed"
    assert {run_scenario(each).verdict for each in read_scenarios([config])} == {"passed"}


def test_the_manual_has_every_word_and_its_example_passes(tmp_path):
    assert not [x for x in (*VERBS, *CONDITIONS, *FAULTS) if not re.search(f"`{x}[ `]", MANUAL)]
    (tmp_path / "frog.yaml").write_text(re.search("```yaml\n(.*?)```", MANUAL, re.S)[1])
    assert run_scenario(*read_scenarios([tmp_path])).verdict == "passed"


def test_a_name_too_long_for_a_file_is_told_like_any_other_fault(tmp_path):
    name = "a" * 300 + ".yaml"
    assert problems(write(tmp_path, CHECK, cabinet=name)) == [
        (2, f"cabinet: there is no file {tmp_path / name}")
    ]
    assert problems(tmp_path / name) == [(1, "cannot read the file: File name too long")]
