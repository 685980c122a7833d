"""Each fault of a working module, and the recovery from it."""

import pytest

from tests.drivers.canopen.terms import assert_recovers, changes, frame, freeze, on, only
from tests.drivers.canopen_node import everything, nothing

BUS_OFF = "bus-off; check the cable, its terminators and the bit rate"
EVENTS = {
    "it has restarted; check its supply": lambda bench: bench.module.boot(),
    "emergency 0x2320 (output short-circuited)": lambda bench: bench.module.emergency(0x2320),
    "it has left operational: it is pre-operational": lambda b: b.module.hear(frame(0, 0x80, 0)),
    "it has left operational: it is stopped": lambda bench: bench.module.hear(frame(0, 2, 5)),
    "it sent 1 bytes of inputs, not 2": lambda bench: bench.cable.deliver(frame(0x185, 1)),
    BUS_OFF: lambda bench: bench.cable.deliver(frame(0x40, is_error_frame=True)),
    "the CAN controller overflowed and lost frames": lambda bench: bench.cable.deliver(
        frame(0x04, 0, 1, is_error_frame=True)
    ),
    "another device uses the gateway's node id 127; set gateway_node to a free one": lambda b: (
        b.cable.deliver(frame(0x77F, 5))
    ),
}


@pytest.mark.parametrize("cause", EVENTS)
def test_each_event_is_named_and_recovered_from(bench, cabinet, module, picked, cause):
    EVENTS[cause](bench)
    assert_recovers(cabinet, module, cause)


def test_other_traffic_changes_nothing(bench, cabinet, module, picked):
    for message in [
        frame(0x186, 0, 0),
        frame(0x706, 0),
        frame(0x085, *bytes(8)),
        frame(0x185, 0, 0, is_extended_id=True),
        frame(0x705, is_remote_frame=True),
        frame(0x085, 0x10, 0x08, is_error_frame=True),
    ]:
        bench.cable.deliver(message)
    cabinet.run(5)
    assert (len(cabinet.readings), cabinet.losses, changes(module)) == (1, [], [])


def test_a_lost_heartbeat(cabinet, module, picked):
    module.mute = only(0x705)
    cabinet.run(0.33)
    assert (cabinet.levels, on(module)) == ({}, set())
    cabinet.run(3)
    module.mute = nothing
    assert_recovers(cabinet, module, "no heartbeat in 300 ms")


def test_a_module_stays_out_of_use_while_its_error_stands(cabinet, module, picked):
    module.emergency(0x3200, register=0x05)
    cabinet.run(3)
    assert cabinet.losses == [
        "node 5 on can0: emergency 0x3200 (voltage)",
        "node 5 on can0: its error register (0x1001:0) reads 0x5, not 0x0",
    ]
    assert not cabinet.levels
    module.emergency(0)
    cabinet.run(0.5)
    assert cabinet.levels


def test_link_down(bench, cabinet, module, picked):
    bench.fail()
    cabinet.run(2)
    assert not on(module)
    bench.mend()
    assert_recovers(cabinet, module, "the link is down")


@pytest.mark.parametrize("queue_length", [3, 10, 1000])
def test_stale_frames_in_the_send_queue_pick_nothing(bench, cabinet, module, picked, queue_length):
    bench.cable.cut, bench.cable.queue_length = True, queue_length
    picked.write("DO11", True)
    cabinet.run(5)
    assert frame(0x205, 2, 4).data in [message.data for message in bench.cable.queue]
    bench.cable.cut = False
    cause = cabinet.losses[0].partition(": ")[2]
    assert cause.startswith("the send queue is full" if queue_length == 3 else "no ")
    assert_recovers(cabinet, module, cause)


@pytest.mark.parametrize("first_act", ["write", "read"])
def test_a_frozen_gateway_trusts_nothing_old(cabinet, module, picked, first_act):
    module.set_input("DI16", True)
    freeze(cabinet, 1)
    module.set_input("DI16", False)
    if first_act == "write":
        picked.write("DO11", True)
    cabinet.run(0.02)
    assert "the gateway was held up for 1" in cabinet.losses[0]
    assert_recovers(cabinet, module, cabinet.losses[0].partition(": ")[2])
    assert not any(reading.get("DI16") for reading in cabinet.readings)


def test_a_short_stall_is_no_fault(cabinet, module, picked):
    for _ in range(20):
        freeze(cabinet, 0.17)
        cabinet.run(0.13)
    assert (cabinet.losses, changes(module)) == ([], [])


def test_a_break_whose_pdo_is_lost_is_found_within_a_heartbeat(cabinet, module, picked):
    module.mute = only(0x185)
    module.set_input("DI1", False)
    cabinet.run(0.13)
    assert (cabinet.levels["DI1"], cabinet.losses) == (False, [])


def test_a_late_reply_does_not_undo_a_newer_pdo(bench, cabinet, module, picked):
    held = []
    module.mute = lambda message: message.arbitration_id == 0x585 and not held.append(message)
    while not held:
        cabinet.run(0.01)
    module.mute = nothing
    module.set_input("DI1", False)
    bench.cable.deliver(held[0])
    cabinet.run()
    assert cabinet.readings[1:] == [{"DI1": False}]


def test_inputs_that_cannot_be_read_again_are_unknown(cabinet, module, picked):
    module.mute = only(0x585)
    cabinet.run(0.43)
    assert "no answer about its inputs (0x6000:1)" in cabinet.losses[0]


def test_a_lost_output_pdo_is_made_good_within_a_heartbeat(cabinet, module, picked):
    module.deaf = everything
    picked.write("DO2", False)
    module.deaf = nothing
    cabinet.run(0.11)
    assert (on(module), cabinet.losses) == (set(), [])


def test_an_output_that_does_not_follow_is_turned_off_another_way(cabinet, module, picked):
    module.deaf = only(0x205)
    picked.write("DO2", False)
    cabinet.run(0.25)
    assert not on(module)
    module.deaf = nothing
    assert_recovers(cabinet, module, "DO2 does not follow its commands")


@pytest.mark.parametrize("active_low", [False, True])
@pytest.mark.parametrize("after", range(0, 100, 20))
@pytest.mark.parametrize("boot_up_is_heard", [False, True])
def test_a_module_that_restarts_and_starts_itself_gets_no_output_back(
    cabinet, module, active_low, after, boot_up_is_heard
):
    cabinet.open(active_low=active_low).write("DO2", True)
    cabinet.run(after / 1000)
    module.mute = nothing if boot_up_is_heard else everything
    module.boot()
    module.mute = nothing
    module.local.set_data(0x1017, 0, bytes([100, 0]))
    module.local.set_data(0x6206, 1, b"\xff")  # so a stop would pick an active-low relay again
    module.hear(frame(0, 1, 5))
    module.history.clear()
    cabinet.run(1)
    (cause,) = cabinet.losses
    assert ("has restarted" if boot_up_is_heard else "has forgotten its heartbeat watch") in cause
    assert changes(module) == ([("DO2", True), ("DO11", True)] if active_low else [])
    assert cabinet.levels
    assert module.setting(0x1016, 1) == 0x7F_012C


def test_a_watch_that_another_tool_turns_off_is_noticed(cabinet, module, picked):
    module.local.set_data(0x1016, 1, bytes(4))
    cabinet.run(0.13)
    assert not on(module)
    assert_recovers(cabinet, module, "it has forgotten its heartbeat watch; check its supply")


def test_an_old_input_pdo_that_arrives_during_recovery_proves_nothing(
    bench, cabinet, module, picked
):
    module.emergency(0x5000)
    module.set_input("DI1", False)
    cabinet.run(0.02)
    cabinet.readings.clear()
    while module.state != "OPERATIONAL":
        bench.cable.deliver(frame(0x185, 0xFF, 0xFF))
        cabinet.run(0.01)
    cabinet.run(1)
    assert cabinet.readings == [{"DI1": False, "DI16": False}]


@pytest.mark.parametrize("cause", [cause for cause in EVENTS if "restarted" not in cause])
def test_no_fault_picks_an_active_low_relay(bench, cabinet, module, cause):
    cabinet.open(active_low=True).write("DO2", True)
    module.history.clear()
    EVENTS[cause](bench)
    cabinet.run(1)
    assert (len(cabinet.losses), changes(module)) == (1, [("DO2", True)])
    assert cabinet.levels
