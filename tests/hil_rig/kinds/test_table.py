from collections import Counter
from dataclasses import fields
from operator import attrgetter

import pytest

from gateway.config.load import load
from hil_rig.bench.harness import BenchError
from hil_rig.kinds import table
from hil_rig.kinds.kind import Steps
from tests.sites import element, site


def test_an_element_of_a_kind_that_the_table_lacks_is_named(tmp_path, monkeypatch):
    settings = load(site(tmp_path, W=element("ns")))
    monkeypatch.setattr(table, "KINDS", (table.SIGNAL,))
    with pytest.raises(BenchError, match=r"W: .*kinds/table\.py has no kind for PointDesign"):
        table.derive(settings)


@pytest.mark.parametrize("group", [each.name for each in fields(Steps)])
def test_no_two_kinds_claim_one_word(group):
    """The later one would take it from the earlier, with no word."""
    claims = Counter(word for kind in table.KINDS for word in attrgetter(group)(kind.steps))
    assert set(claims.values()) == {1}, claims
