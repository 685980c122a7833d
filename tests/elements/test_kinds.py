import re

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
