import re

import pytest
import yaml

from gateway.reading.shipped import ETC
from hil_rig.cli import main
from tests.sites import CHANNELS, element, site

TOO_LONG = ("mj81-checked", "five-aspect-checked")
FULL = element("three-aspect", "yellow green dark night", "red yellow green night")


@pytest.fixture
def explore(tmp_path, capsys):
    def run(path=None, **elements):
        status = main(["explore", str(path or site(tmp_path, **elements))])
        printed = capsys.readouterr()
        return status, printed.out + printed.err

    return run


def own_type(folder, shipped, **changes):
    (path,) = ETC.glob(f"*/{shipped}.yaml")
    name = "own.yaml" if path.parent.name == "points" else "./own-aspect"
    content = {**yaml.safe_load(path.read_text()), **changes}
    (folder / name).write_text(yaml.safe_dump(content, sort_keys=False))
    return name


def test_every_shipped_type_is_known_here():
    assert {path.stem for kind in ("points", "signals") for path in (ETC / kind).iterdir()} == set(
        CHANNELS
    )


@pytest.mark.slow_except("ns", "three-aspect")
@pytest.mark.parametrize(
    "keys",
    [
        *(pytest.param(element(kind), id=kind) for kind in CHANNELS if kind not in TOO_LONG),
        pytest.param(element("ns", "WR WLR"), id="polarity"),
        pytest.param(element("mj81-separate", cut_off="individual"), id="individual"),
        pytest.param(element("four-aspect", "yellow green dark"), id="dark"),
        pytest.param(FULL, id="dark and night"),
    ],
)
def test_a_shipped_type_has_no_violation(explore, keys):
    status, text = explore(X=keys)
    assert status == 0
    assert int(re.search(r"([\d,]+) states visited", text)[1].replace(",", "")) > 100
    assert "No violation. The search reached its fixed point." in text


@pytest.mark.slow
def test_each_distinct_design_is_searched_once(explore):
    status, text = explore(
        W1=element("ns"), W2=element("ns-am", normal_is="left"), W3=element("ns", move_timeout="3s")
    )
    assert status == 0
    assert "\nW1 and W2 (ns and ns-am)\n" in text
    assert "\nW3 (ns)\n" in text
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
    kind = own_type(tmp_path, "three-aspect", lamps=lamps, aspects=aspects)
    status, text = explore(S1=element(kind, "b c d", "a b c d"))
    assert status == 0
    assert "1 without a violation" in text


def test_too_many_inputs_are_refused_at_once(explore, tmp_path):
    spare = [f"x{n}" for n in range(10)]
    kind = own_type(tmp_path, "ns", able={"all": spare})
    status, text = explore(W1=element(kind, "WR_N WR_R WLR", " ".join([CHANNELS["ns"][1], *spare])))
    assert status == 2
    assert "NOT EXPLORED: it has 15 inputs, and the limit is 14." in text


def test_a_search_past_its_limit_gives_no_verdict(explore, monkeypatch):
    monkeypatch.setattr("hil_rig.safety.explore.search.MOST_STATES", 50)
    status, text = explore(W1=element("ns"))
    assert status == 2
    assert "NOT EXPLORED: it passes the limit of 50 states" in text
    assert "No violation" not in text


def test_a_cabinet_with_nothing_to_search_is_no_success(explore):
    status, text = explore(ETC / "track-sections.yaml")
    assert status == 2
    assert "Skipped: only points and signals are explored." in text


def test_a_faulty_file_names_its_line(explore):
    status, text = explore(W1=element("ns", move_timeout="soon"))
    assert status == 2
    assert re.search(r"cabinet.yaml:\d+: ", text)
