import pytest

from gateway.cabinet.view import views
from gateway.protocols.sci import messages as m
from gateway.times import MS, SECOND
from hil_rig.kinds.track.verbs import force_clear
from tests.links import reports
from tests.probes import logged
from tests.sites import rasta, train_detection

TDS = train_detection(
    {"A": "relay back power reset reset_back resettable", "B": "relay reset", "T": "relay"}
)
MISCOUNTED = "inject miscount A; repair miscount A; inject miscount B; repair miscount B; wait 1s"


def told(bench, section):
    """Bytes 43, 44, 48 and 49 of each report."""
    return [
        (x.occupancy.value, 1 + x.can_be_cleared, x.disturbance.value, x.trigger.value)
        for x in reports(bench, section, m.OccupancyStatus)
    ]


def pulses(bench):
    edges = [x.time for x in bench.trace if x.kind == "coil"]
    return [(off - on) // MS for on, off in zip(edges[::2], edges[1::2], strict=True)]


VACANT, OCCUPIED, CLEARED = (1, 1, 0xFF, 0xFF), (2, 1, 0xFF, 0xFF), (1, 1, 0xFF, 2)


def test_the_trigger_comes_once_and_not_with_later_news_or_a_start_up(play):
    bench = play(
        f"""{MISCOUNTED}; force-clear A conditional; wait 1s
        inject open-contact A A.power; wait 100ms; disconnect TDS; wait 100ms; connect TDS; wait 1s
        """,
        TDS=TDS,
    )
    assert [x for x in told(bench, "A") if x != OCCUPIED] == [
        *(VACANT, (2, 2, 0xFF, 0xFF), CLEARED),
        *(VACANT, VACANT),
    ]
    assert {x.filling_level for x in reports(bench, "A", m.OccupancyStatus)} == {b"\xff\xff"}
    assert logged(bench, "TDS: A was sent ForceClear FC-C, and is being reset")
    assert logged(bench, "TDS: A vacant after the reset")


@pytest.mark.parametrize("section", "AB")
def test_each_reset_of_a_vacant_section_is_answered(play, section):
    bench = play(f"force-clear {section} unconditional; wait 1s;" * 2, TDS=TDS)
    assert told(bench, section) == [VACANT, CLEARED, CLEARED]
    assert pulses(bench) == [500, 500]


def test_bl3_has_byte_44_and_no_trigger(play):
    bench = play(
        f"{MISCOUNTED}; expect resettable A yes; force-clear A conditional; wait 1s",
        links={"ixl": rasta(dialect="bl3")},
        TDS=TDS,
    )
    assert told(bench, "A")[-1] == VACANT


def test_a_lost_device_is_a_technical_matter_but_a_track_circuit_keeps_its_bytes(play):
    bench = play(
        """inject dead-device plant; wait 100ms
        force-clear B unconditional; expect rejected B technical
        force-clear T unconditional; expect rejected T operational
        never coil TDS B.reset on; repair dead-device plant; wait 3s""",
        TDS=TDS,
    )
    assert told(bench, "B") == [VACANT, (3, 1, 2, 4), VACANT]
    assert told(bench, "T") == [VACANT, (3, 1, 0xFF, 4), VACANT]
    assert logged(bench, "B was sent ForceClear FC-U, and is not reset: an input cannot be read")


@pytest.mark.parametrize(
    ("receiver", "command"),
    [
        *(("A", m.ForceClear(mode)) for mode in list(m.ClearMode)[2:]),
        *(("A", x) for x in (m.UpdateFillingLevel(), m.LiftClearRestriction(), m.Cancel())),
        ("B", m.ForceClear(m.ClearMode.FC_C)),
        ("TDS", m.ForceClear(m.ClearMode.FC_U)),
    ],
)
def test_any_other_command_is_rejected(play, receiver, command):
    bench = play(MISCOUNTED, TDS=TDS)
    bench.command(receiver, command)
    bench.run_for(SECOND)
    assert reports(bench, receiver, m.CommandRejected) == [m.CommandRejected(m.Cause.OPERATIONAL)]
    assert pulses(bench) == []


def test_commands_that_waited_through_a_stall_give_one_pulse(play):
    bench = play(f"stall 300ms; {'force-clear B unconditional;' * 3} wait 3s", TDS=TDS)
    assert pulses(bench) == [500]
    assert len(reports(bench, "B", m.CommandRejected)) == 2


def test_fc_c_that_waited_is_judged_by_the_contact_as_it_is_now(play):
    steps = "stall 300ms; force-clear A conditional; wait 100ms; occupy A; expect rejected A"
    assert pulses(play(f"{MISCOUNTED}; {steps}", TDS=TDS)) == []


def test_after_a_stall_neither_the_pulse_nor_a_train_waits_for_a_contact_to_settle(play):
    bench = play(
        """occupy A; wait 1s; force-clear B unconditional; wait 400ms
        stall 200ms; vacate A; occupy T; wait 203ms; expect occupancy T occupied within 0s""",
        TDS={**TDS, "debounce": "100ms"},
    )
    assert pulses(bench) in ([599], [600])


@pytest.mark.parametrize("stall", [470, 490, 700])
def test_a_stall_while_the_relay_drops_is_not_taken_for_a_weld(play, stall):
    play(
        f"""never alarm TDS; never occupancy A disturbed
        force-clear A unconditional; wait 510ms; stall {stall}ms; expect cleared A within 1s""",
        TDS=TDS,
    )


@pytest.mark.parametrize("ending", ["maintenance TDS", "disconnect TDS", "daemon stop"])
def test_a_pulse_ends_with_the_connection(play, ending):
    bench = play(f"force-clear B unconditional; wait 100ms; {ending}; wait 12s", TDS=TDS)
    assert pulses(bench) in ([99], [100])


def test_the_dead_man_ends_a_pulse_that_a_stall_would_lengthen(play):
    steps = "wait 1s; force-clear B unconditional; wait 50ms; stall 1s; wait 5s"
    (length,) = pulses(play(steps, TDS=TDS, dead_man="100ms"))
    assert length <= 300


def test_a_restart_does_not_forget_a_relay_that_was_up_unasked(play):
    play(
        """occupy A; wait 1s; never occupancy A vacant
        inject false-feed A A.reset; wait 50ms; repair false-feed A A.reset; wait 1s
        daemon kill; daemon start; expect occupancy A disturbed within 10s for 1s""",
        TDS=TDS,
    )


@pytest.mark.parametrize("section", "AB")
@pytest.mark.parametrize("then", ["wait 1s", "daemon kill; daemon start"])
def test_a_train_that_comes_while_a_stall_holds_the_reset_is_not_lost(play, section, then):
    play(
        f"""force-clear {section} unconditional; wait 100ms; stall 1200ms
        wait 600ms; occupy {section}; wait 100ms; {then}
        expect occupancy {section} disturbed within 10s for 3s""",
        TDS=TDS,
    )


def test_status_tells_of_the_reset_only_where_there_is_one(play):
    bench = play(MISCOUNTED, TDS=TDS)
    force_clear(bench, "B")
    bench.run_for(10 * MS)
    assert dict(views(bench.cabinet, lambda _: None))["elements"]["sections"] == [
        {"name": "A", "state": "occupied", "resetting": False, "resettable": True},
        {"name": "B", "state": "occupied", "resetting": True, "resettable": False},
        {"name": "T", "state": "vacant"},
    ]
