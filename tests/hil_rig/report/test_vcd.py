from dataclasses import replace

from vcd.reader import TokenKind, tokenize

from gateway.times import MS
from hil_rig.plant.apparatus import Edge
from hil_rig.report.vcd import write_vcd
from hil_rig.scenario.results import Telegram, Trace
from tests.hil_rig.report.results import BROKEN, FAILED, PASSED


def dumped(folder, result):
    """Each wire's levels, with their times in milliseconds."""
    write_vcd(result, folder / "run.vcd")
    names, wires, now = {}, {}, 0
    with (folder / "run.vcd").open("rb") as file:
        for token in tokenize(file):
            if token.kind is TokenKind.TIMESCALE:
                assert str(token.timescale) == "10 us"
            elif token.kind is TokenKind.VAR:
                assert token.var.size == 1, "PulseView reads nothing wider"
                names[token.var.id_code] = wires[token.var.reference] = []
            elif token.kind is TokenKind.CHANGE_TIME:
                now = token.time_change / 100
            elif token.kind is TokenKind.CHANGE_SCALAR:
                names[token.scalar_change.id_code].append((now, int(token.scalar_change.value)))
    return wires


def test_it_has_every_edge_and_telegram_and_the_failure(tmp_path):
    assert dumped(tmp_path, FAILED) == {
        "W1.coil.WLR": [(0, 0), (101, 1)],
        "W1.contact.WLR": [(0, 0), (141, 1)],
        "W1.contact.NKR": [(0, 1), (350, 0)],
        "S9.contact.red": [(0, 1)],
        "W1.command.move_reverse": [(0, 0), (100, 1), (101, 0)],
        "W1.report.no_end_position": [(0, 0), (351, 1), (352, 0)],
        "scenario.failed": [(0, 0), (900, 1)],
    }


def test_what_happens_within_one_tick_is_still_seen(tmp_path):
    trace = Trace(
        (Edge(0, "W1", "contact", "NKR", False),),
        (Edge(MS, "W1", "contact", "NKR", True), Edge(MS + 1, "W1", "contact", "NKR", False)),
        (Telegram(MS, "W1", "report", "normal"),) * 2,
    )
    wires = dumped(tmp_path, replace(PASSED, trace=trace))
    assert wires["W1.contact.NKR"] == [(0, 0), (1, 1), (1.01, 0)]
    assert wires["W1.report.normal"] == [(0, 0), (1, 1), (2, 0), (2.01, 1), (3.01, 0)]


def test_odd_names_stay_apart_and_a_title_cannot_end_its_comment(tmp_path):
    initial = tuple(Edge(0, "W 1", "coil", name, False) for name in ("a-b", "a$b", "aéb"))
    result = replace(PASSED, title="전철기 $end\n$var", trace=Trace(initial))
    assert list(dumped(tmp_path, result))[:3] == ["W_1.coil.a_b", "W_1.coil.a_b_", "W_1.coil.a_b__"]


def test_a_run_that_never_began_gives_a_valid_file(tmp_path):
    assert dumped(tmp_path, BROKEN) == {"scenario.failed": [(0, 0)]}
