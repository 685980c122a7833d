import re
from dataclasses import replace

import pytest
import yaml

from gateway.config.load import load
from gateway.elements.point.behaviour import Point
from gateway.reading.shipped import ETC
from hil_rig.cli import main
from hil_rig.kinds.point.kind import POINT
from hil_rig.safety.explore.outcomes import Refused
from hil_rig.safety.explore.subject import HALT
from hil_rig.safety.rules import Rule
from tests.sites import CHANNELS, INDICATIONS, design, element, site, with_indications

PYTHON = re.compile(r"\b[A-Z][a-z]+[A-Z]\w*|[A-Za-z]\._\w|\w\(|\bNone\b")
FULL = element("three-aspect", "yellow green dark night", "red yellow green night")


@pytest.fixture
def explore(tmp_path, capsys):
    def run(*options, path=None, **elements):
        status = main(["explore", str(path or site(tmp_path, **elements)), *options])
        printed = capsys.readouterr()
        return status, printed.out + printed.err

    return run


def own_type(folder, shipped, **changes):
    (path,) = ETC.glob(f"*/{shipped}.yaml")
    name = "own.yaml" if path.parent.name == "points" else "./own-aspect"
    content = {**yaml.safe_load(path.read_text()), **changes}
    content = {key: value for key, value in content.items() if value is not None}
    (folder / name).write_text(yaml.safe_dump(content, sort_keys=False))
    return name


def test_every_shipped_type_is_known_here():
    assert {path.stem for kind in ("points", "signals") for path in (ETC / kind).iterdir()} == set(
        CHANNELS
    )


@pytest.mark.slow
def test_no_shipped_type_has_a_violation(explore):
    each = (with_indications(x) if x in INDICATIONS else element(x) for x in CHANNELS)
    status, text = explore("--details", **{f"X{n}": keys for n, keys in enumerate(each)})
    assert status == 0, text
    verdicts = " ".join(re.findall(r"^X\d+ .*\): no violation\.$", text, re.M))
    assert set(CHANNELS) <= set(re.findall(r"[\w-]+", verdicts))
    assert not PYTHON.findall(text)


@pytest.mark.slow_except("ns", "three-aspect")
@pytest.mark.parametrize(
    "keys",
    [
        *(pytest.param(element(kind), id=kind) for kind in ("ns", "three-aspect")),
        pytest.param(element("ns", "WR WLR"), id="polarity"),
        pytest.param(element("mj81-separate", cut_off="individual"), id="individual"),
        pytest.param(element("four-aspect", "yellow green dark"), id="dark"),
        pytest.param(FULL, id="dark and night"),
    ],
)
def test_a_shipped_type_has_no_violation(explore, keys):
    status, text = explore(X=keys)
    assert status == 0
    assert int(re.search(r"([\d,]+) states in", text)[1].replace(",", "")) > 100
    assert "): no violation.\n" in text


@pytest.mark.slow
def test_each_distinct_design_is_searched_once(explore):
    status, text = explore(
        W1=element("ns"), W2=element("ns-am", normal_is="left"), W3=element("ns", move_timeout="3s")
    )
    assert status == 0
    assert text.startswith("W1 and W2 (points, ns and ns-am): no violation.\n")
    assert "\nW3 (point, ns): no violation.\n" in text
    assert "Designs: 2 without a violation, 0 with one, 0 not explored." in text


def test_a_wrong_type_file_gets_its_shortest_counter_example(explore, tmp_path):
    machines = {"tongue": {"normal": {"any": ["NKR", "NKR2"]}, "reverse": "RKR"}}
    kind = own_type(tmp_path, "ns", machines=machines)
    status, text = explore(W1=element(kind, "WR_N WR_R WLR", "WR_N WR_R WLR NKR NKR2 RKR"))
    assert status == 1
    assert re.search(
        r'VIOLATION of "no unproven end position".*\n +1\. The gateway starts.*\n.*\n'
        r" +2\. Inputs: WR_N, NKR2? made; .*\n +-> outputs off; reports normal\n"
        r" +Wrong: the point is reported normal, "
        r"but the tongue does not prove normal: NKR2? is open",
        text,
    )


@pytest.mark.slow
def test_series_and_back_contacts_are_no_violation(explore, tmp_path):
    ends = {
        "normal": {"all": ["NKR", "WR_N", {"not": "RKR"}]},
        "reverse": {"all": ["RKR", "WR_R", {"not": "NKR"}]},
    }
    kind = own_type(tmp_path, "ns", machines={"tongue": ends})
    assert explore(W1=element(kind, *CHANNELS["ns"]))[0] == 0


def test_wr_proven_by_the_machines_own_contacts_is_a_violation(explore, tmp_path):
    control = {
        "coils": {"normal": "WR_N", "reverse": "WR_R"},
        "normal": {"all": ["NKR", {"not": "RKR"}]},
        "reverse": {"all": ["RKR", {"not": "NKR"}]},
    }
    kind = own_type(tmp_path, "ns", control=control)
    status, text = explore(W1=element(kind, "WR_N WR_R WLR", "WLR NKR RKR"))
    assert status == 1
    assert "the type file gives WR no contact of its own" in text


@pytest.mark.slow
def test_lamps_without_colours_are_read_by_the_files_order(explore, tmp_path):
    """Its three lamps pass through a picture that is no aspect, on their way down to `slow`."""
    lamps = {"a": {"proof": "a"}, **{name: {"coil": name, "proof": name} for name in "bcd"}}
    aspects = {
        "halt": {"code": 0x01, "lamps": ["a"]},
        "slow": {"code": 0x20, "lamps": ["b"], "fallback": "halt"},
        "fast": {"code": 0x21, "lamps": ["b", "c", "d"], "fallback": "slow"},
    }
    kind = own_type(tmp_path, "three-aspect", lamps=lamps, aspects=aspects, readings=None)
    status, text = explore(S1=element(kind, "b c d", "a b c d"))
    assert status == 0
    assert "1 without a violation" in text


def test_a_point_has_no_limit_of_inputs_but_one_circuit_has(explore, tmp_path, monkeypatch):
    spare = [f"x{n}" for n in range(10)]
    kind = own_type(tmp_path, "ns", able={"all": [{"all": spare[:5]}, {"any": spare[5:]}]})
    point = element(kind, "WR_N WR_R WLR", " ".join([CHANNELS["ns"][1], *spare]))
    assert explore(W1=point)[0] == 0
    monkeypatch.setattr("hil_rig.safety.explore.answers.MOST_WAYS", 50)
    status, text = explore(W1=point)
    assert status == 2
    assert "NOT EXPLORED.\n  No verdict: one of its circuits can stand in more than 50" in text


def test_a_search_past_its_limit_gives_no_verdict(explore, monkeypatch):
    monkeypatch.setattr("hil_rig.safety.explore.search.MOST_STATES", 50)
    status, text = explore(W1=element("ns"))
    assert status == 2
    assert "NOT EXPLORED.\n  No verdict: it passes the limit of 50 states" in text
    assert "no violation" not in text


def test_a_cabinet_with_nothing_to_search_is_no_success(explore):
    status, text = explore(path=ETC / "track-sections.yaml")
    assert status == 2
    assert "skipped. Only points and signals are explored." in text


def test_a_faulty_file_names_its_line(explore):
    status, text = explore(W1=element("ns", move_timeout="soon"))
    assert status == 2
    assert re.search(r"cabinet.yaml:\d+: ", text)


@pytest.fixture
def parts(monkeypatch):
    """Has each point searched in parts: one for each of these changes to its subject."""

    def split(*changes):
        def subjects(design):
            whole = POINT.exploring.subjects(design)[0]
            small = replace(whole, events=(HALT,), checks=(Rule.POSITION,))
            return [replace(small, **each) for each in changes]

        kind = replace(POINT, exploring=POINT.exploring._replace(subjects=subjects))
        monkeypatch.setattr("hil_rig.commands.explore.kind_of", lambda element: kind)

    return split


def test_the_result_is_a_few_lines_and_the_details_are_an_option(explore, parts):
    parts({"name": "the lock", "split": "It is apart.", "assumptions": ("It holds. Really.",)})
    _, brief = explore(W1=element("ns"))
    assert re.fullmatch(
        r"W1 \(point, ns\): no violation.\n  Checked: no unproven end position.\n"
        r"  Assumed: It holds.\n  Searched: \d+ states in \d+.\d s.\n\nDesigns: 1 .*\n",
        brief,
    )
    _, full = explore("--details", W1=element("ns"))
    assert all(x in full for x in ("Abstractions", "- It is apart.", "- It holds. Really."))
    assert not PYTHON.findall(full)


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_part_that_two_designs_share_is_searched_once(explore, parts, jobs):
    parts({"name": "the lock", "shape": "lock"}, {"name": "the rest"})
    status, text = explore("--jobs", jobs, W1=element("ns"), W2=element("ns", move_timeout="3s"))
    assert status == 0
    assert re.search(
        r"\nW2 .*\n  Checked: as for W1.\n  Searched in 2 parts: .* s, and the rest as for W1", text
    )


class Crashes(Point):
    def halt(self, now):
        raise KeyError("WR")


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_crash_in_any_part_is_a_violation_told_without_the_code(explore, parts, jobs):
    parts({"name": "the lock"}, {"name": "the rest", "element": lambda: Crashes(design("ns"))})
    status, text = explore("--jobs", jobs, W1=element("ns"))
    assert status == 1
    assert '  In the rest:\n  VIOLATION of "the element neither crashes nor spins"' in text
    assert not PYTHON.findall(text)
    assert "programmer: KeyError('WR')" in explore("--details", W1=element("ns"))[1]


def test_a_part_without_a_verdict_leaves_its_design_without_one(explore, parts):
    def too_large(channels, followers):
        raise Refused("it is too large")

    parts({"name": "the lock"}, {"name": "the rest", "situations": too_large})
    status, text = explore(W1=element("ns"))
    assert status == 2
    assert "NOT EXPLORED" in text
    assert "No verdict on the rest: it is too large." in text


def test_the_warnings_of_check_are_repeated(explore, parts, tmp_path):
    parts({})
    machines = {"tongue": {"normal": "RWKR", "reverse": "NWKR"}}
    kind = own_type(
        tmp_path, "ns", machines=machines, serves={"normal": ["WR_N"], "reverse": ["WR_R"]}
    )
    cabinet = site(tmp_path, W1=element(kind, "WR_N WR_R WLR", "WR_N WR_R WLR NWKR RWKR"))
    warnings = load(cabinet).warnings
    assert warnings
    text = explore(path=cabinet)[1]
    assert all(str(each) in text for each in warnings)
