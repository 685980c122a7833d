"""What waited in a queue while the daemon was held up arrives all at once, and before timers."""

from gateway.cabinet.effects import Drive
from gateway.times import MS, SECOND
from hil_rig.kinds.signal.verbs import show
from tests.sites import element


def test_a_flicker_whose_end_is_still_queued_proves_no_position(connected):
    bench = connected(W=element("ns"))
    cabinet, now = bench.cabinet, bench.now
    cabinet.sensed("plant", {"W.NKR": False}, now)
    cabinet.sensed("plant", {"W.NKR": True}, now + 1 * MS)
    queued = {"W.WLR": True}, {"W.NKR": False}
    effects = [each for edge in queued for each in cabinet.sensed("plant", edge, now + 40 * MS)]
    assert "W: detected normal (right)" not in map(str, effects)


def test_a_queued_contact_lights_no_lamp_for_a_link_that_has_timed_out(connected):
    bench = connected(S=element("three-aspect"))
    show(bench, "S", "caution")
    bench.run_for(1 * SECOND)
    show(bench, "S", "proceed")
    bench.run_until(lambda: not bench.coils("S"))
    effects = bench.cabinet.sensed("plant", {"S.yellow": False}, bench.now + 3 * SECOND)
    assert [each for each in effects if isinstance(each, Drive)] == []
