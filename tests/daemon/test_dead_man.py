import signal

from gateway.times import SECOND
from hil_rig.kinds.point.verbs import move
from hil_rig.kinds.signal.verbs import aspect_of, show
from tests.probes import logged, process_of
from tests.sites import element


def test_a_frozen_daemon_loses_its_coils_and_does_not_get_them_back_by_thawing(running):
    # The link outlasts the freeze, so that the dead-man alone is what drops the outputs.
    bench = running(W=element("ns"), S=element("three-aspect"), dead_man="400ms")
    move(bench, "W", "reverse")
    show(bench, "S", "proceed")
    bench.run_until(lambda: bench.plant["W"].moving and aspect_of(bench, "S") == "proceed")
    process_of(bench).send_signal(signal.SIGSTOP)
    bench.run_until(lambda: not bench.coils("W") | bench.coils("S"))
    since = bench.now
    process_of(bench).send_signal(signal.SIGCONT)
    bench.run_until(lambda: logged(bench, "cleared: every output is dropped: the control loop"))
    bench.run_for(1 * SECOND)
    assert [e for e in bench.trace if e.time >= since and e.kind == "coil" and e.on] == []
    bench.connect()
    show(bench, "S", "caution")
    bench.run_until(lambda: aspect_of(bench, "S") == "caution")
