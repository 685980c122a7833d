"""However the interlocking gives an element up, nothing that it commanded stays on."""

import pytest

from gateway.protocols.sci import messages as m
from gateway.times import MS, SECOND
from hil_rig.kinds.generic_io.verbs import set_outputs
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.kinds.signal.verbs import aspect_of, show
from tests.links import reports
from tests.sites import element, generic_io

DIMMED = "yellow green dark night", "red yellow green night"
SIGNALS = ["three-aspect", "five-aspect", "three-aspect-checked", "five-aspect-checked"]
POINTS = ["ns", "mj81-parallel", "ns-checked", "mj81-checked"]


def release(bench, name):
    bench.release_for_maintenance(name)


def close(bench, name):
    bench.command(name, m.ClosePdi(m.CloseReason.NORMAL_CLOSE))


def stop(bench, name):
    bench.stop()


def cleared(bench, signal, aspect="proceed", **keys):
    show(bench, signal, aspect, **keys)
    bench.run_for(2 * SECOND)
    assert bench.coils(signal)


@pytest.mark.parametrize("end", [release, close, stop])
@pytest.mark.parametrize("kind", SIGNALS)
def test_a_signal_goes_to_stop(connected, kind, end):
    bench = connected(S=element(kind))
    cleared(bench, "S")
    end(bench, "S")
    bench.run_for(200 * MS)
    assert (bench.coils("S"), bench.plant["S"].lit) == (set(), {"red"})


def test_a_released_signal_comes_back_after_ten_seconds_and_at_stop(connected):
    bench = connected(S=element("three-aspect"))
    cleared(bench, "S")
    release(bench, "S")
    bench.run_for(9900 * MS)
    assert not bench.established("S")
    bench.run_for(200 * MS)
    assert (aspect_of(bench, "S"), bench.coils("S")) == ("stop", set())
    cleared(bench, "S", "caution")
    assert aspect_of(bench, "S") == "caution"


def test_a_released_signal_is_neither_dark_nor_dimmed(connected):
    bench = connected(S=element("three-aspect", *DIMMED))
    bench.command("S", m.SetLuminosity(m.Level.NIGHT))
    cleared(bench, "S", dark=True)
    assert bench.coils("S") == {"dark", "night"}
    release(bench, "S")
    bench.run_for(200 * MS)
    assert (bench.coils("S"), bench.plant["S"].lit) == (set(), {"red"})


def test_the_other_elements_are_left_as_they_are(connected):
    bench = connected(S1=element("three-aspect"), S2=element("three-aspect"))
    for signal in "S1", "S2":
        cleared(bench, signal)
    release(bench, "S1")
    bench.run_for(1 * SECOND)
    assert (bench.coils("S1"), bench.coils("S2"), aspect_of(bench, "S2")) == (
        set(),
        {"green"},
        "proceed",
    )


@pytest.mark.parametrize("after", [5 * MS, 1500 * MS], ids=["unlocking", "moving"])
@pytest.mark.parametrize("kind", POINTS)
def test_a_released_point_stops_and_does_not_start_again(connected, kind, after):
    bench = connected(W=element(kind))
    move(bench, "W", "reverse")
    bench.run_for(after)
    assert bench.coils("W")
    release(bench, "W")
    bench.run_for(2 * MS)
    assert bench.coils("W") == set()
    since = bench.now
    bench.connect()
    assert [edge for edge in bench.trace if edge.kind == "coil" and edge.time > since] == []
    assert position_of(bench, "W") == ("normal" if after < SECOND else "no end position")
    assert reports(bench, "W", m.MovementFailed) == []


def test_a_throw_finishes_when_its_connection_is_only_closed(connected):
    bench = connected(W=element("ns"))
    move(bench, "W", "reverse")
    bench.run_for(500 * MS)
    close(bench, "W")
    bench.run_until(lambda: "RKR" in bench.contacts("W"))
    bench.run_for(100 * MS)
    assert bench.coils("W") == set()


@pytest.mark.parametrize("end", [release, close, stop])
def test_every_generic_output_goes_off_and_stays_off(connected, end):
    outputs = ["plain", {"name": "lamp", "flash": "800ms"}, {"name": "a", "antivalent": "plant/b"}]
    bench = connected(IO=generic_io(outputs))
    set_outputs(bench, "IO", {"plain": "on", "lamp": "flashing"})
    bench.run_for(100 * MS)
    assert bench.coils("IO") == {"plain", "lamp", "a.validation"}
    end(bench, "IO")
    bench.run_for(2 * MS)
    since = bench.now
    bench.run_for(12 * SECOND)
    assert bench.coils("IO") == set()
    assert [edge for edge in bench.trace if edge.kind == "coil" and edge.time > since] == []
