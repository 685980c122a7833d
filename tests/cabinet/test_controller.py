"""What stands between an element and its link and devices."""

import pytest
import yaml

from gateway.cabinet.effects import Drive, Send
from gateway.protocols.sci import messages as m
from gateway.times import MS
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.generic_io.verbs import output_state
from hil_rig.kinds.signal.verbs import show
from tests.carriers import framed
from tests.probes import logged
from tests.sites import element, generic_io, site, train_detection

QUIET = {"ixl": framed()}


def test_a_released_element_offers_itself_again_with_no_other_timer_running(play):
    steps = "maintenance IO; wait 9.9s; expect connection IO down; expect connection IO up"
    play(steps, links=QUIET, IO=generic_io(["horn"]))


def test_an_older_dialect_drops_the_link_for_a_command_that_it_cannot_obey(connected):
    bench = connected(links={"ixl": framed(dialect="bl3")}, IO=generic_io(["horn"]))
    bench.command("IO", m.SetOutputs((m.OutputCommand.ON,) * 2))
    bench.run_for(5 * MS)
    assert (bench.interlocking("IO").link_losses, bench.coils("IO")) == (1, set())
    assert logged(bench, "IO: content error")


def test_a_throw_that_is_driven_goes_on_when_its_connection_closes(play):
    steps = "move W reverse; wait 300ms; disconnect W; wait 5ms; expect coils W WLR WR_R within 0s"
    play(steps, links=QUIET, W=element("ns"))


def test_a_break_is_sent_with_its_edge_but_a_make_waits_for_the_tick(connected):
    bench = connected(links=QUIET, D=train_detection({"T": "relay", "U": "relay"}))
    cabinet, now = bench.cabinet, bench.now
    assert Send in map(type, cabinet.sensed("plant", {"T.relay": False}, now))
    cabinet.sensed("plant", {"T.relay": True}, now)
    assert Send not in map(type, cabinet.sensed("plant", {"U.relay": True}, now + 500 * MS))
    assert Send in map(type, cabinet.tick(now + 500 * MS))


@pytest.mark.parametrize("lost", [["plant"], ["other"], ["plant", "other"]])
def test_a_lost_device_disturbs_its_own_outputs_and_no_others(tmp_path, lost):
    outputs = [{"name": name, "wire": f"{name}/out"} for name in ("plant", "other")]
    path = site(tmp_path, links=QUIET, IO=generic_io(outputs))
    document = yaml.safe_load(path.read_text())
    document["io"]["other"] = {"driver": "wire", "socket": "other.sock"}
    path.write_text(yaml.safe_dump(document))
    with SimulatedBench(path) as bench:
        bench.connect()
        for device in lost:
            bench.unplug(device)
        bench.run_for(5 * MS)
        assert [
            x for x in ("plant", "other") if output_state(bench, "IO", x) == "disturbed"
        ] == lost


def test_a_link_that_ends_stops_its_signals_in_the_same_call(connected):
    bench = connected(links=QUIET, S=element("three-aspect"))
    show(bench, "S", "caution")
    bench.run_for(5 * MS)
    effects = bench.cabinet.closed("ixl", 0, "reset", bench.now)
    assert [each.on for each in effects if isinstance(each, Drive)] == [False]
