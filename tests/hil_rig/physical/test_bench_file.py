import pytest

from gateway.config.load import load
from gateway.problems import ConfigError
from gateway.reading.shipped import ETC
from gateway.settings.links import Address
from hil_rig.cli import main
from hil_rig.physical.bench_file import read_bench
from hil_rig.physical.likeness import difference
from hil_rig.scenario.files import SHIPPED
from tests.hil_rig.physical.loom import bench_file
from tests.sites import element, rasta, site

EXAMPLE = SHIPPED.parent / "benches/pi-relay-board.yaml"


def refusals(path):
    with pytest.raises(ConfigError) as refusal:
        read_bench(path)
    return refusal.value.problems


def test_the_example_wires_every_line_of_its_cabinet():
    bench = read_bench(EXAMPLE)
    (rig,), (pi,) = bench.devices.values(), bench.cabinet.devices.values()
    assert (len(rig.inputs), len(rig.outputs)) == (len(pi.outputs), len(pi.inputs)) == (6, 8)
    assert {
        "W11 output WLR (gateway pi/GPIO6 to rig box/DI3)",
        "the dead-man (gateway pi/GPIO26 to rig box/DI6)",
        "S1 input red (rig box/DO6 to gateway pi/GPIO22)",
    } < set(map(str, bench.wires))


@pytest.mark.parametrize(
    ("old", "new", "at", "cause"),
    [
        ("version: 1", "version: 2", "version", "needs a newer fieldgate"),
        ("cabinet: pi-relay-board", "cabinet: gone.yaml", "cabinet:", "there is no file"),
        ("node: 10", "node: 200", "node: 200", "node must be from 1 to 127"),
        ("pi/GPIO5:", "pi/GPIO55:", "GPIO55", "did you mean pi/GPIO5?"),
        ("pi/GPIO5:", "pi/GPIO12:", "box/DI2", "it belongs under drives"),
        ("  pi/GPIO5: box/DI2", "", "reads:", "no wire for pi/GPIO5 (W11 output WR_R)"),
        ("box/DI2", "box/DI1", "pi/GPIO5", "box/DI1 is used twice: by W11 output WR_N"),
        ("box/DI2", "box/DO9", "pi/GPIO5", "W11 output WR_R is wired to box/DO9"),
        ("box/DI2", "bix/DI2", "pi/GPIO5", "unknown device 'bix'"),
        ("  port:", "  prot:", "prot:", "did you mean port?"),
        ("\nio:", "\ngateway: pi.local\nio:", "pi.local", "not one numeric IP address"),
        ("\nio:", "\ntls: {ixl: {}}\nio:", "tls:", "unknown TLS link 'ixl'"),
    ],
)
def test_one_mistake_gives_one_message_at_its_line(tmp_path, old, new, at, cause):
    path = tmp_path / "bench.yaml"
    path.write_text(text := EXAMPLE.read_text().replace(old, new))
    (problem,) = refusals(path)
    assert cause in problem.cause
    assert problem.file == str(path)
    assert at in text.splitlines()[problem.line - 1]


@pytest.mark.parametrize("command", [["run", "--bench"], ["check-wiring", "--local", "--yes"]])
def test_the_commands_tell_of_a_faulty_file(tmp_path, capsys, command):
    path = tmp_path / "bench.yaml"
    path.write_text(EXAMPLE.read_text().replace("drives:", "drivse:"))
    assert main([*command, str(path)]) == 2
    assert capsys.readouterr().err.startswith(f"{path}:17: unknown key 'drivse'")


def test_a_gateway_that_listens_on_every_address_needs_one_given(tmp_path):
    link = rasta() | {"channels": [{"local": "0.0.0.0:8888", "remote": "127.0.0.1:9998"}]}
    config = site(tmp_path, {"ixl": link}, S1=element("three-aspect"))
    (problem,) = refusals(bench_file(config))
    assert "add `gateway: ADDRESS`" in problem.cause
    (channel,) = read_bench(bench_file(config, gateway="127.0.0.2")).bearers["ixl"]
    assert channel.local == Address("127.0.0.2", 8888)


def test_a_tls_link_needs_the_interlockings_files(tmp_path):
    config = tmp_path / "cabinet.yaml"
    config.write_text((ETC / "rasta-tls.yaml").read_text())
    (problem,) = refusals(bench_file(config))
    assert "uses TLS" in problem.cause


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("plant", "relays", None),
        ("/W21.", "/frog.", None),
        ("127.0.0.1", "127.0.0.7", None),
        ("cab.tty", "/dev/ttyUSB0", None),
        ("cabinet: north-throat", "cabinet: south", "the bench is wired to south"),
        ("move_timeout: 8s", "move_timeout: 9s", "differs in W21"),
        ("W11", "W12", "differs in W11"),
        ("local_id: 0x61", "local_id: 0x62", "differs in link ixl"),
        ("caution: 45", "caution: 40", "differs in the cab bus"),
    ],
)
def test_cabinets_are_alike_apart_from_their_terminals_and_addresses(tmp_path, old, new, cause):
    shipped, wired = ETC / "north-throat.yaml", tmp_path / "wired.yaml"
    assert old in shipped.read_text()
    wired.write_text(shipped.read_text().replace(old, new))
    found = difference(load(shipped), load(wired))
    assert cause in found if cause else found is None
