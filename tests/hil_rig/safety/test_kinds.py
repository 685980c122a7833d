"""The checks know the kinds of element only through their table, and pass none over."""

import re
from dataclasses import MISSING, fields

from gateway.config.load import load
from gateway.elements.kinds import KINDS as GATEWAYS
from hil_rig.kinds.kind import Kind
from hil_rig.kinds.table import KINDS, derive, kind_of
from hil_rig.plant.apparatus import Apparatus
from hil_rig.plant.faults import Bounce
from hil_rig.safety.faults.wording import fault_words
from hil_rig.safety.storm.draws import Dice
from hil_rig.scenario.steps import read_step
from tests.hil_rig.safety.imports import RIG
from tests.sites import element, site
from tests.storm.cabinets import ORDINARY


def test_the_shared_code_imports_nothing_of_any_one_kind():
    folders = "|".join(each.parent.name for each in RIG.glob("kinds/*/kind.py"))
    assert folders.count("|") + 1 == len(KINDS)
    of_a_kind = re.compile(rf"(gateway\.elements|hil_rig\.kinds)(\.| import .*)({folders})\b")
    assert [x.name for x in RIG.glob("safety/**/*.py") if of_a_kind.search(x.read_text())] == []


def test_no_kind_can_leave_out_what_a_check_needs():
    required = {x.name for x in fields(Kind) if x.default is x.default_factory is MISSING}
    assert {"watch", "work", "pieces", "fault_words", "exploring"} <= required
    assert len(KINDS) == len(GATEWAYS)


def test_every_fault_of_every_plant_has_its_words_in_the_table_and_its_step_in_a_storm(tmp_path):
    settings = load(site(tmp_path, **ORDINARY, W2=element("ns", "WR WLR")))
    assert {kind_of(each).design for each in settings.elements.values()} == {
        kind.design for kind in KINDS
    }
    for name, wiring in derive(settings).items():
        apparatus, own = Apparatus(name, wiring), settings.elements[name]
        work, faults = kind_of(own).work(own, apparatus, Dice(0)), apparatus.possible_faults
        for fault in faults:
            _, place = read_step(f"inject {work.words(fault)}", settings).order.begins
            assert place == (name, fault)
        tried = [fault for fault in faults if not isinstance(fault, Bounce)]
        assert len({fault_words(fault) for fault in tried}) == len(tried)
