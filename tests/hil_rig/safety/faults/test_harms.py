from hil_rig.safety.faults.harms import Harms
from hil_rig.safety.limits import Limit
from hil_rig.safety.rules import Rule, Spell

QUIET_FROM = 1000


def judged(*spans, rule=Rule.ASPECT, limit=None, astray=False):
    harms = Harms()
    spells = [Spell(rule, "X", "wrong", start, end, limit) for start, end in spans]
    harms.at_rest(spells, QUIET_FROM, astray=astray)
    return ["lasting" if each.lasting else each.length for each in harms.take()]


def test_one_wrong_picture_that_follows_another_lengthens_the_transient():
    assert judged((0, 100), (100, 130), (200, 210)) == [100, 130, 10]


def test_what_stands_or_keeps_coming_back_is_lasting():
    assert judged((0, None)) == ["lasting"]
    assert judged((0, 10), (1500, 1510)) == [10, "lasting"]


def test_a_movement_that_leaves_the_blades_astray_is_lasting_unless_the_gateway_cut_it():
    assert judged((0, 300), rule=Rule.COMMAND, astray=True) == ["lasting"]
    assert judged((0, 300), rule=Rule.COMMAND) == [300]
    assert judged((0, 300), rule=Rule.COMMAND, limit=Limit.RUNS_ON, astray=True) == [300]
