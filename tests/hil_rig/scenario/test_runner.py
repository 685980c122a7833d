from contextlib import contextmanager
from dataclasses import replace

import pytest

from gateway.cabinet.cabinet import Cabinet
from gateway.reading.shipped import ETC
from gateway.times import MS, SECOND
from hil_rig.bench.harness import Need, Unable
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.scenario.benches import DAEMON, SIMULATED, BenchKind
from hil_rig.scenario.session import Session
from tests.hil_rig.scenario.writing import outcomes, play
from tests.probes import process_of

BOTH = pytest.mark.parametrize("kind", [SIMULATED, DAEMON], ids=lambda kind: kind.name)


def lacking(need):
    def open_bench(config):
        bench = SimulatedBench(config)
        bench.cannot = lambda asked: "not wired" if asked is need else None
        return bench

    return BenchKind("limited", open_bench)


@BOTH
def test_a_wrong_expectation_fails_and_says_what_was_there(tmp_path, kind):
    result = play(tmp_path, "expect position W21 reverse within 100ms", "wait 1s", kind=kind)
    assert (result.verdict, outcomes(result)) == ("failed", ["failed", "not run"])
    assert "case.yaml:4: expect position W21 reverse" in result.message
    assert result.message.endswith(", W21 reports normal")


@BOTH
def test_a_violated_never_fails_and_ends_the_run(tmp_path, kind):
    steps = "never coil S1 green on", "never coil S1 yellow on", "show S1 proceed", "wait 60s"
    result = play(tmp_path, *steps, kind=kind)
    assert outcomes(result) == ["failed", "not run", "passed", "not run"]
    assert result.first_failure.line == 4
    assert result.trace.end < 60 * SECOND


@pytest.mark.parametrize(
    "steps",
    [
        ["never aspect S1 stop"],
        ["never motion W11 moving", "move W11 reverse"],
        ["move W11 reverse", "never position W11 none for 1s"],
        ["never contact W11 NKR open", "force W11 NKR open", "force W11 NKR free"],
        ["never coils W21 WLR", "move W21 reverse"],  # only between two drives of one instant
        ["inject dead-device plant", "never alarm plant"],
        ["move W11 reverse", "expect coil W11 WLR on for 4s"],
        ["move W11 reverse", "expect position W11 reverse within 3s"],
        ["expect alarm S1"],
        ["show S1 caution", 'expect alarm S1 "caution"'],
        ["inject dead-lamp S1 red", "expect alarm W11"],
        [
            "inject dead-lamp S1 red",
            "expect alarm S1",
            "repair dead-lamp S1 red",
            "expect alarm S1",
        ],
        ["disconnect S1", "show S1 proceed", "expect lamps S1 red"],
        ["daemon kill", "wait 3s", "expect aspect S1 stop"],
    ],
    ids=" / ".join,
)
def test_what_is_not_so_fails(tmp_path, steps):
    assert play(tmp_path, *steps).verdict == "failed"


def test_an_event_does_not_count_for_a_later_action_of_the_same_instant(tmp_path):
    failing = "move W11 reverse", "expect movement-failed W11"
    result = play(tmp_path, "inject dead-relay W11 WLR", *failing, "show S1 stop", failing[1])
    assert outcomes(result) == ["passed"] * 4 + ["failed"]


def test_wait_until_counts_from_the_first_step(tmp_path):
    steps = "wait 1s", "wait until 2.5s", "wait until 2s", "never alarm S1"
    first, until, past, never = play(tmp_path, *steps).steps
    assert until.end == past.end == first.start + 2500 * MS
    assert past.message == "that was 500 ms ago"
    assert never.end == past.end + SECOND


def test_slack_is_owned_up_to_and_does_not_stretch_already(tmp_path):
    kind = replace(SIMULATED, slack=SECOND)
    late = play(tmp_path, "show S1 caution", "expect aspect S1 caution within 1ms", kind=kind)
    assert late.steps[1].message.endswith("(late, but within the slack)")
    now = play(tmp_path, "show S1 caution", "expect aspect S1 caution within 0s", kind=kind)
    assert now.verdict == "failed"


def test_a_skipped_action_ends_the_run_without_a_pass(tmp_path):
    steps = "never alarm S1", "daemon kill", "expect aspect S1 stop"
    result = play(tmp_path, *steps, kind=lacking(Need.PROCESS))
    assert (result.verdict, outcomes(result)) == ("skipped", ["not run", "skipped", "not run"])
    assert result.message.endswith("not wired")


@pytest.mark.parametrize(("aspect", "verdict"), [("none", "skipped"), ("stop", "failed")])
def test_a_skipped_check_takes_its_time_and_hides_no_failure(tmp_path, aspect, verdict):
    steps = "inject dead-lamp S1 red", "expect alarm S1", f"expect aspect S1 {aspect} within 0s"
    assert play(tmp_path, *steps, kind=lacking(Need.LOG)).verdict == verdict


def test_a_bench_may_skip_a_whole_cabinet(tmp_path):
    def refuse(config):
        raise Unable("no such lines")

    result = play(tmp_path, "expect aspect S1 stop", kind=BenchKind("limited", refuse))
    assert (result.verdict, result.message) == ("skipped", "no such lines")


def test_an_error_in_the_code_is_a_result(tmp_path, monkeypatch):
    monkeypatch.setattr(Cabinet, "device_lost", lambda *_: 1 / 0)
    result = play(tmp_path, "inject dead-device plant", "never coil S1 green on")
    assert result.verdict == "error"
    assert "ZeroDivisionError" in result.message


def test_a_daemon_that_dies_unasked_does_not_pass_a_never(tmp_path):
    @contextmanager
    def dying(config):
        with DAEMON.open(config) as bench:
            bench.observers.append(lambda: bench.coils("S1") and process_of(bench).kill())
            yield bench

    steps = "show S1 caution", "never coil S1 green on for 2s"
    result = play(tmp_path, *steps, kind=BenchKind("dying", dying))
    assert result.verdict == "failed"
    assert result.message.endswith("the daemon ended unasked with status -9")


def test_the_trace_has_levels_changes_and_telegrams(tmp_path):
    trace = play(tmp_path, "move W11 reverse", "expect position W11 reverse within 4s").trace
    on = {(x.kind, x.name) for x in trace.initial if x.element == "W11" and x.on}
    assert on == {("contact", "WR_N"), ("contact", "NKR")}
    assert (trace.edges[0].name, trace.edges[0].on) == ("WLR", True)
    assert [(x.kind, x.text) for x in trace.telegrams[-3:]] == [
        ("command", "move reverse"),
        ("report", "no end position"),
        ("report", "reverse"),
    ]


def test_a_session_goes_on_after_a_wrong_line_and_a_failure():
    with SimulatedBench(ETC / "north-throat.yaml") as bench:
        bench.connect()
        session = Session(bench)
        with pytest.raises(ValueError, match="unknown signal"):
            session.do("show S2 proceed")
        assert session.do("repair link-cut ixl")[0].outcome == "failed"
        session.do("never lamp S1 green lit")
        session.do("show S1 proceed")
        bench.run_for(SECOND)
        assert [each.text for each in session.violations()] == ["never lamp S1 green lit"]
        assert [each.outcome for each in session.do("expect aspect S1 proceed")] == ["passed"]
