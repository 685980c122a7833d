import pytest

from gateway.cabinet.effects import Drive, Note, Sensed
from gateway.daemon.local.flashes import LEFT_OUT, Flashes
from gateway.daemon.local.history import Event
from gateway.times import MS, SECOND
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.signal.plant import DeadLamp
from hil_rig.kinds.signal.verbs import show
from tests.elements.signal.combinations import keys
from tests.sites import site


def levels(events):
    coils = {x.channel: x.on for x in events if isinstance(x, Drive)}
    return coils, {x.channel: x.level for x in events if isinstance(x, Sensed)}


@pytest.mark.parametrize(
    ("name", "aspect", "lamp"),
    [("de-ks checked", "flashing-green", "green"), ("uk", "flashing-YY", "yellow2")],
)
@pytest.mark.parametrize("phase", [0, 500 * MS])
def test_steady_flashing_is_left_out_and_all_else_is_kept(tmp_path, name, aspect, lamp, phase):
    told, kept = [], []
    with SimulatedBench(site(tmp_path, S=keys(name, tmp_path))) as bench:
        bench.connect()
        flashes = Flashes(bench.cabinet.controllers)

        def tap(effect):
            if isinstance(effect, Event):
                told.append(effect)
                kept.extend(flashes.sift(effect))

        bench._harness.taps.append(tap)
        for end in (
            lambda: show(bench, "S", "G" if name == "uk" else "stop"),
            lambda: bench.inject("S", DeadLamp(lamp)),
        ):
            show(bench, "S", aspect)
            bench.run_for(3 * SECOND)
            count = len(kept)
            assert kept[-1] == Note("S", LEFT_OUT, "flashing")
            bench.run_for(10 * SECOND + phase)
            assert len(kept) == count
            end()
            bench.run_for(3 * SECOND)
            assert levels(kept) == levels(told)
    words = [[x for x in each if not isinstance(x, Drive | Sensed)] for each in (told, kept)]
    assert words[0] == [x for x in words[1] if x != Note("S", LEFT_OUT, "flashing")]
