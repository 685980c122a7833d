"""Nothing begins to move once the link is down, and what waits for it does not grow old."""

import pytest

from gateway.protocols.sci.messages import PointPosition, Position
from gateway.times import MS
from tests.carriers import framed, ktcs
from tests.links import reports
from tests.sites import element, train_detection


@pytest.mark.parametrize("point", [element("ns"), element("ns", "WR WLR"), element("mj81-checked")])
@pytest.mark.parametrize("end", ["hang-up ixl", "disconnect W", "stall 300ms; hang-up ixl"])
def test_a_throw_that_has_not_unlocked_ends_with_the_link(play, point, end):
    steps = f"never motion W moving; move W reverse; wait 10ms; {end}; wait 1s; expect coils W none"
    play(steps, links={"ixl": ktcs()}, W=point)


@pytest.mark.parametrize("point", [element("ns"), element("ns", "WR WLR")])
@pytest.mark.parametrize(
    "before", ["wait 150ms", "wait 1s; move W normal; wait 300ms; move W reverse; wait 60ms"]
)
def test_one_that_has_unlocked_finishes(play, point, before):
    play(f"move W reverse; {before}; disconnect W; expect lies W reverse within 4s", W=point)


def test_a_section_that_was_settling_in_a_stall_does_not_hold_back_a_train_on_another(play):
    play(
        """occupy T1; wait 6s; vacate T1; wait 40ms; stall 400ms; wait 450ms; occupy T2
        expect occupancy T2 occupied within 50ms""",
        D=train_detection(
            {"T1": "relay back", "T2": "relay"}, debounce="2s", switching_period="2200ms"
        ),
    )


def test_trains_do_not_keep_a_slow_start_up_from_ending(play):
    trains = "wait 500ms; occupy T0; wait 500ms; vacate T0;" * 7
    play(
        f"""inject link-delay ixl 75ms; hang-up ixl; {trains}
        expect connection D up within 1s; occupy T0; expect occupancy T0 occupied for 4s""",
        links={"ixl": ktcs()},
        D=train_detection({f"T{n}": "relay" for n in range(30)}),
    )


def test_a_slow_start_up_does_not_end_on_a_vacancy_that_has_long_been_untrue(play):
    play(
        """inject link-delay ixl 75ms; hang-up ixl; wait 1500ms; occupy T0
        never occupancy T0 vacant; expect occupancy T0 occupied within 6s""",
        links={"ixl": ktcs()},
        D=train_detection({f"T{n}": "relay" for n in range(30)}),
    )


@pytest.mark.parametrize("seed", range(4))
def test_a_stall_in_which_no_timer_fell_due_gives_no_old_position(play, seed):
    bench = play(
        "move W reverse; wait 60ms; stall 454ms; wait 40ms; move W normal; wait 460ms",
        seed=seed,
        links={"ixl": framed(dialect="swapped")},
        W=element("ns", "WR WLR", checksum="01"),
    )
    since = bench.now - 100 * MS
    assert [each.position for each in reports(bench, "W", PointPosition, since)] == [
        Position.NO_END
    ]


def test_a_command_on_its_way_to_a_daemon_that_dies_does_not_reach_the_next(play):
    play(
        """never coil W WLR on; inject link-delay ixl 300ms; move W reverse; wait 100ms
        daemon kill; daemon start; wait 2s""",
        links={"ixl": ktcs(dialect="swapped")},
        W=element("ns", checksum="01"),
    )
