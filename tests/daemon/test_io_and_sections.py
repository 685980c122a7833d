from gateway.protocols.sci import messages as m
from gateway.reading.shipped import ETC
from hil_rig.bench.daemon.bench import DaemonBench
from hil_rig.bench.daemon.scratch import relocate
from hil_rig.kinds.generic_io.verbs import input_state, output_state, set_input, set_outputs
from hil_rig.kinds.track.verbs import occupancy_of, occupy
from tests.links import reports
from tests.probes import process_of


def test_the_example_sections_follow_a_train_and_a_lost_device(tmp_path):
    with DaemonBench(relocate(ETC / "track-sections.yaml", tmp_path)) as bench:
        bench.connect()
        bench.run_until(
            lambda: occupancy_of(bench, "T101") == occupancy_of(bench, "T102") == "vacant"
        )
        occupy(bench, "T101")
        bench.run_until(lambda: occupancy_of(bench, "T101") == "occupied")
        since = bench.now
        bench.command("T101", m.ForceClear(m.ClearMode.FC_U))
        bench.run_until(lambda: reports(bench, "T101", m.CommandRejected))
        bench.unplug("plant")
        bench.run_until(
            lambda: occupancy_of(bench, "T101") == occupancy_of(bench, "T102") == "disturbed"
        )
        bench.replug("plant")
        bench.run_until(
            lambda: (
                (occupancy_of(bench, "T101"), occupancy_of(bench, "T102")) == ("occupied", "vacant")
            )
        )
        told = {each.occupancy for each in reports(bench, "T101", m.OccupancyStatus, since)}
        assert m.Occupancy.VACANT not in told


def test_the_example_io_switches_flashes_reports_and_ends_with_every_output_off(tmp_path):
    with DaemonBench(relocate(ETC / "generic-io.yaml", tmp_path)) as bench:
        bench.connect()
        bench.run_until(lambda: output_state(bench, "IO_07", "release") == "not disturbed")
        set_outputs(bench, "IO_07", {"release": "on", "warning": "flashing"})
        set_input(bench, "IO_07", "key-in")
        bench.press("ack")
        for coils in {"release", "warning"}, {"release"}, {"release", "warning"}:
            bench.run_until(lambda coils=coils: bench.coils("IO_07") == coils)
        bench.run_until(
            lambda: (
                input_state(bench, "IO_07", "key-in") == input_state(bench, "IO_07", "ack") == "on"
            )
        )
        bench.stop()
        assert (process_of(bench).returncode, bench.coils("IO_07")) == (0, set())
