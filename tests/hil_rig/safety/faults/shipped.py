"""Every shipped type, in each way of wiring it, as a subject of the campaign."""

import tempfile
from typing import NamedTuple

from gateway.config.load import load
from gateway.reading.shipped import ETC
from hil_rig.safety.faults.subjects import take_apart
from tests.sites import CHANNELS, element, site, with_indications

POLARITY, DARK_AND_NIGHT = "one polarity output", "dark and night relays"
WITH_POLARITY = "ns", "ns-am", "mj81-separate", "mj81-parallel"
TWO_SPEEDS = "two speeds"
OPTIONS = {"de-ks": (DARK_AND_NIGHT, TWO_SPEEDS), "kr-home": (), "uk-four-aspect": ()}
"""Of the signals that would take minutes with dark and night relays, or have more to wire."""


class Wired(NamedTuple):
    kind: str
    option: str = ""

    @property
    def checked(self):
        return self.kind.endswith("-checked")

    def keys(self, **keys):
        outputs, inputs = CHANNELS[self.kind]
        if self.option == POLARITY:
            outputs = outputs.replace("WR_N WR_R", "WR")
        elif self.option == DARK_AND_NIGHT:
            outputs, inputs = f"{outputs} dark night", f"{inputs} night"
        elif self.option == TWO_SPEEDS:
            return with_indications(self.kind, "speed_40 speed_60", **keys)
        return element(self.kind, outputs, inputs, **keys)


def shipped():
    """The checked types first."""
    ways = []
    for folder, option in ("points", POLARITY), ("signals", DARK_AND_NIGHT):
        for kind in sorted(path.stem for path in (ETC / folder).glob("*.yaml")):
            ways.append(Wired(kind))
            if option != POLARITY or kind in WITH_POLARITY:
                ways += (Wired(kind, each) for each in OPTIONS.get(kind, (option,)))
    return sorted(ways, key=lambda each: not each.checked)


def subjects_of(**elements):
    with tempfile.TemporaryDirectory() as folder:
        return take_apart(load(site(folder, **elements)), ())[0]
