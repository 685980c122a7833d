import pytest

from gateway.elements.point import behaviour, detection
from gateway.times import MS
from tests.hil_rig.kinds.point.test_judge import built_with
from tests.hil_rig.scenario.test_acceptance import failures
from tests.sites import element, rasta, site

STAGGERED_CONTACTORS = """
version: 1
direction:
  normal: {coil: N, up: {all: [N, {not: R}]}}
  reverse: {coil: R, up: {all: [R, {not: N}]}}
lock: {coil: L, up: L}
stagger: 150ms
machines:
  a: {contactor: {coil: aC, up: aC}, normal: aN, reverse: aR, trailed: T}
  b: {contactor: {coil: bC, up: bC}, normal: bN, reverse: bR, trailed: T}
"""
NO_LOCK = """
version: 1
control: {coils: {normal: N, reverse: R}, normal: N, reverse: R}
machines:
  a: {contactor: {coil: aC, up: aC}, normal: aN, reverse: aR}
"""


@pytest.mark.parametrize("kind", ["four-wire", "uk-nwr", "high-speed-5", "hand-point"])
def test_a_shipped_type_is_accepted(tmp_path, kind):
    assert not failures(site(tmp_path, W1=element(kind)))


@pytest.mark.parametrize(
    ("text", "outputs", "inputs"),
    [(STAGGERED_CONTACTORS, "N R L aC bC", "aN aR bN bR T"), (NO_LOCK, "N R aC", "aN aR")],
    ids=["staggered direction contactors", "no lock"],
)
def test_a_type_of_ones_own_is_accepted(tmp_path, text, outputs, inputs):
    (tmp_path / "own.yaml").write_text(text)
    assert not failures(site(tmp_path, W1=element("own.yaml", outputs, f"{outputs} {inputs}")))


def test_a_hand_point_is_accepted_in_a_dialect_that_cannot_report_ability(tmp_path):
    links = {"ixl": rasta(dialect="bl3")}
    assert not failures(site(tmp_path, links, W1=element("hand-point")))


@pytest.mark.parametrize("stagger", [0, 100 * MS])
def test_too_short_a_stagger_is_not_accepted(tmp_path, monkeypatch, stagger):
    monkeypatch.setattr(*built_with(stagger=stagger))
    (failure,) = failures(site(tmp_path, W1=element("high-speed-5")))
    assert "less than 200 ms apart" in failure


@pytest.mark.parametrize("report_ability", [True, False])
def test_a_hand_point_that_does_not_refuse_is_not_accepted(tmp_path, monkeypatch, report_ability):
    monkeypatch.setattr(behaviour.Point, "inability", None)
    monkeypatch.setattr(behaviour.Point, "move", lambda *_: None)
    (failure,) = failures(site(tmp_path, W1=element("hand-point", report_ability=report_ability)))
    assert "W1 refuses to move" in failure


def test_a_point_that_forgets_its_end_is_not_accepted(tmp_path, monkeypatch):
    monkeypatch.setattr(detection, "lie", lambda *x, lie=detection.lie: lie(*x[:3], None))
    (failure,) = failures(site(tmp_path, W1=element("uk-nwr")))
    assert "unintended" in failure
