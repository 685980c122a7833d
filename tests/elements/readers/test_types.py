import pytest

from gateway.elements.logic import AllOf, AnyOf, Not
from gateway.reading.shipped import ETC
from tests.config.files import CABINET, edited, errors, loaded

POINT = (ETC / "points/mj81-parallel.yaml").read_text()
SIGNAL = (ETC / "signals/five-aspect.yaml").read_text()
HEAD = CABINET.split("points:")[0]


def cabinet(section, kind, outputs, inputs, extra=""):
    def wires(names):
        return ", ".join(f"{name}: plant/{name}" for name in names.split())

    side = "normal_is: left, " if section == "points" else ""
    return (
        f"{HEAD}{section}:\n  E: {{type: {kind}, link: ixl, {side}{extra}"
        f"outputs: {{{wires(outputs)}}}, inputs: {{{wires(inputs)}}}}}\n"
    )


@pytest.mark.parametrize(
    ("section", "kind", "outputs", "inputs"),
    [
        ("points", "ns", "WR_N WR_R WLR", "WR_N WR_R WLR NKR RKR"),
        ("points", "ns-am", "WR WLR", "WR_N WR_R WLR NKR RKR"),
        ("points", "mj81-separate", "WR_N WR_R WLR MCR", "WR_N WR_R WLR MCR NKR RKR"),
        ("signals", "four-aspect", "yellow green", "red yellow green"),
        ("signals", "five-aspect", "yellow yellow2 green", "red yellow yellow2 green"),
    ],
)
def test_shipped_types_have_their_channels(tmp_path, section, kind, outputs, inputs):
    design = loaded(tmp_path, cabinet(section, kind, outputs, inputs)).elements["E"].design
    assert (design.outputs, design.inputs) == (tuple(outputs.split()), tuple(inputs.split()))


def test_aspects_have_padded_codes_and_fall_back_to_stop(tmp_path):
    _, caution, proceed = loaded(tmp_path, CABINET).elements["S1"].design.aspects
    assert proceed.code == bytes.fromhex("04ffffffffff")
    assert (proceed.fallback, caution.fallback.name) == (caution, "stop")


def test_a_type_of_ones_own_needs_no_code(tmp_path):
    third = "  heel: {normal: {all: [hN, {not: hR}]}, reverse: hR, crucial: false}\n"
    own = edited(POINT, ("  frog:", f"{third}  frog:")) + "able: {any: [mains, battery]}\n"
    (tmp_path / "own.yaml").write_text(own)
    inputs = "WR_N WR_R WLR pMCR fMCR pNKR pRKR fNKR fRKR hN hR mains battery"
    text = cabinet("points", "own.yaml", "WR WLR pMCR fMCR", inputs)
    design = loaded(tmp_path, text).elements["E"].design
    assert [machine.crucial for machine in design.machines] == [True, False, True]
    assert design.machines[1].detection.normal == AllOf(("hN", Not("hR")))
    assert design.able == AnyOf(("mains", "battery"))


def test_individual_cut_off_needs_a_contactor(tmp_path):
    text = cabinet("points", "ns", "WR WLR", "WR_N WR_R WLR NKR RKR", "cut_off: individual, ")
    assert errors(tmp_path, text) == [
        "north.yaml:17: cut_off is individual, but no machine has a contactor"
    ]


def only_error(folder, shipped, text):
    (folder / "own.yaml").write_text(text)
    (message,) = errors(folder, edited(CABINET, (shipped, "own.yaml")))
    assert message.startswith("own.yaml:")
    return message


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ([("normal: fNKR", "normal: {all: []}")], "all is empty"),
        ([("normal: fNKR", "normal: {any: [a], all: [b]}")], "must be an input's name"),
        ([("normal: fNKR", "normal: {not: fRKR}")], "made with every contact open"),
        ([("up: WLR", "up: {any: [WLR, {not: a}]}")], "made with every contact open"),
        ([("coil: fMCR", "coil: WLR")], "coil WLR has two jobs"),
        ([("polarity: WR}", "polarity: WR_N}")], "coil WR_N has two jobs"),
        ([("reverse: fRKR", "reverse: {all: [fNKR]}")], "same circuit as frog normal"),
        ([("reverse: fRKR", "reverse: pRKR")], "same circuit as tongue reverse"),
        ([("reverse: WR_R, ", "")], "coils has no reverse"),
        ([("debounce: 20ms", "break_delay: 500ms")], "shorter than prove_time"),
        ([("12s", "0s")], "shorter than move_timeout"),
        ([("machines:", "machnes:")], "did you mean machines?"),
        ([(f"  {m}:", f"  {m}:\n    crucial: false") for m in ("tongue", "frog")], "is crucial"),
    ],
)
def test_an_unsafe_point_type_is_refused(tmp_path, changes, cause):
    assert cause in only_error(tmp_path, "mj81-parallel", edited(POINT, *changes))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("[yellow], fallback: stop", "[yellow]", "never reaches stop"),
        ("[yellow], fallback: stop", "[yellow], fallback: caution", "must be more restrictive"),
        ("[yellow], fallback: stop", "[yellow], fallback: proceed", "must be more restrictive"),
        ("[yellow], fallback: stop", "[yellow], fallback: stpo", "did you mean stop?"),
        ("[red]}", "[red], fallback: stop}", "nothing to fall back to"),
        ("{proof: red}", "{proof: red, coil: red}", "must show with every output off"),
        ("[red]", "[]", "at least one lamp"),
        ("[green]", "[green, red]", "cannot light red"),
        ("[green]", "[gren]", "did you mean green?"),
        ("[green]", "[green, green]", "a lamp twice"),
        ("[green]", "[yellow]", "same lamps as caution"),
        ("[yellow, green]", "[green, yellow]", "less restrictive proceed while it lights"),
        ("[yellow2, yellow]", "[yellow, yellow2]", "less restrictive caution while it lights"),
        ("0x04", "[0x07, 0xFF]", "same code as caution"),
        ("0x04", "0xFF", "all 0xFF"),
        ("0x04", "[1, 2, 3, 4, 5, 6, 7]", "1 to 6 bytes"),
        ("coil: green", "coil: yellow", "two jobs"),
        ("proof: green", "proof: red", "two jobs"),
        ("coil: green", "coil: dark", "kept for the optional channel"),
        ("\nlamps:", "\nlmaps:", "did you mean lamps?"),
    ],
)
def test_an_unsafe_signal_type_is_refused(tmp_path, old, new, cause):
    assert cause in only_error(tmp_path, "three-aspect", edited(SIGNAL, (old, new)))
