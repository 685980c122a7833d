import pytest

from hil_rig.plant.faults import FalseFeed, ShortedContact
from hil_rig.safety.faults.trials import Revealed
from tests.hil_rig.safety.faults.shipped import Wired, shipped
from tests.hil_rig.safety.faults.summary import PAGE, findings_of, label, row

NEVER_OPEN = {
    Wired("four-wire"): "intact",
    Wired("shunt"): "pivot",
    Wired("kr-home"): "red_main yellow_main yellow2_main green_main",
}
"""Contacts that a sound element never needs to open, so that nothing can reveal a short."""
MISTAKEN = {
    # Fed just before its own output, as a route changes, it shows only by putting red out early.
    Wired("kr-home"): {FalseFeed("green")},
    # If it pulls WR over as a throw ends, the alarm says only where WR now lies.
    Wired("high-speed-5"): {FalseFeed("WR_N"), FalseFeed("WR_R")},
}


def test_the_page_has_a_row_for_every_shipped_type():
    page = PAGE.read_text()
    assert [wired for wired in shipped() if label(wired) not in page] == []


@pytest.mark.slow
@pytest.mark.timeout(900)
@pytest.mark.parametrize("wired", shipped(), ids=lambda wired: " ".join(wired).strip())
def test_every_single_fault(wired):
    findings, unnamed = findings_of(wired)
    outcomes = [(each.fault, outcome) for each in findings for outcome in each.outcomes]
    assert [(fault, x) for fault, x in outcomes if x.harm.spell.limit is None] == []
    hidden = {each.fault for each in findings if each.latest > Revealed.IN_THE_CYCLE}
    assert hidden == set(map(ShortedContact, NEVER_OPEN.get(wired, "").split()))
    # The dark relay and the flasher have no contact of their own, so their alarms name the lamps.
    unnamed = {x for x in unnamed if getattr(x, "relay", None) not in ("dark", "flasher")}
    assert unnamed - hidden == MISTAKEN.get(wired, set())
    if wired.checked:
        assert [(fault, x) for fault, x in outcomes if x.harm.lasting] == []
    if (found := row(wired, findings)) not in PAGE.read_text():
        pytest.fail(f"{PAGE.name} should have this row, as summary.py writes it:\n{found}")
