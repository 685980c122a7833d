"""A contact that has been caught lying proves nothing until it has been seen to work."""

import pytest

from hil_rig.kinds.point.verbs import move, position_of
from tests.sites import CHANNELS, element, generic_io, train_detection

NS, MJ81 = element("ns"), element("mj81-parallel")
RESTART = "daemon kill; daemon start; expect connection W up within 5s"
TWO_CONTACTS = """
version: 1
control: {coils: {normal: WR_N, reverse: WR_R}, normal: WR_N, reverse: WR_R}
lock: {coil: WLR, up: WLR}
machines:
  machine: {normal: {JOIN: [NKR, NKR2]}, reverse: {JOIN: [RKR, RKR2]}}
"""


@pytest.fixture
def two_contacts(tmp_path):
    def make(join="all"):
        (tmp_path / "two.yaml").write_text(TWO_CONTACTS.replace("JOIN", join))
        return element("two.yaml", CHANNELS["ns"][0], f"{CHANNELS['ns'][1]} NKR2 RKR2")

    return make


def alarms(bench):
    return [alarm.text for alarm in bench.cabinet.alarms.values()]


@pytest.mark.parametrize("then", ["", RESTART, "move W reverse; wait 13s"])
@pytest.mark.parametrize("after", ["210ms", "400ms", "950ms"])
@pytest.mark.parametrize(("point", "contact"), [(NS, "RKR"), (MJ81, "pRKR"), (MJ81, "fRKR")])
def test_an_arrival_that_comes_too_soon_is_never_believed(play, point, contact, after, then):
    bench = play(
        f"""never position W reverse; move W reverse; wait {after}
        inject shorted-contact W {contact}; expect movement-failed W within 100ms
        expect coils W none within 0s; wait 2s; {then}; wait 2s""",
        W=point,
    )
    assert any(f"{contact} may be stuck made" in text for text in alarms(bench))


@pytest.mark.parametrize("after", range(0, 200, 20))
@pytest.mark.parametrize("point", [NS, element("ns", "WR WLR"), element("four-wire")])
def test_a_liar_is_remembered_if_the_daemon_dies_in_a_throw_away_from_it(play, point, after):
    play(
        f"""move W reverse; wait 4s; never position W normal; move W normal; wait 300ms
        inject shorted-contact W NKR; expect movement-failed W within 100ms; wait 200ms
        move W reverse; wait {after}ms; {RESTART}; wait 1s""",
        W=point,
    )


@pytest.mark.parametrize("gap", range(0, 200, 20))
@pytest.mark.parametrize("back", ["", "move W normal; wait 200ms; move W reverse"])
@pytest.mark.parametrize("point", [NS, element("ns", "WR WLR"), element("four-wire")])
def test_so_is_a_detection_that_has_not_broken_wherever_wr_is_left(play, point, back, gap):
    play(
        f"""inject shorted-contact W NKR; move W reverse; wait 1500ms; never position W normal
        {back}; wait {gap}ms; {RESTART}; wait 1s""",
        W=point,
    )


def test_a_mended_contact_is_believed_once_it_has_been_seen_open(play):
    bench = play(
        """move W reverse; wait 500ms; inject shorted-contact W RKR
        expect alarm W "machine cannot have reached reverse in less than 1 s (RKR made)"
        wait 1s; repair shorted-contact W RKR; move W reverse
        expect position W reverse within 3s; expect lies W reverse within 0s; wait 1s""",
        W=NS,
    )
    assert alarms(bench) == []


def test_losing_sight_of_a_liar_does_not_clear_it(play):
    play(
        """never position W reverse; move W reverse; wait 500ms; inject shorted-contact W RKR
        wait 1s; inject dead-device plant; wait 1s; repair dead-device plant; wait 1s""",
        W=NS,
    )


def test_the_least_time_holds_across_a_change_of_mind(play):
    play(
        """never position W reverse; move W reverse; wait 400ms; move W normal; wait 100ms
        move W reverse; wait 300ms; inject shorted-contact W RKR; wait 1s""",
        W=NS,
    )


@pytest.mark.parametrize(
    "interruption",
    [
        "move W normal",
        f"{RESTART}; move W normal",
        f"move W normal; wait 300ms; {RESTART}",
        "inject dead-device plant; wait 1s; repair dead-device plant; wait 1s; move W normal",
        "wait 3s; move W normal",
    ],
)
def test_detection_that_never_broke_proves_no_return(play, interruption):
    bench = play(
        f"""inject shorted-contact W NKR; move W reverse; wait 1500ms; never position W normal
        {interruption}; wait 14s""",
        W=NS,
    )
    assert any("NKR may be stuck made" in text for text in alarms(bench))


@pytest.mark.parametrize("after", [30, 80, 130, 200, 350])
@pytest.mark.parametrize("fault", ["", "inject shorted-contact W NKR"])
def test_a_throw_commanded_back_at_once_is_run_home_and_then_believed(play, fault, after):
    bench = play(
        f"""{fault}; never movement-failed W; move W reverse; wait {after}ms; move W normal
        wait 110ms; expect position W normal; expect lies W normal within 0s
        expect coils W none within 700ms; wait 1s""",
        W=NS,
    )
    assert alarms(bench) == []


def test_short_runs_add_up_and_the_run_home_is_as_long_as_all_of_them(play):
    out = "move W reverse; wait 480ms; inject dead-device plant; wait 1s; repair dead-device plant"
    play(
        f"""inject shorted-contact W NKR; {out}; wait 1s; {out}; wait 1s; {out}; wait 1s
        move W normal; expect position W normal within 3s; expect lies W normal within 0s""",
        W=NS,
    )


def test_a_machine_that_never_started_must_be_thrown_away_and_back(play):
    bench = play(
        """inject no-motor-power W; move W reverse; expect movement-failed W within 13s
        repair no-motor-power W; wait 1s; move W normal; never position W normal for 13s
        expect alarm W "did not prove normal in 12 s, not trusted: NKR"
        move W reverse; expect position W reverse within 4s
        move W normal; expect position W normal within 4s; wait 1s""",
        W=NS,
    )
    assert alarms(bench) == []


def test_two_contacts_that_never_broke_are_believed(play):
    play(
        """inject no-motor-power W; move W reverse; expect movement-failed W within 13s
        wait 1s; move W normal; expect position W normal""",
        W=element("ns-checked"),
    )


def test_a_point_that_was_run_through_can_be_set_to_where_it_lies(play):
    play(
        "inject run-through W machine; wait 1s; move W reverse; expect position W reverse",
        W=NS,
    )


@pytest.mark.parametrize("contact", ["WR_R", "RKR"])
def test_the_contact_that_was_proving_the_position_is_not_blamed(play, contact):
    bench = play(
        f"""inject shorted-contact W {contact}; expect alarm W "{contact} may be stuck made"
        repair shorted-contact W {contact}; expect position W normal within 10ms""",
        W=NS,
    )
    assert alarms(bench) == []


def test_a_shorted_contact_of_wr_proves_no_direction(play):
    play(
        """never position W reverse; inject shorted-contact W WR_R; wait 100ms; move W reverse
        expect movement-failed W; inject run-through W machine; wait 1s""",
        W=NS,
    )


def test_with_both_ends_made_at_the_start_neither_is_believed(play):
    play(
        f"""inject shorted-contact W NKR; inject run-through W machine; wait 100ms; daemon kill
        repair run-through W machine; inject shorted-contact W RKR; daemon start; wait 3s
        never position W normal; repair shorted-contact W RKR; wait 1s; {RESTART}""",
        W=NS,
    )


@pytest.mark.parametrize("join", ["all", "any"])
@pytest.mark.parametrize("fault", ["shorted-contact W RKR", "open-contact W NKR2"])
def test_contacts_that_should_move_together_are_compared(play, two_contacts, join, fault):
    play(f'inject {fault}; expect alarm W "may be stuck" within 600ms', W=two_contacts(join))


def test_a_difference_shorter_than_prove_time_is_no_fault(play, two_contacts):
    play(
        """never alarm W "may be stuck"; inject shorted-contact W RKR; wait 450ms
        repair shorted-contact W RKR; wait 100ms; inject shorted-contact W RKR2; wait 450ms
        repair shorted-contact W RKR2""",
        W=two_contacts(),
    )


def test_the_alarm_of_a_difference_lasts_until_both_contacts_have_worked(play, two_contacts):
    bench = play(
        """inject shorted-contact W RKR; wait 1s; move W reverse
        expect movement-failed W within 10ms; expect coils W none for 1s
        expect position W normal within 0s; repair shorted-contact W RKR; wait 1s""",
        W=two_contacts(),
    )
    assert alarms(bench) == ["not trusted: RKR2 may be stuck open and has yet to be seen made"]
    move(bench, "W", "reverse")
    bench.run_until(lambda: position_of(bench, "W") == "reverse")
    assert alarms(bench) == []


def test_a_second_short_cannot_join_the_first(play, two_contacts):
    play(
        """inject shorted-contact W NKR; inject trailing W machine; wait 1s
        never position W normal; inject shorted-contact W NKR2; wait 1s""",
        W=two_contacts(),
    )


@pytest.mark.parametrize("restart", ["", "daemon kill; daemon start; wait 3s"])
def test_a_front_contact_that_stayed_made_under_a_train_proves_no_vacancy(play, restart):
    bench = play(
        f"""inject shorted-contact D T.relay; occupy T; expect occupancy T disturbed
        never occupancy T vacant; inject open-contact D T.back; wait 1s; {restart}; vacate T
        expect occupancy T disturbed for 1s""",
        D=train_detection({"T": "relay back"}),
    )
    assert alarms(bench) == [
        "T disturbed: not trusted: T.relay may be stuck made and has yet to be seen open"
    ]


def test_a_section_is_vacant_again_after_a_train_has_worked_both_contacts(play):
    bench = play(
        """inject shorted-contact D T.back; wait 1s; repair shorted-contact D T.back
        expect occupancy T disturbed for 1s; occupy T; expect occupancy T occupied for 300ms
        vacate T; expect occupancy T vacant""",
        D=train_detection({"T": "relay back"}),
    )
    assert alarms(bench) == []


def test_a_back_contact_that_did_not_make_keeps_its_alarm_while_the_section_is_vacant(play):
    bench = play(
        "inject open-contact D T.back; occupy T; wait 1s; vacate T; expect occupancy T vacant",
        D=train_detection({"T": "relay back"}),
    )
    assert alarms(bench) == ["T not trusted: T.back may be stuck open and has yet to be seen made"]


def test_a_pair_of_a_generic_input_is_not_on_by_a_wire_that_may_be_shorted(play):
    gate = {"name": "gate", "equivalent": "plant/gate2"}
    bench = play(
        """inject shorted-contact IO gate; expect input IO gate disturbed
        never input IO gate on; switch IO gate on; wait 1s; daemon kill; daemon start; wait 3s""",
        IO=generic_io(inputs=[gate]),
    )
    assert alarms(bench) == [
        "input gate: not trusted: gate may be stuck made and has yet to be seen open"
    ]


@pytest.mark.parametrize("restart", ["", "daemon kill; daemon start; wait 3s"])
def test_a_shorted_stop_lamp_proof_does_not_hide_a_dark_signal(play, restart):
    play(
        f"""inject shorted-contact S red; show S proceed; expect alarm S "red may be stuck made"
        expect aspect S none; never aspect S stop; {restart}; inject dead-lamp S red; wait 1s""",
        S=element("three-aspect"),
    )


@pytest.fixture
def own_type(tmp_path):
    def make(normal="NKR", reverse="RKR", lock="WLR", more=""):
        (tmp_path / "own.yaml").write_text(
            TWO_CONTACTS.split("lock:")[0]
            + f"lock: {{coil: WLR, up: {lock}}}\nmin_travel: 1s\n"
            + f"machines: {{machine: {{normal: {normal}, reverse: {reverse}}}}}\n"
        )
        return element("own.yaml", CHANNELS["ns"][0], f"{CHANNELS['ns'][1]} {more}")

    return make


SOUND_THROWS = """never alarm W; move W reverse; expect position W reverse within 4s; wait 1s
    move W normal; expect position W normal within 4s; wait 1s"""
SHARING = pytest.mark.parametrize(
    "ends",
    [
        ("{all: [NKR, {not: RKR}]}", "{all: [RKR, {not: NKR}]}", "WLR", ""),
        ("{all: [NKR, LK]}", "{all: [RKR, LK]}", "WLR", "LK"),
        ("{all: [NKR, WR_N]}", "{all: [RKR, WR_R]}", "WLR", ""),
    ],
)


@SHARING
@pytest.mark.parametrize("when", ["", "move W reverse; wait 200ms", "move W reverse; wait 500ms"])
def test_a_shared_or_borrowed_contact_hides_no_liar(play, own_type, ends, when):
    play(
        f"""never position W reverse; {when}; inject shorted-contact W RKR
        expect alarm W "RKR may be stuck made"; wait 1s; move W reverse; wait 14s""",
        W=own_type(*ends),
    )


@SHARING
def test_nor_does_it_cast_doubt_on_a_sound_point(play, own_type, ends):
    play(SOUND_THROWS, W=own_type(*ends))


def test_nor_does_one_contact_that_tells_the_two_ends_apart(play, own_type):
    play(SOUND_THROWS, W=own_type("{all: [NKR, {not: RKR}]}", "{all: [NKR, RKR]}"))


def test_a_second_contact_is_compared_beside_a_borrowed_one(play, own_type):
    ends = "{all: [NKR, NKR2, {not: RKR}]}", "{all: [RKR, RKR2, {not: NKR}]}"
    steps = 'inject shorted-contact W RKR2; expect alarm W "RKR2 may be stuck made"'
    play(steps, W=own_type(*ends, more="NKR2 RKR2"))


def test_parallel_contacts_of_a_relay_are_compared_while_it_is_up(play, own_type):
    point = own_type(lock="{any: [WLR, WLR2]}", more="WLR2")
    play(SOUND_THROWS, W=point)
    bench = play("inject open-contact W WLR2; move W reverse; wait 5s", W=point)
    assert position_of(bench, "W") == "reverse"
    assert alarms(bench) == ["not trusted: WLR2 may be stuck open and has yet to be seen made"]
