"""What holds whatever the contacts say, and however late they are read."""

from random import Random

import pytest

from gateway.elements.logic import made
from tests.elements.signal import combinations
from tests.elements.signal.panel import Panel


def disturb(panel, random):
    """One event. Returns the aspect and the indications that it commands, if it does."""
    design, roll = panel.design, random.random()
    if roll < 0.12:
        aspect = random.choice(design.aspects)
        indications = tuple(
            random.choice((None, *x.indications)) if aspect in x.aspects else None
            for x in design.indicators
        )
        panel.element.show(aspect, panel.now, dark=roll < 0.02, indications=indications)
        return aspect, indications
    if roll < 0.16:
        panel.stuck = {
            random.choice(design.inputs): random.choice((True, True, False, False, None))
        }
    elif roll < 0.26:
        panel.stuck = {}
    elif roll < 0.30:
        panel.stall(random.randrange(3000), **panel.sound(panel.element.outputs) | panel.stuck)
    elif roll < 0.60:
        panel.wait(random.choice((10, 50, 160, 510)))
    panel.follow()
    return None


@pytest.mark.slow_except("0-de-ks", "0-uk isolator", "0-kr-home dark", "0-de-ks flasher")
@pytest.mark.parametrize("name", combinations.NAMES)
@pytest.mark.parametrize("seed", range(3))
def test_no_lamp_is_picked_ahead_of_its_indication_and_all_ends_with_the_link(name, seed):
    panel, random = Panel(combinations.design(name)), Random(f"{name} {seed}")
    design, signal = panel.design, panel.element
    command, cleared = (design.stop, ()), 0
    for _ in range(1500):
        before = signal.outputs
        command = disturb(panel, random) or command
        (aspect, indications), coils = command, signal.outputs
        picked = [x for x in design.worked if x.coil in coils - before]
        cleared += bool(picked)
        if "containment" in signal.faults:
            picked = []
        assert design.stricter(signal.target, aspect) is signal.target
        for indicator, wanted in zip(design.indicators, indications, strict=False):
            fed = [x for x in indicator.indications if x.lamp.coil in coils]
            assert len(fed) <= 1
            if (
                picked
                and wanted
                and indicator.fallback
                and not set(picked) <= set(indicator.fallback.lamps)
            ):
                assert any(made(each.lamp.worked, panel.contacts) for each in fed)
    assert cleared > 20
    signal.link_lost(panel.now)
    panel.stuck = {}
    panel.run(4000)
    assert (signal.outputs <= {"dark"}, signal.wake) == (True, None)
