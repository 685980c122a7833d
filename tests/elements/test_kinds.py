import re
import tomllib
from pathlib import Path

from gateway.cabinet.cabinet import Cabinet
from gateway.cabinet.view import views
from gateway.config.load import load
from gateway.elements.kinds import KINDS
from gateway.monitor.web.routes import STATIC
from tests.sites import site
from tests.storm.cabinets import ORDINARY


def test_the_page_has_a_card_for_every_kind(tmp_path):
    """It would leave an element of any other kind out, with no word."""
    settings = load(site(tmp_path, **ORDINARY))
    assert {each.kind for each in settings.elements.values()} == KINDS.keys()
    seen = views(Cabinet(settings, lambda: 1), lambda _: None)
    cards = re.findall(r'(?m)^  "?([^":]+)"?: \{ heading', (STATIC / "elements.js").read_text())
    assert {view["kind"] for part, view in seen if part == "elements"} == set(cards)


def test_the_contract_that_keeps_the_kinds_apart_names_them_all():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())
    contracts = project["tool"]["importlinter"]["contracts"]
    (apart,) = (each for each in contracts if each["name"] == "No kind of element knows another")
    assert set(apart["modules"]) == {module.removesuffix(".kind") for module in KINDS.values()}
