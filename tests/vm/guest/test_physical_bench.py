"""The installed `hil-rig` as a physical bench: its own kernel devices, wired to the service's."""

import subprocess
import threading
from contextlib import ExitStack, closing, contextmanager
from itertools import count
from xml.etree import ElementTree

import pytest
import yaml

from gateway.config.load import load
from hil_rig.physical.bench_file import lines_of, read_bench
from tests.sites import rasta
from tests.vm.guest import cabinets, service
from tests.vm.guest.machine import Usb, sh
from tests.vm.guest.terminals import terminals_of

pytestmark = [pytest.mark.usefixtures("installed"), pytest.mark.timeout(900)]

HIL_RIG = service.CURRENT / "bin/hil-rig"
SCENARIOS = {
    "throw": [
        "never lamps S1 green",
        "move W21 reverse",
        "expect coils W21 WLR WR_R pMCR fMCR",
        "expect position W21 reverse within 5s",
        "expect lies W21 reverse within 0s",
        "expect coils W21 none",
    ],
    "dead-yellow": [
        "expect position W21 normal within 0s",
        "show S1 caution",
        "expect aspect S1 caution",
        "inject dead-lamp S1 yellow",
        "expect aspect S1 stop",
    ],
    # It falls back to the lamp that the scenario before has failed.
    "dead-green": [
        "show S1 proceed",
        "expect aspect S1 proceed",
        "inject dead-lamp S1 green",
        "expect aspect S1 caution",
    ],
}


def write_files(folder, rig="gpio", **sections):
    """The service's cabinet, and a bench file whose lines are numbered unlike the gateway's."""
    links = {"ixl": rasta(t_max="10s")}
    service.CONFIG.write_text(cabinets.on_gpio("4s", links=links, **sections))
    cabinet = load(service.CONFIG)
    if rig == "gpio":
        device, inputs, outputs = cabinets.GPIO | {"chip": "rig-board"}, count(20), count(2)
    else:
        device = cabinets.CANOPEN | {"heartbeat": "1s"}
        inputs, outputs = (f"DI{n}" for n in count(1)), (f"DO{n}" for n in count(1))
    reads = {str(x): next(inputs) for x in lines_of(cabinet, output=True)}
    low = [reads[f"relays/{x.name}"] for x in cabinet.devices["relays"].outputs if x.active_low]
    document = {
        "version": 1,
        "cabinet": str(service.CONFIG),
        "io": {"rig": device | {"active_low": low}},
        "reads": {output: f"rig/{line}" for output, line in reads.items()},
        "drives": {str(x): f"rig/{next(outputs)}" for x in lines_of(cabinet, output=False)},
        **({"cab_bus": {"port": Usb.RIG}} if cabinet.cab else {}),
    }
    (path := folder / "bench.yaml").write_text(yaml.safe_dump(document))
    return path


@contextmanager
def loom(path, *swapped):
    """Copies the level at the start of each wire to its end. Gives what says which are high."""
    bench, ending = read_bench(path), threading.Event()
    starts = {x.name: x.gateway if x.from_gateway else x.rig for x in bench.wires}
    ends = {x.name: x.rig if x.from_gateway else x.gateway for x in bench.wires}
    for one, other in swapped:
        ends[one], ends[other] = ends[other], ends[one]
    levels = {}

    def copy():
        for name, (device, line) in starts.items():
            if (high := terminals[device].level(line)) != levels.get(name):
                levels[name] = high
                terminals[ends[name].device].set_input(ends[name].line, high)

    def conduct():
        while not ending.wait(0.02):
            with lock:
                copy()

    def high():
        with lock:
            copy()
            return {name for name in levels if levels[name]}

    with ExitStack() as stack:
        terminals = {
            name: stack.enter_context(closing(terminals_of(device)))
            for name, device in {**bench.cabinet.devices, **bench.devices}.items()
        }
        lock = threading.Lock()
        copy()
        (thread := threading.Thread(target=conduct)).start()
        stack.callback(thread.join)
        stack.callback(ending.set)
        stack.callback(sh, "systemctl stop fieldgate")
        yield high


def hil_rig(*arguments):
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    done = subprocess.run([HIL_RIG, *arguments], text=True, **streams)
    return done.returncode, done.stdout


def run(bench, scenarios):
    files = [bench.with_name(f"{name}.yaml") for name in scenarios]
    for file, steps in zip(files, scenarios.values(), strict=True):
        file.write_text(
            yaml.safe_dump({"version": 1, "cabinet": str(service.CONFIG), "steps": steps})
        )
    junit = bench.with_name("junit.xml")
    status, said = hil_rig("run", *files, "--bench", bench, "--slack", "30s", "--junit", junit)
    assert status == 0, said
    assert len(ElementTree.parse(junit).findall(".//testcase")) == len(files)
    return said.splitlines()[-1]


@pytest.mark.parametrize("rig", ["gpio", "canopen"])
def test_scenarios_pass_over_the_rigs_own_lines(tmp_path, record, rig):
    with loom(bench := write_files(tmp_path, rig)) as high:
        sh("systemctl start fieldgate")
        invocation = service.show("InvocationID")
        record(f"physical bench, rig on {rig}: {run(bench, SCENARIOS)}")
        assert not [name for name in high() if " input " in name], "the rig left these on"
        assert service.show("InvocationID") == invocation


def test_the_rig_plays_the_cab_bus_on_its_own_adapter(tmp_path, usb):
    cab_bus = {"port": Usb.GATEWAY, "role": "atp1", "signals": {"S1": {"stop": 0, "proceed": 150}}}
    with loom(bench := write_files(tmp_path, cab_bus=cab_bus)), ExitStack() as stack:
        usb.plug()
        stack.callback(usb.unplug)
        sh("systemctl start fieldgate")
        run(
            bench,
            {"speed": ["expect cab-speed S1 0", "show S1 proceed", "expect cab-speed S1 150"]},
        )


def test_the_wiring_check_finds_a_swapped_pair_in_each_direction(tmp_path, record):
    pairs = ("W21 output WR_N", "W21 output WR_R"), ("W21 input pNKR", "W21 input pRKR")
    via = f"{HIL_RIG} gateway-end {service.CONFIG}"
    with loom(bench := write_files(tmp_path), *pairs) as high:
        at_rest = high()
        sh("systemctl start fieldgate")
        status, said = hil_rig("check-wiring", bench, "--local", "--yes")
        assert (status, "the daemon of guest is running" in said) == (1, True), said
        sh("systemctl stop fieldgate")
        status, said = hil_rig("check-wiring", bench, "--via", via, "--yes", "--within", "30s")
        assert high() == at_rest
        sh("systemctl start fieldgate")
    *found, tally = said.partition("\n\n")[2].splitlines()
    assert (status, tally) == (1, "2 faults in 20 wires"), said
    for line, names in zip(found, pairs, strict=True):
        assert line.startswith("swapped: ")
        assert all(f"{name} (" in line for name in names)
        record(line)
