"""A signal is searched in parts. The planted faults show that each part's watch can fail."""

from dataclasses import replace

import pytest
import yaml

from gateway.config.load import load
from gateway.elements.signal.behaviour import Signal
from gateway.elements.signal.interlock import Order
from hil_rig.kinds.signal.explore.indicators import few
from hil_rig.kinds.signal.explore.indicators.subject import joins, lamps
from hil_rig.kinds.signal.explore.parts import EXPLORING
from hil_rig.kinds.signal.explore.top.subject import top_subject
from hil_rig.safety.explore.outcomes import Refused
from hil_rig.safety.explore.search import search
from hil_rig.safety.explore.situations import MOST_INPUTS, Channels
from hil_rig.safety.explore.story import tell
from tests.sites import design, site, with_indications

OWN = {"red": {"proof": "red"}} | {x: {"coil": x, "proof": x} for x in ("yellow", "green")}
SHARED = {"red": {}} | {x: {"coil": x, "up": f"{x}_relay"} for x in ("yellow", "green")}
FLASHER = {"flasher": {"coil": "flasher"}}
ISOLATOR = {"isolator": {"coil": "ISR", "up": "ISR"}}


def shows(*names):
    return {x: {"code": n, "coil": x, "proof": x} for n, x in enumerate(names, 1)}


ROUTE = {"route": {"byte": 47, "prove_first": True, "shows": shows("left", "right")}}
CALL_ON = {"call-on": {"byte": 44, "with": ["stop"], "prove_first": False, "shows": shows("co")}}


def own_design(folder, among, *pictures, dark=False, **keys):
    """Stop, and an aspect for each picture, which falls back to the first of them or to stop."""
    aspects = {"stop": {"code": 1, "lamps": ["red"]}}
    for n, picture in enumerate(pictures):
        fallback = pictures[0] if n else "stop"
        aspects[picture] = {"code": 16 + n, "lamps": picture.split(", "), "fallback": fallback}
    used = {name: x for name, x in among.items() if name in " ".join(("red", *pictures))}
    content = {"version": 1, "lamps": used, "aspects": aspects, **keys}
    if among is SHARED:
        content["proof"] = "ECR"
    (folder / "own.yaml").write_text(yaml.safe_dump(content, sort_keys=False))
    indications = (
        x for each in keys.get("indicators", {}).values() for x in each["shows"].values()
    )
    parts = [*used.values(), *indications, content, *(keys.get(x, {}) for x in FLASHER | ISOLATOR)]
    wired = {
        "outputs": " ".join([*(x["coil"] for x in parts if "coil" in x), *["dark"] * dark]),
        "inputs": " ".join(x[key] for x in parts for key in ("proof", "up") if key in x),
    }
    return loaded(folder, {"type": "own.yaml", "link": "ixl", **wired})


def loaded(folder, keys):
    return load(site(folder, X=keys)).elements["X"].design


def violation(subject):
    whole = Channels(subject.design.inputs, frozenset(subject.design.outputs), frozenset())
    situations = subject.situations(whole.only(subject.inputs, subject.outputs), subject.followers)
    verdict = search(subject, situations, lambda states: None)
    return verdict.breach and "\n".join(tell(verdict.breach, verdict.runs, situations))


COMBINATIONS = {
    "an indicator and an isolator": (OWN, ["yellow"], {"indicators": ROUTE, **ISOLATOR}),
    "indicators and a dark relay": (OWN, ["yellow"], {"indicators": ROUTE | CALL_ON, "dark": True}),
    "a flasher with separate proofs": (OWN, ["yellow", "flashing green", "green"], FLASHER),
    "a flasher and an isolator": (OWN, ["flashing green", "green"], FLASHER | ISOLATOR),
    "flashing and a dark relay": (OWN, ["flashing green", "green"], {"dark": True}),
    "flashing that is the less restrictive": (OWN, ["yellow", "flashing yellow"], {}),
    "a steady lamp beside a flashing one": (OWN, ["yellow", "yellow, flashing green"], {}),
    "one proof and an isolator": (SHARED, ["yellow", "flashing yellow"], FLASHER | ISOLATOR),
    "one proof and a dark relay": (SHARED, ["yellow"], {"dark": True}),
    "one proof, and flashing the more restrictive": (SHARED, ["flashing green", "green"], FLASHER),
    "one proof, and a lamp not to be alone": (SHARED, ["yellow", "yellow, green", "green"], {}),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", COMBINATIONS)
def test_a_combination_that_no_shipped_type_has_is_safe(tmp_path, name):
    among, pictures, keys = COMBINATIONS[name]
    for subject in EXPLORING.subjects(own_design(tmp_path, among, *pictures, **keys)):
        assert not (told := violation(subject)), f"{subject.name}\n{told}"


@pytest.mark.slow
def test_what_holds_for_a_few_indications_and_aspects_holds_for_all(tmp_path):
    ks = loaded(tmp_path, with_indications("de-ks"))
    speed = ks.indicators[0]
    assert len(few.by_wiring(speed).indications) < len(speed.indications)
    assert not violation(lamps(ks, speed))
    home = design("kr-home")
    assert not violation(joins(replace(home, indicators=home.indicators[1:])))


def test_many_indications_make_no_part_larger(tmp_path):
    many = {"route": {**ROUTE["route"], "shows": shows(*(f"to_{n}" for n in range(32)))}}
    plan = own_design(tmp_path, OWN, "yellow", indicators=many)
    assert len(plan.inputs) > MOST_INPUTS
    parts = {each.name: each for each in EXPLORING.subjects(plan)}
    assert parts["the lamps of route"].inputs == ("to_0", "to_1", "to_2")
    assert parts["the head"].inputs == ("red", "yellow")
    assert not violation(parts["the head with route"])


def test_an_indication_or_an_aspect_that_is_unlike_the_rest_is_never_left_out(tmp_path):
    ks = loaded(tmp_path, with_indications("de-ks"))
    speed, ahead = ks.indicators
    *others, last = speed.indications
    checked = replace(last, lamp=replace(last.lamp, back="speed_100_back"))
    assert checked in few.by_wiring(replace(speed, indications=(*others, checked))).indications
    assert [x.name for x in few.by_fallback(speed).indications] == ["40", "60", "80"]
    assert few.aspects(replace(ks, indicators=(ahead,)), 1).aspects == ks.aspects
    assert few.aspects(replace(ks, indicators=(speed,)), 1).aspects == ks.aspects[:2]


@pytest.mark.parametrize(
    "more",
    [
        pytest.param(lambda head, moved: head.lit, id="what it has not promised"),
        pytest.param(lambda head, moved: moved and head.arrived, id="its answer to a call"),
    ],
)
def test_rules_that_rely_on_more_of_the_head_get_no_verdict(tmp_path, monkeypatch, more):
    real = Order.move

    def move(self, head, parts, now):
        more(head, moved := real(self, head, parts, now))
        return moved

    monkeypatch.setattr(Order, "move", move)
    with pytest.raises(Refused, match="its parts"):
        violation(joins(own_design(tmp_path, OWN, "yellow", indicators=ROUTE)))


def test_the_pictures_that_a_type_does_not_rank_are_named(tmp_path):
    def unranked(plan):
        return [x for x in EXPLORING.subjects(plan)[-1].assumptions if "takes these for stop" in x]

    assert not unranked(design("four-aspect"))
    (text,) = unranked(own_design(tmp_path, OWN, "yellow", "green"))
    assert "how they read: yellow with green." in text


@pytest.mark.parametrize("name", ["shunt", "kr-home"])
@pytest.mark.parametrize("call", ["show", "hold", "sense", "link_lost", "halt", "tick"])
def test_a_call_that_the_top_keeps_from_the_head_is_a_violation(monkeypatch, name, call):
    top = top_subject(design(name), alone=False)
    assert not violation(top)
    monkeypatch.setattr(Signal, call, lambda *_, **__: None)
    assert "head" in violation(top)
