"""A lamp that will not go out: the picture is the most restrictive that the relays can give."""

import pytest

from tests.sites import CHANNELS, element

PLAIN = "three-aspect", "four-aspect", "five-aspect"
CHECKED = tuple(f"{kind}-checked" for kind in PLAIN)
WHATEVER_HAPPENS = pytest.mark.parametrize(
    "then",
    [
        "show S stop",
        "show S caution",
        "show S stop dark; wait 1s; show S stop",
        "disconnect S",
        "maintenance S",
        "inject link-cut ixl",
    ],
)
WELDED_GREEN = "inject welded-relay S green; show S proceed; expect aspect S proceed; show S stop"


def with_dark(kind):
    return element(kind, f"{CHANNELS[kind][0]} dark")


def alarms(bench):
    return [alarm.text for alarm in bench.cabinet.alarms.values()]


@WHATEVER_HAPPENS
@pytest.mark.parametrize("kind", PLAIN)
def test_the_dark_relay_puts_out_a_welded_green_for_good(play, kind, then):
    play(
        f"""{WELDED_GREEN}; expect lamps S none within 600ms; never lamp S green lit
        expect aspect S none; {then}; wait 4s; expect coils S dark within 0s""",
        S=with_dark(kind),
    )


@WHATEVER_HAPPENS
@pytest.mark.parametrize("kind", PLAIN)
def test_with_a_dark_relay_a_falsely_fed_green_never_shows_alone(play, kind, then):
    play(
        f"""never lamps S green; show S caution; expect aspect S caution; inject false-feed S green
        expect lamps S none within 200ms; {then}; expect lamps S none for 4s""",
        S=with_dark(kind),
    )


@WHATEVER_HAPPENS
@pytest.mark.parametrize("kind", PLAIN)
def test_without_one_a_welded_green_gets_a_yellow_for_good(play, kind, then):
    play(
        f"""{WELDED_GREEN}; expect lamps S yellow green within 600ms; {then}
        expect lamps S yellow green for 4s""",
        S=element(kind),
    )


@WHATEVER_HAPPENS
@pytest.mark.parametrize("kind", CHECKED)
def test_the_isolator_gives_stop(play, kind, then):
    play(
        f"""{WELDED_GREEN}; expect lamps S red within 50ms; wait 1s; {then}
        expect lamps S red for 4s""",
        S=element(kind),
    )


@pytest.mark.parametrize("first", ["", "show S stop; wait 100ms;", "disconnect S; wait 100ms;"])
@pytest.mark.parametrize(
    ("kind", "aspect", "fails", "alone"),
    [
        ("four-aspect-checked", "reduce", "yellow", "green"),
        ("five-aspect-checked", "reduce", "yellow", "green"),
        ("five-aspect-checked", "alert", "yellow2", "yellow"),
    ],
)
def test_a_lamp_that_is_left_alone_does_not_wait_for_a_welded_isolator(
    play, kind, aspect, fails, alone, first
):
    play(
        f"""show S {aspect}; expect aspect S {aspect}; inject welded-relay S ISR; {first}
        inject dead-lamp S {fails}; expect lamp S {alone} dark within 150ms for 2s""",
        S=element(kind),
    )


def test_a_welded_yellow_becomes_double_yellow_and_never_gets_a_green(play):
    steps = "inject welded-relay S yellow; show S caution; wait 1s; show S stop; wait 1s"
    play(
        f"{steps}; expect lamps S yellow yellow2 for 2s; expect aspect S alert", S=element(PLAIN[2])
    )
    play(f"{steps}; expect lamps S yellow for 2s; expect coils S none", S=element(PLAIN[1]))


def test_another_lamp_stands_in_for_a_dead_yellow(play):
    play(
        f"inject dead-lamp S yellow; {WELDED_GREEN}; expect lamps S yellow2 green within 2s for 2s",
        S=element("five-aspect"),
    )


@pytest.mark.parametrize("aspect", ["alert", "caution"])
def test_the_commanded_yellows_are_kept_beside_a_stray_green(play, aspect):
    play(
        f"""show S {aspect}; expect aspect S {aspect}; inject false-feed S green
        expect lamp S green lit; expect lamp S yellow lit for 3s; expect aspect S none within 0s""",
        S=element("five-aspect"),
    )


@pytest.mark.parametrize("stop", ["show S stop", "disconnect S"])
@pytest.mark.parametrize(
    ("fault", "lamps"), [("false-feed", "yellow green"), ("shorted-contact", "red")]
)
def test_at_a_stop_command_the_stop_lamp_decides(play, fault, lamps, stop):
    play(
        f"""show S caution; expect aspect S caution; inject {fault} S green; wait 1s; {stop}
        expect coils S none; wait 100ms; expect lamps S {lamps} within 500ms for 3s""",
        S=element("four-aspect"),
    )


@pytest.mark.parametrize("aspect", ["stop", "caution", "reduce", "proceed"])
def test_a_shorted_proof_does_not_leave_the_signal_dark(play, aspect):
    play(
        f"""show S {aspect}; wait 1s; inject shorted-contact S green; wait 1s; show S stop
        expect lamps S red within 1.2s for 3s""",
        S=with_dark("four-aspect"),
    )


def test_a_proof_that_outlasts_the_dark_relay_is_no_reason_to_keep_the_yellow(play):
    play(
        """show S caution; wait 1s; inject shorted-contact S green
        expect lamps S red within 700ms for 2s""",
        S=with_dark("four-aspect"),
    )


def test_a_dark_relay_that_is_dead_is_given_up_for_the_yellow(play):
    play(
        f"""inject dead-relay S dark; {WELDED_GREEN}; expect lamps S yellow green within 2s for 2s
        expect coils S yellow within 0s""",
        S=with_dark("four-aspect"),
    )


@pytest.mark.parametrize("restart", ["", "daemon kill; daemon start; wait 3s"])
def test_a_shorted_green_proof_lights_no_yellow_when_the_stop_lamp_dies(play, restart):
    play(
        f"""never coil S yellow on; never aspect S proceed; inject shorted-contact S green; wait 1s
        inject dead-lamp S red; wait 2s; {restart}""",
        S=element("four-aspect"),
    )


def test_nor_when_the_stop_lamp_was_dead_before(play):
    play(
        """never coil S yellow on; never aspect S proceed; inject dead-lamp S red; wait 1s
        inject shorted-contact S green; wait 2s""",
        S=element("four-aspect"),
    )


def test_a_stop_lamp_that_has_been_mended_is_a_witness_again(play):
    play(
        """inject dead-lamp S red; wait 1s; repair dead-lamp S red; wait 1s
        inject false-feed S green; expect lamps S yellow green within 200ms; expect aspect S reduce
        repair false-feed S green; expect lamps S red within 200ms; expect aspect S stop""",
        S=element("four-aspect"),
    )


def test_only_a_command_that_allows_the_stray_lamp_lifts_the_darkness(play):
    bench = play(
        f"""{WELDED_GREEN}; wait 2s; show S proceed; expect lamps S green; expect lamps S none
        wait 1s; repair welded-relay S green; show S reduce; expect lamps S none for 1s
        show S proceed dark; expect lamps S none for 1s; show S proceed
        expect aspect S proceed for 1s; show S stop; expect aspect S stop""",
        S=with_dark("four-aspect"),
    )
    assert alarms(bench) == []


def test_the_dark_relay_is_held_while_an_input_cannot_be_read(connected):
    bench = connected(S=with_dark("three-aspect"))
    signal = bench.cabinet.controllers["S"].element
    for green, dead, coils in (True, (), {"dark"}), (None, (), {"dark"}), (None, ["dark"], set()):
        signal.sense({"red": False, "yellow": False, "green": green}, frozenset(dead), bench.now)
        assert signal.outputs == coils


@pytest.mark.parametrize("aspect", ["stop", "caution", "proceed"])
@pytest.mark.parametrize("kind", ["three-aspect", "three-aspect-checked"])
def test_a_sound_signal_goes_dark_from_any_aspect_and_comes_back(play, kind, aspect):
    play(
        f"""never alarm S; show S {aspect}; wait 1s; show S stop dark; expect aspect S dark for 1s
        expect lamps S none within 0s; show S {aspect}; expect aspect S {aspect} for 1s""",
        S=with_dark(kind),
    )


@pytest.mark.parametrize(
    ("fault", "alarm"),
    [
        ("false-feed S ISR", "isolator is up when it should be down (ISR made)"),
        ("false-feed S green", "green lamp proved when it should be dark (green_relay made)"),
        ("open-contact S green_back", "green lamp proved when it should be dark (green_back open)"),
        ("dead-relay S ISR", "isolator did not pick in 500 ms (ISR open)"),
    ],
)
def test_a_first_fault_of_a_checked_signal_keeps_it_at_stop(play, fault, alarm):
    bench = play(
        f"""never coil S yellow on; inject {fault}; wait 1s; show S caution
        expect lamps S red for 2s; expect coils S none within 0s""",
        S=element("three-aspect-checked"),
    )
    assert alarm in alarms(bench)


@pytest.mark.parametrize("after", range(10, 200, 15))
def test_a_sound_checked_signal_takes_a_change_of_mind_at_any_moment(play, after):
    play(
        f"""never alarm S; never lamps S green; show S reduce; wait {after}ms; show S stop
        wait {after}ms; show S caution; expect aspect S caution within 1.5s for 600ms
        expect coils S yellow ISR within 0s""",
        S=element("four-aspect-checked"),
    )


@pytest.mark.parametrize("after", range(45, 70, 5))
def test_no_yellow_is_lit_against_a_stop_lamp_that_proves(play, after):
    """The short proves green before its relay has picked, so the stop lamp seems to lie."""
    play(
        f"""show S caution; wait 1s; show S proceed; wait {after}ms; inject shorted-contact S green
        wait 2s; show S stop; expect lamps S red for 2s""",
        S=element("four-aspect"),
    )


def test_a_stop_lamp_proof_that_has_lied_does_not_excuse_a_stray_green(play):
    play(
        """inject shorted-contact S red; show S proceed; wait 2s; inject false-feed S green
        wait 200ms; expect lamps S none for 2s""",
        S=with_dark("three-aspect"),
    )


def test_the_yellow_is_not_put_out_to_ask_a_stop_lamp_that_is_dead(play):
    play(
        """never lamps S green; inject dead-lamp S red; wait 1s; show S caution; wait 1s
        inject false-feed S green; wait 1s; show S stop; expect lamps S yellow green for 2s""",
        S=element("four-aspect"),
    )


def test_a_stop_lamp_that_was_distrusted_is_not_taken_for_dead(play):
    play(
        """inject shorted-contact S red; show S caution; wait 900ms; repair shorted-contact S red
        wait 1s; show S proceed; wait 500ms; inject false-feed S green; show S stop
        expect lamps S yellow green for 2s""",
        S=element("three-aspect"),
    )
