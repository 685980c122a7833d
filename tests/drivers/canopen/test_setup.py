"""What a module is told, and must read back, before it is trusted with relays."""

import pytest
from canopen import SdoAbortedError

from drivers.canopen.driver import Canopen
from drivers.device import Line
from tests.drivers.canopen.terms import changes, freeze, on
from tests.drivers.canopen_node import everything, nothing


@pytest.mark.parametrize("active_low", [False, True])
def test_the_module_drops_its_relays_by_itself(cabinet, module, active_low):
    cabinet.open(active_low=active_low).write("DO11", True)
    assert (module.setting(0x1016, 1), module.setting(0x1017)) == (0x7F_012C, 100)
    assert module.outputs["DO11"] != active_low
    freeze(cabinet, 0.31)
    assert (module.outputs["DO2"], module.outputs["DO11"]) == (active_low, active_low)


@pytest.mark.parametrize(
    ("index", "sub", "value", "cause"),
    [
        (0x1000, 0, 0x20192, "it is not a CiA 401 I/O module: its device profile is 402"),
        (0x1016, 1, 0, "its heartbeat watch (0x1016:1) reads 0x0, not 0x7F012C"),
        (0x1017, 0, 0, "its heartbeat time (0x1017:0) reads 0x0, not 0x64"),
        (0x1029, 1, 1, "its error behaviour (0x1029:1) reads 0x1, not 0x0"),
        (0x6206, 2, 0, "its error mode (0x6206:2) reads 0x0, not 0x4"),
        (0x6207, 1, 2, "its error values (0x6207:1) reads 0x2, not 0x0"),
        (0x6202, 1, 2, "its output polarity (0x6202:1) reads 0x2, not 0x0"),
        (0x6002, 1, 1, "its input polarity (0x6002:1) reads 0x1, not 0x0"),
        (0x6200, 0, 1, "it has no DO11, only 8 such lines"),
        (0x1400, 1, 0x206, "its RPDO1 identifier (0x1400:1) reads 0x206, not 0x205"),
        (0x1800, 2, 1, "its TPDO1 transmission type (0x1800:2) reads 0x1, not 0xFF"),
        (0x1A00, 1, 0x60000208, "its TPDO1 mapping (0x1A00:1) reads 0x60000208, not 0x60000108"),
        (0x1600, 0, 1, "its RPDO1 maps 1 objects, for 2 bytes of lines"),
    ],
)
def test_a_module_that_reads_back_wrong_is_not_used(cabinet, module, index, sub, value, cause):
    fixed = {(index, sub): value}
    module.local.add_read_callback(lambda index, subindex, od: fixed.get((index, subindex)))
    cabinet.open().write("DO2", True)
    cabinet.run(2)
    assert cabinet.losses == [f"node 5 on can0: {cause}"]
    assert (cabinet.readings, changes(module)) == ([], [])
    fixed.clear()
    cabinet.run()
    assert cabinet.levels


@pytest.mark.parametrize("index", [0x1016, 0x1017, 0x6206, 0x6207])
def test_a_module_that_cannot_drop_its_relays_is_not_used(cabinet, module, index):
    def refuse(**write):
        if write["index"] == index:
            raise SdoAbortedError(0x06020000)

    module.local.add_write_callback(refuse)
    cabinet.open()
    assert f"(0x{index:04X}:" in cabinet.losses[0]
    assert cabinet.losses[0].endswith("SDO abort 0x06020000")
    assert not cabinet.readings


def test_modules_with_only_inputs_or_only_outputs(bench, cabinet):
    bench.cable.add(6, outputs=0).set_input("DI3", True)
    relays = bench.cable.add(7, inputs=0, outputs=64)
    cabinet.open(driver=Canopen("can0", 6), outputs=[], inputs=["di03"]).close()
    cabinet.open(driver=Canopen("can0", 7), outputs=["do64"], inputs=[]).write("do64", True)
    cabinet.run(2)
    assert (cabinet.readings, cabinet.losses, on(relays)) == ([{"di03": True}, {}], [], {"DO64"})


def test_a_cause_that_needs_a_person_follows_the_first(cabinet, module):
    module.deaf = everything
    cabinet.open(outputs=["DO17"])
    cabinet.run(2)
    module.deaf = nothing
    cabinet.run(2)
    assert ["no answer" in cabinet.losses[0], "no DO17" in cabinet.losses[1]] == [True, True]
    assert len(cabinet.losses) == 2


def test_an_output_wanted_too_early_is_not_dropped_in_silence(bench, cabinet, module):
    cabinet.device = bench.driver.open([Line("DO1")], [], cabinet.loop, cabinet)
    cabinet.device.write("DO1", True)
    cabinet.run()
    assert cabinet.losses == ["node 5 on can0: DO1 was wanted on before the module was ready"]
    assert (cabinet.readings, changes(module)) == ([{}], [])
